"""The fewest ebits that a code needs at each expansion.

The numbers follow from the obstruction alone, as docs/methods/convergence.md proves.
"""

from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from ..as_code import as_code
from ..code import Code, check_memory
from ..errors import InputError
from ..record import DEFAULT_MAX_FRAME, Frame
from .least_expansion import frame_at, obstruction

MAX_EXPANSIONS = 100_000


@dataclass(frozen=True)
class Tradeoff(Frame):
    """One row of `tradeoff`'s table: an expanded frame, with the fewest ebits that are possible in it.

    Besides the attributes of `Frame`, it has the following.

    Attributes:
        added: The number of generators that this expansion needs beside the code's own: 0, 1 or 2.
        frontier: Whether the frame carries information at a higher rate than every smaller frame.

    >>> row = tradeoff("WW|0w", max_frame=8)[-1]
    >>> print(row.frame, row.added, row.rate, row.entanglement)
    8 2 3/8 5/8
    """

    added: int
    frontier: bool

    @property
    def rate(self) -> Fraction:
        """The information qubits for each qubit sent, in this frame."""
        return Fraction(self.information, self.frame)

    @property
    def entanglement(self) -> Fraction:
        """The ebits used for each qubit sent, in this frame."""
        return Fraction(self.ebits, self.frame)

    def to_json(self) -> dict[str, Any]:
        """The row as the dictionary that `eaqcc tradeoff --json` prints."""
        return asdict(self) | {"rate": str(self.rate), "entanglement": str(self.entanglement)}


def tradeoff(code: Code | str, *, max_frame: int = DEFAULT_MAX_FRAME) -> tuple[Tradeoff, ...]:
    """The table of the fewest ebits that a code needs in each frame of up to `max_frame` qubits.

    It has one row for each expansion l. Where the l-expansion has no standard form, one or two added
    generators give it one, and the frame then uses (l · rank Ω + added) / 2 ebits.

    Args:
        code: The code, or text that `parse` reads.
        max_frame: The largest frame to list, in qubits.

    >>> [(row.ebits, row.added) for row in tradeoff("WW|0w", max_frame=8)]
    [(2, 2), (3, 2), (3, 0), (5, 2)]
    """
    code = as_code(code)
    check_cap(max_frame)
    check_memory(code)
    if not code.n <= max_frame < (MAX_EXPANSIONS + 1) * code.n:
        raise InputError(
            f"a cap of {max_frame} qubits holds {max_frame // code.n} of the code's frames, and the table "
            f"takes 1 to {MAX_EXPANSIONS}; give --max-frame from {code.n} to {MAX_EXPANSIONS * code.n}"
        )
    blocked = obstruction(code.omega)
    rows, best = [], Fraction(0)
    for l in range(1, max_frame // code.n + 1):
        added = blocked.generators_to_add(l)
        frame = frame_at(code, l, added=added)
        rate = Fraction(frame.information, frame.frame)
        rows.append(Tradeoff(**vars(frame), added=added, frontier=rate > best))
        best = max(best, rate)
    return tuple(rows)


def check_cap(max_frame: int) -> None:
    """Raise InputError unless `max_frame` is a positive integer."""
    if type(max_frame) is not int or max_frame < 1:
        raise InputError(f"max_frame is {max_frame!r}; use a whole number of qubits, 1 or more")
