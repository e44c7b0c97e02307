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

# The seconds of a round at 20 qubits, within a range of lengths.
_SECONDS_AT_20 = 2.0
# Of a census, the catalog's best codes and so many others of each n are taken as starting codes.
_MOST_STARTS = 1000
_STARTS_OF_LATER_ROUNDS = 100


@dataclass(frozen=True)
class BlockSearch(RoundSearch):
    """The search of a `family` of block codes. It also climbs from the convolutional codes `starts`."""

    family: Family
    starts: tuple[str, ...] = ()
    job, version = JOB, 2

    @property
    def label(self) -> str:
        return self.family.label

    @property
    def config(self) -> Mapping[str, Any]:
        return self.family.identity() | {"starts": code_id("\n".join(self.starts)) if self.starts else None}

    @property
    def round_seconds(self) -> float:  # type: ignore[override]
        return _SECONDS_AT_20 * (self.family.n / 20) ** 3

    def warm_up(self) -> None:
        from .climbs import round_findings

        list(round_findings(1, "", ()))

    def run_round(self, number: int) -> Iterable[Finding]:
        from .climbs import round_findings

        seed, count = f"{self.family.seed} {number}", min(len(self.starts), _STARTS_OF_LATER_ROUNDS)
        starts = Random(seed).sample(self.starts, count) if number else self.starts
        return round_findings(self.family.n, seed, starts)

    def headline(self, findings: Sequence[Finding]) -> str:
        mean = sum(finding.data["distance"] for finding in findings) / len(findings)
        return f"{len(findings)} cells, with a mean distance of {mean:.3f}"


class BlockJob(RoundsJob):
    """The job of a `family` of block codes. Lengths take turns, so that a time limit leaves none out."""

    take_turns = True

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
