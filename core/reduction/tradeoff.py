"""What each frame costs in ebits.

It follows from the obstruction alone, as docs/methods/convergence.md proves.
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
    """An expanded frame, with the fewest ebits that are possible in it.

    Attributes:
        added: The number of generators that this expansion needs beside the code's own: 0, 1 or 2.
        frontier: Whether the frame carries information at a higher rate than every smaller frame.
    """

    added: int
    frontier: bool

    @property
    def rate(self) -> Fraction:
        """Information qubits per qubit sent."""
        return Fraction(self.information, self.frame)

    @property
    def entanglement(self) -> Fraction:
        """Ebits per qubit sent."""
        return Fraction(self.ebits, self.frame)

    def to_json(self) -> dict[str, Any]:
        """The row as `eaqcc tradeoff --json` prints it."""
        return asdict(self) | {"rate": str(self.rate), "entanglement": str(self.entanglement)}


def tradeoff(code: Code | str, *, max_frame: int = DEFAULT_MAX_FRAME) -> tuple[Tradeoff, ...]:
    """One row for each expansion with a frame of at most `max_frame` qubits.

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
    if type(max_frame) is not int or max_frame < 1:
        raise InputError(f"max_frame is {max_frame!r}; use a whole number of qubits, 1 or more")
