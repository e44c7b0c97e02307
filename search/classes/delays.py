"""The delays of single qubits that give a code its least degree.

Rows are packed as in `core.algebra.packing`, and form a minimal basic matrix. Delaying the set A of qubits by
one frame changes the degree by

    rank(the last frames of the rows, on A) + rank(their first frames, off A) − the number of rows.

The degree is an L-convex function of the delays. So it is least if no such step lowers it, and steps that
keep it connect all the delays at which it is least. docs/methods/additive.md has the argument.
"""

from ...core.algebra.minimal_span import shortest_basis
from ...core.algebra.packing import every_nth_bit, last_frame, transpose

# The most choices of delays that are listed. With more, a class may get several canonical forms.
MAX_FORMS = 512


def least_degree_forms(rows: list[int], width: int) -> list[list[int]]:
    """The code's minimal basic matrices of least degree, one for each choice of the qubits' delays."""
    forms = [rows]
    seen = {_span(rows, width)}
    for form in forms:  # The list grows as it is read.
        for qubits, change in _steps(form, width):
            delayed = _delayed(form, qubits, width)
            if change < 0:
                return least_degree_forms(delayed, width)
            if len(forms) == MAX_FORMS:
                return forms
            if (span := _span(delayed, width)) not in seen:
                seen.add(span)
                forms.append(delayed)
    return forms


def window(rows: list[int], width: int, frames: int) -> list[int]:
    """A basis, over GF(2), of the products of the rows that lie within the first so many frames."""
    return [row << shift * width for row in rows for shift in range(frames - last_frame(row, width))]


def frame_count(rows: list[int], width: int) -> int:
    """The number of frames that the longest of the packed rows spans."""
    return last_frame(max(rows), width) + 1


def _steps(rows: list[int], width: int) -> list[tuple[int, int]]:
    """The proper sets of qubits whose delay does not raise the degree, each as (mask, change in degree).

    The set that lowers the degree most comes first.
    """
    whole = (1 << width) - 1
    lasts = transpose([row >> last_frame(row, width) * width for row in rows], width)
    firsts = transpose([row & whole for row in rows], width)

    # Equal columns lead to one state in exponentially many ways, so a state that gave no step is remembered.
    dead_ends: set[tuple[int, ...]] = set()

    def extend(bit: int, chosen: int, on: list[int], off: list[int]) -> list[tuple[int, int]]:
        """The steps that agree with `chosen` below this bit. `on` and `off` are bases for the two ranks."""
        if (change := len(on) + len(off) - len(rows)) > 0 or (state := (bit, *on, 0, *off)) in dead_ends:
            return []
        if bit == width:
            return [(chosen, change)]
        found = extend(bit + 2, chosen | 3 << bit, _with(on, lasts[bit : bit + 2]), off)
        found += extend(bit + 2, chosen, on, _with(off, firsts[bit : bit + 2]))
        if not found:
            dead_ends.add(state)
        return found

    steps = extend(0, 0, [], [])
    dead_ends.clear()  # `extend` refers to itself, which would keep the set alive.
    return sorted((step for step in steps if 0 < step[0] < whole), key=lambda step: step[1])


def _with(basis: list[int], vectors: list[int]) -> list[int]:
    """The basis extended to span the vectors too. Each basis vector lacks the top bits of earlier ones."""
    for vector in vectors:
        for other in basis:
            vector = min(vector, vector ^ other)
        if vector:
            basis = [*basis, vector]
    return basis


def _delayed(rows: list[int], qubits: int, width: int) -> list[int]:
    """A minimal basic matrix of the code with the qubits in the mask `qubits` delayed by one frame."""
    mask = qubits * every_nth_bit(width, max(rows).bit_length())
    return shortest_basis([(row & mask) << width | row & ~mask for row in rows], width)


def _span(rows: list[int], width: int) -> frozenset[int]:
    """The reduced echelon basis of the rows' window, which identifies the code whatever its matrix."""
    basis: list[int] = []
    for word in _with([], window(rows, width, frame_count(rows, width))):
        basis = [*(min(other, other ^ word) for other in basis), word]
    return frozenset(basis)
