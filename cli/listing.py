"""Codes as tables and reports list them: each with what is proved, and how its family was searched."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..core.record import Record
    from ..storage import BestCode, Catalog, Run

_THOROUGH_FIRST = ("exhaustive", "sampled", "unfinished")


@dataclass(frozen=True)
class Entry:
    """`run` is the most thorough run that keeps the code. `best` is set in a list of best codes."""

    record: Record
    run: Run | None
    best: BestCode | None = None

    @property
    def search(self) -> str:
        return self.run.coverage if self.run else "unknown"

    @property
    def status(self) -> str:
        """What is proved of a best code, and otherwise how far the search went."""
        if self.best is None:
            return self.search
        if self.best.proof or self.search == "exhaustive":
            return self.best.status
        return f"{self.best.status} ({self.search})"

    def to_json(self) -> dict[str, Any]:
        return (self.best or self.record).to_json() | {"search": self.search}


def entries(catalog: Catalog, codes: Iterable[Record | BestCode]) -> Iterator[Entry]:
    from ..storage import BestCode

    by_size: dict[tuple[int, int | None], list[Run]] = {}
    kept: dict[str, set[str]] = {}

    def keeps(run: Run, record: Record) -> bool:
        # A census is too large to hold in memory, but it keeps its whole family. A top list is short.
        if run.census:
            return _in_family(run, record)
        if run.id not in kept:
            kept[run.id] = {held.id for held in catalog.run_records(run.id)}
        return record.id in kept[run.id]

    for run in sorted(catalog.runs(), key=lambda run: _THOROUGH_FIRST.index(run.coverage)):
        by_size.setdefault((run.config["n"], run.config.get("k")), []).append(run)
    for code in codes:
        record, best = (code.record, code) if isinstance(code, BestCode) else (code, None)
        holders = (run for run in by_size.get((record.n, record.k), ()) if keeps(run, record))
        yield Entry(record, next(holders, None), best)


def _in_family(run: Run, record: Record) -> bool:
    config = run.config
    if record.k is None:
        rows = record.pauli.split(";")
        fits = len(rows) == config["generators"] and all(row.count("|") <= config["memory"] for row in rows)
    else:
        fits = record.degree <= config["degree"]
    free_distance = record.free_distance or (record.free_distance_bounds or (0,))[-1]
    return bool(
        fits
        and config.get("ebits") in (None, record.entanglement * record.n)
        and free_distance >= config.get("min_distance", 0)
        and (not config.get("fit_only") or record.least.frame <= run.max_frame)
    )


def distance_text(value: int | None, bounds: tuple[int, int] | None) -> str:
    """A distance, or its bounds in a form that cannot pass for one."""
    return f"[{bounds[0]}, {bounds[1]}]" if bounds else "-" if value is None else str(value)


def paper_text(record: Record) -> str:
    """The frame at which the paper's procedure converges, or why there is none."""
    paper = record.paper
    return {"converged": str(paper.frame), "never": "never", "cap": f">{paper.max_frame}"}[paper.outcome]


LEGEND = (
    "Ent. is the entanglement in ebits per qubit, d the distance, and Mult. the multiplicity at the free "
    "distance. Frame is the least frame, in qubits. [low, high] gives bounds on an unproved distance."
)
BEST_LEGEND = (
    "Proved: no code of the same n, k and entanglement, and at most this degree, is better; 'free' limits "
    "that to the free distance, and 'frame' to codes within that least frame. Best found: not proved optimal."
)
SEARCH_LEGEND = "Exhaustive, sampled and unfinished say how the code's family was searched."
