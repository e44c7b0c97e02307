"""Combining two records of the same code into one, with the same result in either order."""

from dataclasses import replace

from ...core.errors import JobError
from ...core.record import PaperResult, Record

Bounds = tuple[int, int]

_EXACT = (
    *("code", "n", "k", "degree", "rate", "entanglement", "omega", "least"),
    *("multiplicity", "logical_multiplicity", "finite_depth", "css"),
)


def combine(first: Record, second: Record) -> Record:
    """One record with all that two records of a code prove. Contradictory records are refused."""
    if first == second:
        return first
    for name in _EXACT:
        values = getattr(first, name), getattr(second, name)
        if None not in values and values[0] != values[1]:
            raise _contradiction(first, name, *values)
    free_distance, free_bounds = _narrowest(first, second, "free_distance")
    distance, bounds = _narrowest(first, second, "distance")
    return replace(
        first,
        free_distance=free_distance,
        free_distance_bounds=free_bounds,
        multiplicity=first.multiplicity or second.multiplicity,
        distance=distance,
        distance_bounds=bounds,
        witness=min(
            (r.witness for r in (first, second) if r.witness and r.distance == distance), default=None
        ),
        paper=_furthest(first, second),
        spectrum=None,
        logical_multiplicity=first.logical_multiplicity or second.logical_multiplicity,
        finite_depth=second.finite_depth if first.finite_depth is None else first.finite_depth,
        css=second.css if first.css is None else first.css,
    )


def under_cap(record: Record, max_frame: int) -> Record:
    """The record as it would be if the paper's procedure had been capped at `max_frame` qubits.

    A record whose own cap is no higher is returned as it is.
    """
    paper = record.paper
    if paper.max_frame <= max_frame:
        return record
    if paper.frame is not None and paper.frame > max_frame:
        return replace(record, paper=PaperResult("cap", max_frame))
    return replace(record, paper=replace(paper, max_frame=max_frame))


def _narrowest(first: Record, second: Record, name: str) -> tuple[int | None, Bounds | None]:
    """The exact value and the bounds that two records together give for the distance `name`.

    At most one of the two is set. Bounds that meet are still only bounds, since an exact distance must come
    with a witness.
    """
    values = [getattr(record, name) for record in (first, second)]
    spans = [
        getattr(record, f"{name}_bounds") or (value or 0, value or 0)
        for record, value in zip((first, second), values, strict=True)
    ]
    low, high = max(span[0] for span in spans), min(span[1] for span in spans)
    if low > high:
        raise _contradiction(first, name, *(value or span for value, span in zip(values, spans, strict=True)))
    if any(values) or not high:
        return values[0] or values[1], None
    return None, (low, high)


def _furthest(first: Record, second: Record) -> PaperResult:
    """The more informative of two records' results of the paper's procedure, under the higher cap.

    The outcomes "converged" and "never" are preferred to "cap".
    """
    lesser, greater = sorted((first.paper, second.paper), key=lambda paper: paper.outcome != "cap")
    if lesser.outcome == "cap":
        agree = greater.frame is None or greater.frame > lesser.max_frame
    else:
        agree = replace(lesser, max_frame=greater.max_frame) == greater
    if not agree:
        raise _contradiction(first, "result of the paper's procedure", first.paper, second.paper)
    return replace(greater, max_frame=max(lesser.max_frame, greater.max_frame))


def _contradiction(record: Record, name: str, stored: object, offered: object) -> JobError:
    return JobError(
        f"two records of code {record.id} disagree on its {name.replace('_', ' ')}: the catalog has {stored} "
        f"and was offered {offered}; the catalog's is kept, and `eaqcc verify` tells which is right"
    )
