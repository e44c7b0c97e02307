"""What is known of a code: the values that `analyze` returns and the catalog stores."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from itertools import product
from operator import methodcaller
from typing import Any, Literal

DEFAULT_MAX_FRAME = 64

Outcome = Literal["converged", "never", "cap"]
Rank = Literal["distance", "free_distance"]

_ONLY_WHERE_SET = ("free_distance_bounds", "distance_bounds", "spectrum")


@dataclass(frozen=True)
class Frame:
    """An expanded frame, and how its qubits divide into ebits, ancillas and information qubits.

    Attributes:
        expansion: l, the number of the code's frames that make one frame here.
        frame: The qubits that Alice sends in the frame, l·n = ebits + ancillas + information.
        ebits: How many of those qubits are halves of ebits.
        ancillas: How many are ancillas.
        information: How many carry information.

    >>> from eaqcc.core import analyze
    >>> analyze("1W10|1101").least
    Frame(expansion=1, frame=4, ebits=1, ancillas=0, information=3)
    """

    expansion: int
    frame: int
    ebits: int
    ancillas: int
    information: int


@dataclass(frozen=True)
class PaperResult:
    """The outcome of the paper's procedure, which expands a code until Gram-Schmidt finds a standard form.

    The attributes from `expansion` on are None unless the procedure converged.

    Attributes:
        outcome: "converged"; "never", if the procedure is proved to finish at no expansion; or "cap", if it
            has not finished within `max_frame`.
        max_frame: The cap on the frame, in qubits, up to which the outcome is known.
        expansion: l, the first expansion at which the procedure finishes.
        frame: The qubits that Alice sends in a frame at that expansion, l·n.
        ebits: How many of those qubits are halves of ebits.
        ancillas: How many are ancillas.
        information: How many carry information.

    >>> from eaqcc.core import analyze
    >>> paper = analyze("1W10|1101").paper
    >>> paper.outcome, paper.frame, paper.ebits
    ('converged', 8, 2)
    """

    outcome: Outcome
    max_frame: int
    expansion: int | None = None
    frame: int | None = None
    ebits: int | None = None
    ancillas: int | None = None
    information: int | None = None


@dataclass(frozen=True)
class Record:
    """A code's parameters, as `analyze` returns them and a catalog stores them.

    A distance is None where no such error exists, or where the budget left it unproved. Only in the second
    case are its bounds set.

    Attributes:
        id: The code's key in a catalog.
        code: The code's matrix as text, which `parse` reads.
        pauli: The generators as text in Pauli letters.
        n: The qubits in a frame, before any expansion.
        k: The dimension of the classical code over GF(4), or None for general Pauli generators.
        degree: The sum of the row degrees of a minimal basic check matrix, over GF(4) where `k` is set.
        rate: The information qubits for each qubit sent.
        entanglement: The ebits used for each qubit sent, rank Ω / 2n.
        omega: The matrix Ω of the generators' shifted symplectic products, with each entry as text.
        free_distance: The least weight of an error with no syndrome.
        multiplicity: The number of those lightest errors that start in frame 0, or None if not all were
            counted.
        distance: The least weight of a logical error: one with no syndrome, outside the generators' span.
        witness: A logical error of weight `distance`, as Pauli frames.
        paper: The outcome of the paper's procedure.
        least: The smallest frame in which the code has a standard form.
        free_distance_bounds: Proved (low, high) for an unproved free distance.
        distance_bounds: Proved (low, high) for an unproved distance.
        spectrum: The (weight, count) pairs of `weight_spectrum`, if they were asked for.
        logical_multiplicity: As `multiplicity`, for the logical errors of weight `distance`.
        finite_depth: Whether the code has a finite-depth encoder. `analyze` never leaves it None.
        css: Whether rows of X alone and rows of Z alone span the generators. `analyze` never leaves it None.

    >>> from eaqcc.core import analyze
    >>> record = analyze("111|1wW")
    >>> record.n, record.k, record.distance, record.finite_depth, record.to_json()["rate"]
    (3, 2, 3, True, '1/3')
    """

    id: str
    code: str
    pauli: str
    n: int
    k: int | None
    degree: int
    rate: Fraction
    entanglement: Fraction
    omega: tuple[tuple[str, ...], ...]
    free_distance: int | None
    multiplicity: int | None
    distance: int | None
    witness: str | None
    paper: PaperResult
    least: Frame
    free_distance_bounds: tuple[int, int] | None = None
    distance_bounds: tuple[int, int] | None = None
    spectrum: tuple[tuple[int, int], ...] | None = None
    logical_multiplicity: int | None = None
    finite_depth: bool | None = None
    css: bool | None = None

    @property
    def state_bits(self) -> int:
        """The code's degree over GF(2), which is twice the `degree` of a GF(4) code.

        A decoder's trellis has 2^state_bits states between frames.
        """
        return self.degree if self.k is None else 2 * self.degree

    def to_json(self) -> dict[str, Any]:
        """The record as the dictionary that `--json` prints. Bounds and spectrum appear only if set."""
        values = {
            name: value
            for name in self.__dataclass_fields__
            if (value := getattr(self, name)) is not None or name not in _ONLY_WHERE_SET
        }
        values.update(
            state_bits=self.state_bits,
            rate=str(self.rate),
            entanglement=str(self.entanglement),
            omega=[list(row) for row in self.omega],
            paper=asdict(self.paper),
            least=asdict(self.least),
        )
        for name in values.keys() & {"free_distance_bounds", "distance_bounds"}:
            values[name] = list(values[name])
        if self.spectrum is not None:
            values["spectrum"] = {str(weight): count for weight, count in self.spectrum}
        return values

    @property
    def standing(self) -> Standing:
        """The numbers by which a search ranks this code. An unproved distance counts as 0."""
        return Standing(
            self.entanglement,
            self.free_distance or 0,
            self.multiplicity or 0,
            self.least.frame,
            self.id,
            self.distance or 0,
            self.logical_multiplicity or 0,
        )


@dataclass(frozen=True)
class Standing:
    """The numbers by which a search ranks a code, with 0 for any that is unproved.

    Codes compete only with those of the same entanglement.
    """

    entanglement: Fraction
    free_distance: int
    multiplicity: int
    frame: int
    id: str
    distance: int = 0
    logical_multiplicity: int = 0

    @property
    def key(self) -> tuple[int, int, int, str]:
        """The sort key that puts the better code first: by free distance, multiplicity, frame and id."""
        return -self.free_distance, self.multiplicity, self.frame, self.id

    def key_by(self, rank: Rank) -> tuple[int, int, int, str]:
        """The sort key that puts the better code first, by the distance that `rank` names.

        Ties are broken by that distance's multiplicity, then by the frame, and then by the id.
        """
        if rank == "distance":
            return -self.distance, self.logical_multiplicity, self.frame, self.id
        return self.key


def by_entanglement(standings: Iterable[Standing]) -> dict[Fraction, list[Standing]]:
    """The standings of each entanglement, in their own order, and the least entanglement first."""
    # Pairs of integers hash and compare many times as fast as fractions, and a run may hold 30,000 codes.
    groups: dict[tuple[int, int], list[Standing]] = {}
    for standing in standings:
        groups.setdefault(standing.entanglement.as_integer_ratio(), []).append(standing)
    return dict(sorted((Fraction(*ratio), group) for ratio, group in groups.items()))


def tops(
    standings: Iterable[Standing], ranks: Sequence[Rank], places: int
) -> dict[tuple[Fraction, Rank], list[Standing]]:
    """The best `places` codes for each entanglement and ranking, best first.

    A code that is given twice counts once, with its better standing.
    """
    found = {}
    for (entanglement, rivals), rank in product(by_entanglement(standings).items(), ranks):
        best: dict[str, Standing] = {}
        for standing in sorted(rivals, key=methodcaller("key_by", rank)):
            best.setdefault(standing.id, standing)
        found[entanglement, rank] = list(best.values())[:places]
    return found
