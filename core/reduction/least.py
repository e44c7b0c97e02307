"""The least expansion at which generators have a standard form, found without expanding."""

from ..algebra.rational_matrix import Matrix
from ..code import Code
from ..rational import Rational
from ..record import Frame
from .least_expansion import obstruction, obstruction_of


def least_frame(code: Code) -> Frame:
    """The smallest frame in which the code has a standard form, however large.

    >>> from eaqcc.core import parse
    >>> least_frame(parse("1W10|1101"))
    Frame(expansion=1, frame=4, ebits=1, ancillas=0, information=3)
    """
    return frame_at(code, least_expansion(code.omega))


def least_expansion(omega: Matrix) -> int:
    """The least l for which some row operation takes Ω_l to the standard form."""
    return obstruction(omega).least_expansion


def expansion_for(determinant: Rational, rank: int) -> int:
    """The least expansion, from Ω's rank and the determinant of its principal block on a row basis."""
    return obstruction_of(determinant, rank).least_expansion


def frame_at(code: Code, l: int, *, ebits: int | None = None) -> Frame:
    """What fills a standard form's frame at expansion l. Ebits that were not counted follow from Ω's rank."""
    frame = l * code.n
    if ebits is None:
        ebits = int(code.entanglement * frame)
    ancillas = l * len(code.rows) - 2 * ebits
    return Frame(l, frame, ebits, ancillas, frame - ebits - ancillas)
