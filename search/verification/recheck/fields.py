"""Every field of a record, worked out again from its matrix for `eaqcc verify`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple
from fractions import Fraction
from functools import cached_property
from itertools import count

from ....core.record import Frame, PaperResult, Record
from .algebra import (
    Frames,
    TooLarge,
    WorkLimit,
    binary_degree,
    eliminate,
    exponents,
    polynomials,
    products,
    remainders,
)
from .depth import has_finite_depth
from .least import ExpansionCriterion
from .paper import finishes, has_no_last_pair
from .trellis import PlainTrellis

# The operations that one record may cost at effort 1. Each of the first three limits is a few seconds, and
# that of the paper's procedure is under one.
_TRELLIS_STEPS = 1_500_000
_FACTORING_STEPS = 100_000
_EUCLID_STEPS = 200_000
_PAPER_STEPS = 20_000

_NOT_STORED = "the record has no value for it"

# Pairs of a field's name and the value that the field should hold.
Findings = Iterator[tuple[str, object]]


class Recheck:
    """The recomputation of one record's fields from its rows, in stages.

    No stored value steers the computation, except that a valid witness saves finding one.
    """

    def __init__(self, record: Record, rows: Sequence[Frames], k: int | None, effort: int) -> None:
        self.record, self.rows, self.k, self.effort = record, rows, k, effort
        self.n = len(rows[0][0])
        self.checks = list(map(polynomials, rows))
        self.omega, self.delay = products(rows, rows)
        self.entanglement = Fraction(len(eliminate(self.omega)[0]), 2 * self.n)
        self.rate = 1 - Fraction(len(rows), self.n) + self.entanglement
        self._has_ancillas = 2 * self.n * self.entanglement < len(rows)
        self._logical_counts: dict[int, int] = {}
        self.steps = WorkLimit(effort * _TRELLIS_STEPS, "the plain trellis is too large")
        self.factoring = WorkLimit(effort * _FACTORING_STEPS, "the determinant of Ω is too large to factor")
        self.trellis = PlainTrellis(rows, self.steps)

    def stages(self) -> list[tuple[tuple[str, ...], Callable[[], Findings]]]:
        """The recheck's stages, each as (the fields left unchecked if it raises TooLarge, its function).

        The function yields pairs of a field's name and the value that the field should have.
        """
        return [
            ((), self._algebra),
            (("css",), self._css),
            (("free_distance", "multiplicity"), self._free_distance),
            (("distance",), self._distance),
            (("logical_multiplicity",), self._logical_multiplicity),
            (("finite_depth",), self._finite_depth),
            (("least",), self._least),
            (("paper",), self._paper),
        ]

    def _algebra(self) -> Findings:
        yield "n", self.n
        yield "k", self.k
        yield "pauli", "; ".join(map("|".join, self.rows))
        state_bits = binary_degree(self.rows)
        yield "state_bits", state_bits
        yield "degree", state_bits // (1 if self.k is None else 2)
        yield "rate", self.rate
        yield "entanglement", self.entanglement
        yield "omega", tuple(tuple(_text(exponents(f, self.delay)) for f in row) for row in self.omega)

    def _css(self) -> Findings:
        if self.record.css is None:
            raise TooLarge(_NOT_STORED)
        # The generators span a CSS code just when each one's Z part, taken alone, is in their span too.
        z_parts = [
            polynomials([frame.replace("X", "I").replace("Y", "Z") for frame in row]) for row in self.rows
        ]
        yield "css", not any(int(entry) for row in remainders(self.checks, z_parts) for entry in row)

    def _free_distance(self) -> Findings:
        weight, multiplicity = self._lightest
        yield from self._exact_or_bounded("free_distance", weight)
        # A record with only bounds claims no multiplicity.
        if self.record.multiplicity is not None or self.record.free_distance_bounds is None:
            yield "multiplicity", multiplicity

    def _distance(self) -> Findings:
        record = self.record
        if not self.rate:
            yield "witness", None
            yield from self._exact_or_bounded("distance", None)
            return
        shown = self._weight_if_logical(record.witness)
        if record.distance is None:
            yield "witness", None
        elif shown != record.distance:
            yield "witness", "no logical error" if shown is None else f"weight {shown}"
        for weight in count(self._lightest[0] or 1):
            if weight == shown or self._count_logical(weight):
                yield from self._exact_or_bounded("distance", weight)
                return

    def _logical_multiplicity(self) -> Findings:
        record = self.record
        if not self.rate or (record.distance is None and record.distance_bounds):
            yield "logical_multiplicity", None
        elif record.logical_multiplicity is None:
            raise TooLarge(_NOT_STORED)
        elif not self._has_ancillas:
            yield "logical_multiplicity", self._lightest[1]
        else:
            counts = map(self._count_logical, count(self._lightest[0] or 1))
            yield "logical_multiplicity", next(filter(None, counts))

    def _finite_depth(self) -> Findings:
        if self.record.finite_depth is None:
            raise TooLarge(_NOT_STORED)
        steps = WorkLimit(self.effort * _EUCLID_STEPS, "Ω is too large for Euclid's algorithm")
        yield "finite_depth", has_finite_depth(self.rows, steps)

    def _least(self) -> Findings:
        yield "least", self._frame(self._criterion.least())

    def _paper(self) -> Findings:
        stored = self.record.paper
        cap = stored.max_frame
        # First the checks that need no replay of the procedure, since the replay may be too large.
        if stored.outcome == "converged" and (l := stored.expansion) and l > 0:
            if l * self.n > cap or not self._criterion.allows(l):
                yield "paper", f"no standard form at expansion {l} within the cap"
                return
            consistent = PaperResult("converged", cap, *astuple(self._frame(l)))
        else:
            consistent = PaperResult("never" if stored.outcome == "never" else "cap", cap)
        if consistent != stored:
            yield "paper", consistent
            return

        steps = WorkLimit(self.effort * _PAPER_STEPS, "Ω is too large to invert")
        if has_no_last_pair(self.omega, self.delay, steps):
            yield "paper", PaperResult("never", cap)
            return
        for l in filter(self._criterion.allows, range(1, cap // self.n + 1)):
            steps.purpose = f"the procedure is too large to replay from expansion {l} on"
            if finishes(self.omega, self.delay, l, steps):
                yield "paper", PaperResult("converged", cap, *astuple(self._frame(l)))
                return
        if stored.outcome == "never":
            raise TooLarge("it does not converge within the cap, but the proof for all frames is not redone")
        yield "paper", PaperResult("cap", cap)

    @cached_property
    def _lightest(self) -> tuple[int | None, int | None]:
        """The free distance and its multiplicity, or two Nones if every error has a syndrome."""
        if len(self.rows) == 2 * self.n:
            return None, None
        counts = ((weight, sum(1 for _ in self.trellis.errors(weight))) for weight in count(1))
        return next(pair for pair in counts if pair[1])

    @cached_property
    def _criterion(self) -> ExpansionCriterion:
        return ExpansionCriterion(self.omega, self.factoring)

    def _exact_or_bounded(self, name: str, value: int | None) -> Findings:
        """The findings for the distance `name`, given its recomputed `value`.

        If the record has only bounds, there is a finding only when the value lies outside them.
        """
        bounds = getattr(self.record, f"{name}_bounds")
        if bounds is None or getattr(self.record, name) is not None:
            yield name, value
            yield f"{name}_bounds", None
        elif value is None or not bounds[0] <= value <= bounds[1]:
            yield f"{name}_bounds", value

    def _weight_if_logical(self, witness: str | None) -> int | None:
        """The weight of `witness` if it is a logical error of the code, and otherwise None."""
        error = (witness or "").split("|")
        if any(len(frame) != self.n or set(frame) - set("IXYZ") for frame in error):
            return None
        if any(map(int, products([error], self.rows)[0][0])) or not self._is_outside_rows(error):
            return None
        return sum(letter != "I" for letter in "".join(error))

    def _count_logical(self, weight: int) -> int:
        """The number of first-event errors of this weight that lie outside the span of the generators."""
        if weight not in self._logical_counts:
            errors = self.trellis.errors(weight)
            self._logical_counts[weight] = sum(1 for error in errors if self._remainder(error))
        return self._logical_counts[weight]

    def _remainder(self, error: Frames) -> int:
        """An error's remainder modulo the generators, which is 0 just for an error in their span.

        The remainder's polynomials are interleaved in one integer, so that a delay is a single shift.
        """
        total = 0
        for position, letter in enumerate("".join(error)):
            if letter != "I":
                time, qubit = divmod(position, self.n)
                z, x = self._unit_remainders[qubit :: self.n]
                total ^= (z * (letter != "X") ^ x * (letter != "Z")) << 2 * self.n * time
        return total

    @cached_property
    def _unit_remainders(self) -> list[int]:
        """The remainder of a single Z on each qubit of frame 0, and then of a single X."""
        width = 2 * self.n
        self.steps.spend(4 * len(self.rows) * width**2)
        units = [
            polynomials(["I" * q + letter + "I" * (self.n - 1 - q)]) for letter in "ZX" for q in range(self.n)
        ]
        return [
            sum(1 << power * width + j for j, entry in enumerate(row) for power in exponents(entry, 0))
            for row in remainders(self.checks, units)
        ]

    def _is_outside_rows(self, error: Frames) -> bool:
        return len(eliminate([*self.checks, polynomials(error)])[0]) > len(self.rows)

    def _frame(self, l: int) -> Frame:
        """The frame at expansion l, with the ebits and information qubits that the rate pair gives."""
        qubits = l * self.n
        ebits, information = int(self.entanglement * qubits), int(self.rate * qubits)
        return Frame(l, qubits, ebits, qubits - ebits - information, information)


def _text(powers: Sequence[int]) -> str:
    """The sum of these powers of D as a record writes it, such as "D^-1+1+D"."""
    return "+".join("1" if power == 0 else "D" if power == 1 else f"D^{power}" for power in powers) or "0"
