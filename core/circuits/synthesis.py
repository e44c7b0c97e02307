"""The construction of an encoder, one stabilizer qubit at a time.

docs/methods/circuits.md has the argument.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from random import Random

from ..algebra import minimal_span, packing
from ..algebra.minimal_basis import Row, minimal_basic, radical, row_degree
from ..code import Code
from ..reduction.reduce import reduce
from .gates import Gate, cost
from .isolate import isolate
from .simplify import simplify
from .synthesis_state import SynthesisState

# Small codes get further attempts, until their gates add up to this many. A count, unlike a time limit,
# gives the same circuit on every machine.
_GATE_BUDGET = 600
_MAX_ATTEMPTS = 24


@dataclass(frozen=True)
class Encoder:
    """An encoder's gates on Alice's qubits, and the qubits that start as ebit halves and as ancillas."""

    gates: tuple[Gate, ...]
    ebits: tuple[int, ...]
    ancillas: tuple[int, ...]


# A tailoring builds several circuits of one code, which differ only in the gates for Bob's columns.
@lru_cache(maxsize=16)
def synthesize(code: Code, l: int) -> Encoder:
    """The cheapest of a few encoders for a code whose l-expansion has a standard form."""
    checks, ancillas = packing.expand(_basic_checks(code), l), packing.expand(radical(code.rows), l)
    found: list[Encoder] = []
    while len(found) < _MAX_ATTEMPTS and sum(len(encoder.gates) for encoder in found) < _GATE_BUDGET:
        state = SynthesisState(l * code.n, Random(len(found)), jitter=2 if found else 0)
        found.append(_peel(state, checks, ancillas))
    return min(found, key=_weighted_cost)


def _weighted_cost(encoder: Encoder) -> int:
    """A single number for comparing encoders, in which two-qubit gates and span count four times."""
    spent = cost(encoder.gates)
    return 4 * spent.two_qubit_gates + spent.one_qubit_gates + 4 * spent.span


def _basic_checks(code: Code) -> tuple[Row, ...]:
    """A basic check matrix of the code: rows that generate every finite sequence in its row space.

    The code's own rows are returned if they are basic.
    """
    width, basic = 2 * code.n, minimal_basic(code.rows)
    given = minimal_span.shortest_basis(map(packing.from_row, code.rows), width)
    return code.rows if packing.total_degree(given, width) == sum(map(row_degree, basic)) else basic


def _peel(state: SynthesisState, rows: list[int], commuting: list[int]) -> Encoder:
    """An encoder for the packed rows, found by undoing gates until only bare ebits and ancillas are left.

    Each round separates one qubit from the rest.

    `commuting` holds rows that commute with each other: the radical's, and later a standard form's.
    Ancillas go first, since only with none left does a common factor prove that INVERSE is needed.
    """
    width = 2 * state.qubits
    ancilla_count = len(commuting)
    ebits: list[int] = []
    ancillas: list[int] = []
    while rows:
        rows, commuting = minimal_span.light_basis(rows, width), minimal_span.light_basis(commuting, width)
        is_ancilla = len(ancillas) < ancilla_count
        candidates = commuting if is_ancilla else _isotropic_rows(rows, width)
        if not is_ancilla and not any(packed in rows for packed in candidates):
            commuting = commuting or _one_row_per_ebit(rows, width)
            candidates += [_primitive(packed, width) for packed in commuting]
        chosen = min(candidates, key=lambda packed: _isolation_cost(packed, width) + state.tie_breaker())

        state.load([chosen, *rows, *commuting])
        qubit = isolate(state)
        # Row 0 is X on the qubit, so adding its multiples clears that column of the other rows.
        state.tableau.columns[2 * qubit + 1] = 0
        moved = [packing.from_frame_zero(packed, width) for packed in state.tableau.packed_rows()[1:]]
        _, commuting = minimal_span.clear_column(moved[len(rows) :], 2 * qubit, width)
        partner, rows = minimal_span.clear_column(moved[: len(rows)], 2 * qubit, width)
        rows = [row for row in rows if row]
        if is_ancilla:
            state.undo("H", (qubit,))
            ancillas.append(qubit)
        else:
            rows = minimal_span.light_basis(rows, width)
            starts = partner, minimal_span.trim(partner, rows, width)
            partner = min((minimal_span.lighten(start, rows, width) for start in starts), key=packing.weight)
            state.load([partner, *rows, *commuting])
            _split_partner(state, qubit)
            moved = state.tableau.packed_rows()[1:]
            rows, commuting = moved[: len(rows)], moved[len(rows) :]
            ebits.append(qubit)
    gates = simplify(state.undone[::-1], ebits, ancillas)
    return Encoder(gates, tuple(sorted(ebits)), tuple(sorted(ancillas)))


def _split_partner(state: SynthesisState, qubit: int) -> None:
    """Undo gates that take the second row of an ebit pair, row 0, to X on the ebit's qubit alone.

    The row starts as a polynomial times Z on that qubit, with any letters on the other qubits. Afterwards the
    qubit is cleared from the remaining rows.
    """
    factor = state.entry(2 * qubit)
    if len(factor) > 1:
        state.undo("INVERSE", (qubit,), [factor[-1] - frame for frame in reversed(factor)])
    state.undo("H", (qubit,))
    for other in range(state.qubits):
        z, x = set(state.entry(2 * other)), set(state.entry(2 * other + 1))
        if other == qubit or not z | x:
            continue
        # Clearing Y takes two gates, and X or Z one, so the rarest letter is turned into Y.
        if len(z & x) > min(len(x - z), len(z - x)):
            if len(z - x) < len(x - z):
                state.undo("H", (other,))
            state.undo("P", (other,))
        for plane in (1, 0):
            (start,) = state.entry(2 * qubit + 1)
            if frames := state.entry(2 * other + plane):
                state.undo("CNOT" if plane else "CZ", (qubit, other), [frame - start for frame in frames])
    state.tableau.columns[2 * qubit] = 0


def _isolation_cost(packed: int, width: int) -> int:
    """An estimate of the number of gates that `isolate` needs for a packed row."""
    return packing.weight(packed) + 2 * packing.last_frame(packed, width)


def _isotropic_rows(rows: Sequence[int], width: int) -> list[int]:
    """The rows that commute with their own shifts or, if there are none, the sums of two rows that do."""
    if found := [row for row in rows if packing.is_isotropic(row, width)]:
        return found
    sums = (
        minimal_span.add_shifted(row, other, shift * width, width)
        for row, other in combinations(rows, 2)
        for shift in range(-2, 3)
    )
    return [packed for packed in sums if packing.is_isotropic(packed, width)]


def _one_row_per_ebit(rows: Sequence[int], width: int) -> list[int]:
    """Packed rows that commute with each other, one for each ebit in a standard form of `rows`.

    The rows must have a standard form with no further expansion.
    """
    form = reduce(Code(tuple(packing.to_row(row, width) for row in rows)), max_frame=width // 2)
    options = (
        minimal_basic([packing.finite_row(row) for row in form.generators[first::2]]) for first in (0, 1)
    )
    return [packing.from_row(row) for row in min(options, key=lambda basis: sum(map(row_degree, basis)))]


def _primitive(packed: int, width: int) -> int:
    """The row divided by its entries' common factor."""
    return packing.from_row(minimal_basic([packing.to_row(packed, width)])[0])
