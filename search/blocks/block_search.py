"""The search for the block codes of one length, as a search in rounds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from random import Random
from typing import Any

from ...core.code import code_id
from ...storage import Catalog, Filters
from ...storage.finding import Finding
from ...storage.ranking.blocks import JOB
from ..family import Family
from ..jobs.pace import Pace
from ..progress import Progress
from ..rounds import RoundSearch, RoundsJob

# A round's effort at 20 qubits, in words listed. It grows with the cube of the length.
_EFFORT = 2 * 10**9
_WORDS_PER_SECOND = 1.7e9
# Of a census, the catalog's best codes and so many others of each n are taken as starting codes.
_BORROWED = [0.3]
_MOST_STARTS = 1000
_STARTS_OF_LATER_ROUNDS = 100


@dataclass(frozen=True)
class BlockSearch(RoundSearch):
    """The search of a `family` of block codes. It also climbs from the convolutional codes `starts`."""

    family: Family
    starts: tuple[str, ...] = ()
    job = JOB

    @property
    def label(self) -> str:
        return self.family.label

    @property
    def config(self) -> Mapping[str, Any]:
        return self.family.identity() | {"starts": code_id("\n".join(self.starts)) if self.starts else None}

    @property
    def effort(self) -> int:
        return _EFFORT * self.family.n**3 // 20**3

    @property
    def round_seconds(self) -> float:  # type: ignore[override]
        return self.effort / _WORDS_PER_SECOND

    def warm_up(self) -> None:
        from .climbs import BlockRound

        trial = BlockRound(2, Random(0))
        trial.explore(0)
        list(trial.findings())

    def run_round(self, number: int) -> Iterable[Finding]:
        from .climbs import BlockRound

        random = Random(f"{self.family.n} {self.family.seed} {number}")
        search, count = BlockRound(self.family.n, random), min(len(self.starts), _STARTS_OF_LATER_ROUNDS)
        search.start_from(random.sample(self.starts, count) if number else self.starts, self.effort)
        # An odd length has few divisors and so few rings, and gains from the even length above it.
        borrowed = int(self.effort * _BORROWED[0]) if self.family.n % 2 else 0
        if borrowed:
            search.start_from_longer(borrowed)
        search.explore(self.effort - borrowed)
        return search.findings()

    def headline(self, findings: Sequence[Finding]) -> str:
        mean = sum(finding.data["distance"] for finding in findings) / len(findings)
        return f"{len(findings)} cells, with a mean distance of {mean:.3f}"


class BlockJob(RoundsJob):
    """The job of a `family` of block codes."""

    def __init__(self, family: Family, starts: Iterable[str], catalog: Catalog) -> None:
        super().__init__(BlockSearch(family, tuple(sorted(starts))), family.explore or 0, catalog)
        self.family = family

    def progress(self, pace: Pace) -> Progress:
        return Progress(**vars(pace), family=self.family)


def block_jobs(families: Sequence[Family], catalog: Catalog) -> Iterator[BlockJob]:
    """A job for each family. It starts from the catalog's codes whose frames fill its length."""

    @cache
    def codes(n: int) -> set[str]:
        records = list(catalog.records(Filters(n=n), limit=_MOST_STARTS))
        if len(records) == _MOST_STARTS:
            records += [row.record for row in catalog.best(Filters(n=n))]
        return {record.code for record in records}

    for family in families:
        sizes = [n for n in range(1, family.n + 1) if family.n % n == 0]
        yield BlockJob(family, chain(*map(codes, sizes)), catalog)
