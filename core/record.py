"""What is known of a code: the values that `analyze` returns and the catalog stores."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any, Literal

DEFAULT_MAX_FRAME = 64

Outcome = Literal["converged", "never", "cap"]
Rank = Literal["distance", "free_distance"]

_ONLY_WHERE_SET = ("free_distance_bounds", "distance_bounds", "spectrum")


@dataclass(frozen=True)
class Frame:
    """An expanded frame of `frame` qubits, and what Alice puts into it."""

    expansion: int
    frame: int
    ebits: int
    ancillas: int
    information: int


@dataclass(frozen=True)
class PaperResult:
    """How the paper's procedure ends under the cap `max_frame`. The numbers are None unless it converged."""

    outcome: Outcome
    max_frame: int
    expansion: int | None = None
    frame: int | None = None
    ebits: int | None = None
    ancillas: int | None = None
    information: int | None = None


@dataclass(frozen=True)
class Record:
    """A code's parameters.

    A distance is None where no such error exists, or where the budget left it unproved. Only in the second
    case are its bounds set. `spectrum` holds (weight, count) pairs, and only on request.

    `multiplicity` counts the errors of weight `free_distance` with no syndrome, and `logical_multiplicity`
    the logical errors of weight `distance`. Both count those that start in frame 0, and are None unless
    exact. `finite_depth` says whether a finite-depth encoder exists, and `css` whether rows of X alone and
    rows of Z alone span the generators. `analyze` leaves neither of them None.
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
        """The degree over GF(2), which is twice a GF(4) code's `degree`. A decoder has 2^this states."""
        return self.degree if self.k is None else 2 * self.degree

    def to_json(self) -> dict[str, Any]:
        """The record as `--json` prints it. Bounds and spectrum appear only where they are set."""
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
        """The code's place in a search. An unproved distance stands behind every proved one."""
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
    """All that a search ranks a code by, with 0 for what is unproved.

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
        """Sorts the better code first, by free distance."""
        return -self.free_distance, self.multiplicity, self.frame, self.id

    def key_by(self, rank: Rank) -> tuple[int, int, int, str]:
        """Sorts the better code first: by the distance that `rank` names, its multiplicity, then frame."""
        if rank == "distance":
            return -self.distance, self.logical_multiplicity, self.frame, self.id
        return self.key
