"""The job of a heuristic search whose rounds are independent, and whose results are findings.

A round depends only on its number and on the search's config. So the findings do not depend on the workers or
on any stop, a search can be given more rounds later, and two copies of it can be merged.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from ..storage import Catalog
from ..storage.finding import Finding
from .jobs.engines.protocol import Done
from .jobs.job import Advice, Job

MAX_ROUNDS = 10**5


class RoundSearch(ABC):
    """A search in rounds. A subclass is a frozen dataclass, which travels to the workers as a pickle.

    Attributes:
        job: The kind of search, as a run's config names it.
        version: Raise it with any change to what a round finds, so that older runs are not resumed.
        round_seconds: About how long a round takes on one core.
    """

    job: ClassVar[str]
    version: ClassVar[int] = 1
    round_seconds: ClassVar[float] = 2.0

    @property
    @abstractmethod
    def label(self) -> str:
        """The search in a few words, as tables name its run."""

    @property
    @abstractmethod
    def config(self) -> Mapping[str, Any]:
        """Everything that determines what a round finds, as values that JSON can hold."""

    @abstractmethod
    def warm_up(self) -> None:
        """Compile or load the kernels that a round needs."""

    @abstractmethod
    def run_round(self, number: int) -> Iterable[Finding]:
        """What the round of this number finds."""

    @abstractmethod
    def headline(self, findings: Sequence[Finding]) -> str:
        """A few words on the findings so far, for a progress bar. There is at least one, the best first."""


@dataclass(frozen=True)
class RoundTask:
    """One round of a search."""

    subject: RoundSearch
    index: int

    def warm_up(self) -> None:
        self.subject.warm_up()

    def run(self) -> tuple[Finding, ...]:
        return tuple(self.subject.run_round(self.index))


class RoundsJob(Job):
    """The job that takes a search to so many `rounds`. `findings` are those of its `run`, the best first."""

    def __init__(self, search: RoundSearch, rounds: int, catalog: Catalog) -> None:
        super().__init__(search.label, Advice("Lower --explore."))
        self._search, self._catalog = search, catalog
        config = {**search.config, "job": search.job, "explore": rounds}
        self.run = catalog.start_run(
            config, label=search.label, shard_layout=search.version, shard_count=rounds, claim=None
        )
        self._pending: Iterator[int] = catalog.pending_shards(self.run.id)
        self.refresh()

    @property
    def shards_done(self) -> int:
        return self.run.shards_done

    @property
    def shards_left(self) -> int:
        return self.run.shard_count - self.run.shards_done

    def estimate_shard_seconds(self) -> float:
        return self._search.round_seconds

    def refresh(self) -> None:
        self.run, self.findings = self._catalog.run(self.run.id), self._catalog.findings(self.run.id)
        if self.findings:
            self.label = f"{self._search.label}: {self._search.headline(self.findings)}"

    def _next_index(self) -> int | None:
        return next(self._pending, None)

    def _task(self, index: int) -> RoundTask:
        return RoundTask(self._search, index)

    def _save(self, outcomes: Mapping[int, Done]) -> None:
        self._catalog.commit_findings(self.run.id, {index: done.result for index, done in outcomes.items()})
        self.refresh()
