"""The formats that shots come in: text, NumPy's .npy, and Stim's. Each shot becomes a string of 0 and 1."""

import io
import re
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.system.text_encoding import encoding_of
from ..output import note

# Each shot's place, such as "line 3", and its bits.
Shots = Iterator[tuple[str, bytes]]

_STIM_SUFFIXES = (".b8", ".ptb64", ".r8", ".hits", ".dets")

# A line is read up to this many characters past the longest that a shot could need.
_SLACK = 1 << 22
# `numpy.savetxt` writes a bit as 1.000000000000000000e+00, with a separator after it.
_CHARACTERS_PER_BIT = 26
_DECIMALS = re.compile(r"(?<=(?<![\d.])[01])(?:\.0*+)?(?:[eE][-+]?0++)?(?![\d.])")
_SEPARATED = re.compile(r"[01](?:(?: *+[,;\t] *+| ++)[01])++")
# Excel's line `sep=;` counts as a comment. Its error values, such as #N/A, do not: they stand for a bit.
_COMMENT = re.compile(r"^sep=.?$|#(?!N/A|DIV/0!|[A-Z]+[!?]).*")
_QUOTED = re.compile(r'" *([\d.eE+-]*) *"')


@dataclass(frozen=True)
class ShotLayout:
    """What each shot of a file holds.

    Attributes:
        length: The number of bits that are wanted.
        observables: The number of observables of the circuit that such shots come from.
        appended: Whether the observables follow the wanted bits. A `dets` file marks them itself.
        shape: The shape that a shot may have in a .npy file, besides that of a row.
        flags: The flags that would make a shot longer, each with the case in which to add it.
    """

    length: int
    observables: int = 0
    appended: bool = False
    shape: tuple[int, ...] = ()
    flags: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        """The number of bits in a shot."""
        return self.length + self.appended * self.observables

    @property
    def advice(self) -> str:
        """What to do if the shots may have another width."""
        return "; add ".join(("check the code and --frames", *self.flags))


def read_shots(stream: io.BufferedReader, name: str, format: str | None, layout: ShotLayout) -> Shots:
    """Stream the shots in a file, each as its place (such as "line 3") and its bits.

    The shots of a text or .npy file are not yet checked to have the layout's width.

    Without a `format`, the first bytes or the suffix of the file's `name` choose one.
    """
    format = format or _detected_format(name, stream.peek())
    if format == "01":
        return _from_text(_as_text(stream), layout.width)
    rows = _from_npy(stream, layout) if format == "npy" else _from_stim(stream, format, layout)
    return ((f"shot {number}", (row + ord("0")).tobytes()) for number, row in enumerate(rows, 1))


def _detected_format(name: str, head: bytes) -> str:
    """The name of a shot file's format, told from its first bytes `head` or else from its suffix."""
    if head.startswith(b"PK\3\4"):
        raise InputError("it is a ZIP archive, as .npz files are, which is not read; save the shots as .npy")
    if head.startswith(b"\x93NUMPY"):
        return "npy"
    if (suffix := Path(name).suffix.lower()) in _STIM_SUFFIXES:
        return suffix[1:]
    return "dets" if _trimmed(head.decode(encoding_of(head), "ignore")).startswith("shot") else "01"


def _as_text(stream: io.BufferedReader) -> io.TextIOWrapper:
    encoding = encoding_of(stream.peek())
    return io.TextIOWrapper(stream, encoding, "surrogateescape" if encoding == "utf-8" else "replace")


def _trimmed(line: str) -> str:
    return line.removeprefix("\ufeff").strip()


def _from_text(text: io.TextIOWrapper, length: int) -> Shots:
    """The shots of a text file: one to a line, or a single shot written as a column."""
    lines = enumerate(iter(lambda: text.readline(_CHARACTERS_PER_BIT * length + _SLACK), ""), 1)
    shots = ((f"line {number}", bits) for number, line in lines if (bits := _bits(_trimmed(line))))
    first = list(islice(shots, 1))
    if first and len(first[0][1]) == 1 < length:
        # `numpy.savetxt` writes a single shot as a column.
        first += islice(shots, length)
        if len(first) == length and all(len(bits) == 1 for _, bits in first):
            first = [(first[0][0], b"".join(bits for _, bits in first))]
    return chain(first, shots)


def _bits(line: str) -> bytes:
    """The bits on a line of text, without any comment, quotes, separators or decimal zeros.

    A spreadsheet's empty cells are dropped at both ends of the line, but not between two bits.
    """
    if line.strip("01"):
        line = _QUOTED.sub(r"\1", _COMMENT.sub("", line)).strip(",; \t")
        if _SEPARATED.fullmatch(whole := _DECIMALS.sub("", line)) or whole in ("0", "1"):
            line = re.sub("[^01]", "", whole)
    return line.encode(errors="surrogateescape")


def _from_npy(stream: io.BufferedReader, layout: ShotLayout) -> Any:
    """The array of bits in a .npy file, with a row for each shot."""
    try:
        array = np.load(io.BytesIO(stream.read()), allow_pickle=False)
    except Exception:  # A damaged header fails in many ways, inside NumPy and Python's own parser.
        raise InputError("this .npy file is damaged, or holds objects; save an array of 0 and 1") from None
    if layout.shape and array.shape[-2:] == layout.shape:
        array = array.reshape(-1, layout.length)
    if array.ndim not in (1, 2) or array.dtype.kind not in "biuf":
        raise InputError(
            f"the array has shape {array.shape} and type {array.dtype}; save one row of bits for each shot"
        )
    if (wrong := array[(array != 0) & (array != 1)]).size:
        raise InputError(f"the array holds {wrong[0]}; give 0 and 1, and unpack any packed bits")
    return np.atleast_2d(array).astype(np.uint8)


def _from_stim(stream: io.BufferedReader, format: str, layout: ShotLayout) -> Iterator[Any]:
    """The shots of a file in one of Stim's formats, each as an array of bits."""
    import stim

    length = layout.length if format == "dets" else layout.width
    # b8 pads each shot to whole bytes. Reading the padding too shows whether the shots are longer.
    detectors = length + -length % 8 * (format == "b8")
    # Stim reads only from a path, and only ASCII.
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "shots")).open("wb") as copy:
            if format in ("hits", "dets"):
                copy.writelines(f"{_trimmed(line)}\n".encode(errors="replace") for line in _as_text(stream))
            else:
                shutil.copyfileobj(stream, copy)
        try:
            packed, _ = stim.read_shot_data_file(
                path=str(path),
                format=format,
                num_detectors=detectors,
                num_observables=layout.observables if format == "dets" else 0,
                separate_observables=True,
                bit_packed=True,
            )
        except (ValueError, RuntimeError) as error:
            cause = " ".join(str(error).split())
            raise InputError(
                f"Stim cannot read it as {format} with {length} bits in a shot ({cause}); {layout.advice}"
            ) from None
    if detectors > length and (packed[:, -1] >> length % 8).any():
        raise InputError(f"read as b8, its shots have more than {length} bits; {layout.advice}")
    if format in ("b8", "ptb64"):
        note(
            f"Read {len(packed):,} shots of {length} bits each. A {format} file does not say how long its "
            f"shots are, so if that count is wrong, {layout.advice}."
        )
    return (np.unpackbits(row, count=layout.width, bitorder="little") for row in packed)
