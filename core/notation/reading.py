"""The reader's options, its result and its errors."""

from dataclasses import dataclass
from typing import Literal, get_args

from ..code import Code
from ..errors import InputError
from ..seeds.seed import Seed

Format = Literal["pauli", "gf4", "polynomial", "binary"]
BitOrder = Literal["msb", "lsb"]
Order = Literal["zx", "xz", "zxzx", "xzxz"]
Split = Literal["auto", "lines", "blank", "none"]


@dataclass(frozen=True)
class ReadingOptions:
    """The options of `read_codes`, which say how to read what a text leaves open."""

    generator: bool = False
    format: Format | None = None
    octal: BitOrder | None = None
    split: Split = "auto"
    order: Order | None = None
    additive: bool = False

    def __post_init__(self) -> None:
        for name, choices in ("format", Format), ("octal", BitOrder), ("split", Split), ("order", Order):
            if (value := getattr(self, name)) not in (None, *get_args(choices)):
                raise InputError(f"{name} is {value!r}; use one of {', '.join(get_args(choices))}")
        if self.octal and self.format not in (None, "polynomial"):
            raise InputError(f"--octal reads polynomials, but --format is {self.format}; drop one of them")
        if self.additive and self.generator:
            raise InputError(
                "--additive takes each row for one Pauli generator, but --generator takes the rows to span a "
                "classical code; drop one of them"
            )


@dataclass(frozen=True)
class Reading:
    """A code that `read_codes` found in a text, with an account of how the text was read.

    Attributes:
        code: The code.
        notation: The notation in words, such as "a check matrix in polynomials".
        notes: One sentence for each thing that the reader dropped or assumed.
        name: The name or heading that the text gives the code, or None.
        seed: The seed transformation that the text gives, or None for a matrix.

    >>> from eaqcc.core import read_codes
    >>> (reading,) = read_codes("XZ; II")
    >>> reading.code, reading.notation, reading.notes
    (<Code XZ>, 'Pauli frames', ('dropped 1 of 2 rows, as zero or dependent on earlier rows',))
    """

    code: Code
    notation: str
    notes: tuple[str, ...] = ()
    name: str | None = None
    seed: Seed | None = None


class TextError(InputError):
    """The error for a fault at an offset in the text. `read_codes` reports it as a line and a column."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset


class LayoutError(TextError):
    """The error for a table whose cells can be read in two ways.

    After this error, the reader does not try the text again as several codes.
    """


def ambiguity(offset: int, *readings: str, kind: type[TextError] = TextError) -> TextError:
    """The error for text that has several readings. Each of `readings` names one, and how to choose it."""
    return kind(offset, "\n  ".join(["this can be read in more than one way:", *readings]))


def excerpt(text: str, length: int = 120) -> str:
    """The text, cut to at most `length` characters for an error message."""
    return text if len(text) <= length else f"{text[: length - 4]} ..."
