"""Codes as tables and reports list them: each with what is proved, and how its family was searched."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ...core.record import Rank, Record
    from ...storage import BestCode, Catalog, Run

SHORT_ID = 8

_THOROUGH_FIRST = ("exhaustive", "explored", "sampled", "finished", "unfinished")
_BATCH = 500


@dataclass(frozen=True)
class Entry:
    """A code as a table lists it: its record, the run that it comes from, and any proof that it is best.

    Attributes:
        record: The code.
        run: The run that proves the code best, or else the most thorough one that keeps it.
        best: The code's row of `Catalog.best`, in a list of best codes.
    """

    record: Record
    run: Run | None
    best: BestCode | None = None

    @property
    def search(self) -> str:
        """One word for how the code's family was searched, such as "exhaustive" or "sampled"."""
        return self.run.coverage if self.run else "unknown"

    @property
    def status(self) -> str:
        """The text of the status column: what is proved of a best code, or else how it was searched for."""
        if self.best is None:
            return self.search
        is_plain = self.best.status_basis or self.search == "exhaustive"
        return self.best.status + ("" if is_plain else f" ({self.search})") + beaten_mark(self.best)

    def to_json(self) -> dict[str, Any]:
        return (self.best or self.record).to_json() | {"search": self.search}


def entries(catalog: Catalog, codes: Iterable[Record | BestCode]) -> Iterator[Entry]:
    """Stream an entry for each of `codes`, with its run from `catalog`."""
    from ...storage import BestCode
    from ...storage.tables.run_codes import batches

    runs = {run.id: run for run in catalog.runs()}
    for batch in batches(codes, _BATCH):
        pairs = [(code.record, code) if isinstance(code, BestCode) else (code, None) for code in batch]
        holders = catalog.holders(record.id for record, _ in pairs)
        for record, best in pairs:
            # A search that is still writing may have entered a run, or dropped a code, since.
            held = [runs[name] for name in holders.get(record.id, ()) if name in runs]
            run = min(held, key=lambda run: (_THOROUGH_FIRST.index(run.coverage), run.id), default=None)
            yield Entry(record, runs.get(best.proof.run, run) if best and best.proof else run, best)


def distance_text(value: int | None, bounds: tuple[int, int] | None) -> str:
    """A distance as text: the number, "[low, high]" if only bounds are proved, or "-" if it has none."""
    return f"[{bounds[0]}, {bounds[1]}]" if bounds else "-" if value is None else str(value)


def count_text(count: int | None) -> str:
    """A number as text, or "-" for None."""
    return "-" if count is None else str(count)


def beaten_mark(row: BestCode) -> str:
    """The end of a best code's status: ", beaten" if a code with fewer states is better, or else ""."""
    return ", beaten" if row.beaten_by else ""


def limit_kind(row: BestCode) -> str:
    """The mark after a limit that covers fewer kinds of code than the query allows: " lin", " CSS" or ""."""
    return {"gf4": " lin", "css": " CSS"}[row.limit.among] if row.limit and row.limit_is_narrow else ""


def states_text(record: Record) -> str:
    """The number of a decoder's states, written as a power of 2 once it passes a million."""
    return str(2**record.state_bits) if record.state_bits < 20 else f"2^{record.state_bits}"


def kind_text(record: Record) -> str:
    """The kind of a code as it is written: "linear", "CSS", "linear, CSS", or else "additive"."""
    from ...storage.ranking.proof import KIND_NAMES, kinds_of

    *narrower, additive = (KIND_NAMES[kind] for kind in kinds_of(record))
    return ", ".join(narrower) or additive


def depth_text(record: Record) -> str:
    """ "yes" or "no" for whether the code has a finite-depth encoder, or "-" if that is unknown."""
    return {True: "yes", False: "no", None: "-"}[record.finite_depth]


def paper_text(record: Record) -> str:
    """The frame at which the paper's procedure converges, as text: a number, "never", or ">" and the cap."""
    paper = record.paper
    return {"converged": str(paper.frame), "never": "never", "cap": f">{paper.max_frame}"}[paper.outcome]


def is_degenerate(record: Record) -> bool:
    """Whether a code's distance is proved to exceed its free distance."""
    return bool(record.distance and record.free_distance and record.free_distance < record.distance)


def rank_text(rank: Rank) -> str:
    return rank.replace("_", " ")


def codes_kept(run: Run) -> str:
    """The number of codes that a run holds, as text, or the number counted if it keeps only counts."""
    return f"{run.counted:,} counted" if run.counts_only else f"{run.codes:,}"


def progress_text(run: Run) -> str:
    """The share of a run that is stored, as a percentage. Only a finished run has 100%."""
    return "100%" if run.finished else f"{min(int(run.progress * 1000), 999) / 10}%"
