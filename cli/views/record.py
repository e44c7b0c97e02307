"""Printing one code's record as text for people."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..output import WIDTH, plural, wrapped
from .entries import is_degenerate, states_text

if TYPE_CHECKING:
    from ...core.record import Frame, PaperResult, Record
    from ...core.seeds.seed import Seed

_LABEL = 15
_WIDTH = WIDTH - _LABEL


def print_record(record: Record, seed: Seed | None = None) -> None:
    """Print a record within 80 columns, and the properties of any seed that its code was read from.

    Rows of a code are never folded, so they can be pasted back.
    """
    fields = list(record_fields(record))
    if seed:
        fields.append(("this seed", [f"{plural(seed.memory, 'memory qubit')}; {seed_properties(seed)}"]))
    for label, lines in fields:
        for index, line in enumerate(lines):
            print(f"{'' if index else label:{_LABEL}}{line}")


def record_fields(record: Record) -> Iterator[tuple[str, Sequence[str]]]:
    """The fields of a record as people read them, each as a label and its lines of text."""
    yield "id", [record.id]
    if record.k is not None:
        yield "check matrix", _rows(record.code)
    yield "generators", _rows(record.pauli)
    dimension = "" if record.k is None else f", k = {record.k}"
    states = f"{states_text(record)} state{'s' * bool(record.state_bits)}"
    yield "size", [f"n = {record.n}{dimension}, degree {record.degree}, {states}"]
    yield "kind", [_kind(record)]
    yield "rate pair", [f"({record.rate}, {record.entanglement}): rate and entanglement, per qubit sent"]
    yield "free distance", [_free_distance(record)]
    yield "distance", [_distance(record)]
    if record.witness:
        yield "witness", [record.witness]
    if record.spectrum:
        yield "spectrum", _wrap(", ".join(f"A{weight}={count}" for weight, count in record.spectrum))
    yield "omega", _omega(record.omega)
    if record.finite_depth is not None:
        yield "encoder", ["finite depth (class 1)" if record.finite_depth else "infinite depth (class 2)"]
    yield "least frame", _wrap(_frame(record.least))
    yield "paper's frame", _wrap(_paper(record.paper))
    if record.least.frame > record.paper.max_frame:
        yield "past the cap", list(_fallbacks(record))


def seed_properties(seed: Seed) -> str:
    """A phrase that says whether a seed transformation is catastrophic, and whether it is recursive."""
    return (
        f"{'' if seed.catastrophic else 'not '}catastrophic, and {'' if seed.recursive else 'not '}recursive"
    )


def _kind(record: Record) -> str:
    alphabet = "additive" if record.k is None else "GF(4)-linear"
    return alphabet + {True: ", CSS", False: ", not CSS", None: ""}[record.css]


def _fallbacks(record: Record) -> Iterator[str]:
    """Lines of advice for a code whose least frame is past the cap, with commands to paste.

    They offer the best frame that fits the cap, if there is one, and a block code.
    """
    from ...core.circuits.circuit import MAX_FRAME
    from ...core.code import read_frames
    from ...core.reduction.frame_choice import best_frame

    cap = record.paper.max_frame
    if best := best_frame(read_frames(record.pauli), cap):
        yield from _wrap(
            f"The best frame within the cap of {cap} has {_frame(best)}. It takes "
            f"{plural(best.added, 'added generator')}, for a rate pair of ({best.rate}, {best.entanglement}):"
        )
        arguments = f"'{record.code}' --expansion {best.expansion}"
        if best.frame <= MAX_FRAME:
            yield f"eaqcc circuit {arguments}"
        else:
            yield f"eaqcc reduce {arguments} --max-frame {best.frame}"
        yield "A block code is the other fallback:"
    else:
        yield from _wrap(f"No frame fits in {cap} qubits. A block code is the fallback:")
    yield f"eaqcc block '{record.code}' --frames {record.degree + 4}"


def _wrap(text: str) -> list[str]:
    return wrapped(text, _WIDTH).splitlines()


def _rows(text: str) -> list[str]:
    """A matrix's text as lines: one line if it fits, and otherwise a line for each row."""
    return [text] if len(text) <= _WIDTH else text.split("; ")


def _free_distance(record: Record) -> str:
    if record.free_distance_bounds:
        return _unproved(record.free_distance_bounds)
    if record.free_distance is None:
        return "none: every finite error has a syndrome"
    return f"{record.free_distance}, multiplicity {_count(record.multiplicity)}"


def _distance(record: Record) -> str:
    if record.distance_bounds:
        return _unproved(record.distance_bounds)
    if record.distance is None:
        return "none: the rate is 0"
    distance = f"{record.distance} (degenerate)" if is_degenerate(record) else record.distance
    return f"{distance}, logical multiplicity {_count(record.logical_multiplicity)}"


def _count(multiplicity: int | None) -> str:
    return "not counted" if multiplicity is None else str(multiplicity)


def _unproved(bounds: tuple[int, int]) -> str:
    return f"not proved within the budget; bounds {bounds[0]} to {bounds[1]}"


def _omega(omega: Sequence[Sequence[str]]) -> list[str]:
    """The lines that show Ω: as a matrix if that fits, else entry by entry, or only its size if large."""
    if all(entry == "0" for row in omega for entry in row):
        return ["0: the generators commute with all their shifts"]
    widths = [max(map(len, column)) for column in zip(*omega, strict=True)]
    lines = ["[" + "  ".join(map(str.ljust, row, widths)) + "]" for row in omega]
    if len(lines[0]) <= _WIDTH:
        return lines
    if len(omega) > 4:
        return [f"{len(omega)} by {len(omega)}, too large to show here; --json has it"]
    entries = (
        f"({i},{j}): {entry.replace('+', ' + ')}"
        for i, row in enumerate(omega, 1)
        for j, entry in enumerate(row, 1)
    )
    return [
        line
        for entry in entries
        for line in textwrap.wrap(entry, _WIDTH, subsequent_indent=" " * 7, break_on_hyphens=False)
    ]


def _frame(frame: Frame | PaperResult) -> str:
    """A frame in words: its qubits, expansion, ebits, ancillas and information qubits."""
    return (
        f"{plural(frame.frame or 0, 'qubit')} at l = {frame.expansion}: {plural(frame.ebits or 0, 'ebit')}, "
        f"{plural(frame.ancillas or 0, 'ancilla')}, {frame.information} information"
    )


def _paper(paper: PaperResult) -> str:
    if paper.outcome == "never":
        return "none: never converges with pairs taken in row order (proved)"
    if paper.outcome == "cap":
        return f"unknown: not converged within the cap of {paper.max_frame} qubits"
    return _frame(paper)
