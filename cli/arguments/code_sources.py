"""Telling what a CODE argument is: standard input, a file, a catalog id or the code itself."""

from __future__ import annotations

import difflib
import os
import re
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from ...core.code import read_frames
from ...core.errors import AmbiguousIdError, InputError
from ...core.notation import read_codes
from ...core.notation.files.matrix_files import file_text
from ...core.notation.limits import MAX_FILE_BYTES
from ...core.notation.reading import Reading, ReadingOptions
from ..output import note
from .filters import open_catalog

if TYPE_CHECKING:
    from ...core.circuits import Gate

_ID = re.compile(r"[0-9a-fA-F]{1,20}")
_PROBABILITIES = re.compile(r",?(?:(?:0?\.\d++|[\d.]++[eE]-\d++),?)+")
_FILE_NAME = re.compile(r"[^|;,\n]*\.[A-Za-z]\w{0,5}|(?:~|\.\.?|[A-Za-z]:)?[/\\]?(?:[\w.-]+[/\\])*[\w.-]{3,}")


@dataclass(frozen=True)
class StoredReading(Reading):
    """A code from a catalog, with the `bob_gates` by which a tailoring chose Bob's columns for it."""

    bob_gates: tuple[Gate, ...] = ()


def chosen_gates(reading: Reading, *, is_least_circuit: bool) -> tuple[Gate, ...]:
    """The gates that a tailoring kept with a code, with a note on them. They fit only one circuit."""
    if not isinstance(reading, StoredReading) or not reading.bob_gates:
        return ()
    use = "are used" if is_least_circuit else "fit only its circuit at the least frame, and are not used"
    note(f"note: the columns that a tailoring chose for Bob in {reading.code.id[:8]} {use}")
    return reading.bob_gates if is_least_circuit else ()


def read_argument(argument: str, options: ReadingOptions, db: str, atlas: bool) -> tuple[Reading, ...]:
    """The codes that one argument stands for. An argument that could be two things is refused."""
    if argument == "-":
        return _read_stream(sys.stdin.buffer, "standard input", options)
    try:
        inline, fault = read_codes(argument, **asdict(options)), None
    except InputError as error:
        inline, fault = (), error
    # Path's tests would raise an error for a code that is too long to be a file name. These return False.
    is_folder = os.path.isdir(argument)  # noqa: PTH112
    if os.path.exists(argument) and not (inline and is_folder):  # noqa: PTH110
        if inline:
            raise InputError(
                f"{argument} is both a file and a code; write ./{argument} for the file, "
                f"or '{argument};' for the code"
            )
        return _read_file(argument, options)
    if _ID.fullmatch(argument) and not (inline and (options.format or options.octal)):
        if inline:
            _refuse_if_also_an_id(argument, db, atlas)
        elif not options.octal and not options.format:
            return (_from_catalog(argument, options, db, atlas, fault),)
    if fault and _PROBABILITIES.fullmatch(argument):
        raise InputError(
            f"{argument} stands where a code should. Lists take commas and no spaces, as in --noise 0.01,0.02"
        )
    # A word in capitals is more likely a mistyped code than a file's name.
    if fault and not argument.isupper() and _FILE_NAME.fullmatch(argument):
        raise InputError(_no_such_file(argument, fault))
    if fault:
        raise fault
    return inline


def _read_file(name: str, options: ReadingOptions) -> tuple[Reading, ...]:
    try:
        with Path(name).open("rb") as stream:
            return _read_stream(stream, name, options)
    except OSError as error:
        raise InputError(
            f"cannot read {name}: {error.strerror}; give a text file that holds a code"
        ) from None


def _read_stream(stream: BinaryIO, source: str, options: ReadingOptions) -> tuple[Reading, ...]:
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{source} is larger than the limit of {MAX_FILE_BYTES >> 20} MB; split it up")
    text = file_text(data, source, options)
    try:
        return read_codes(text, **asdict(options))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _no_such_file(name: str, fault: InputError) -> str:
    """The message for an argument that looks like a file's name but names none, with any close match."""
    path = Path(name)
    try:
        near = difflib.get_close_matches(path.name, [entry.name for entry in path.parent.iterdir()], 1, 0.75)
    except OSError:
        near = []
    if near:
        return f"there is no file {name}; did you mean {path.with_name(near[0])}?"
    if path.suffix or "/" in name:
        return f"there is no file {name}; check the path, or give the code itself"
    return f"there is no file {name}, and it is not a code either: {fault}"


def _from_catalog(
    prefix: str, options: ReadingOptions, db: str, atlas: bool, fault: InputError | None
) -> Reading:
    """The catalog's code whose id starts with `prefix`. `fault` is why `prefix` is not itself a code."""
    from ...search.tailoring.finalist import kept_gates

    try:
        with open_catalog(db, atlas) as catalog:
            record = catalog.get(prefix)
            gates = () if atlas else kept_gates(catalog, record.id)
    except InputError as error:
        raise InputError(
            f"{prefix} was taken for a catalog id, but {error}\nIt is not a code: {fault}"
        ) from None
    if options.generator or options.additive:
        flag = "--generator" if options.generator else "--additive"
        raise InputError(f"{prefix} is a catalog id, which names a check matrix; drop {flag}")
    return StoredReading(read_frames(record.code), f"code {record.id} of {catalog.name}", bob_gates=gates)


def _refuse_if_also_an_id(prefix: str, db: str, atlas: bool) -> None:
    """Raise InputError if `prefix`, which reads as a code, also starts an id in the catalog."""
    if not atlas and "://" not in db and not os.path.exists(os.path.expanduser(db)):  # noqa: PTH110, PTH111
        return
    with open_catalog(db, atlas) as catalog:
        try:
            found = f"the id {catalog.get(prefix).id}"
        except AmbiguousIdError:
            found = "several ids"
        except InputError:
            return
    raise InputError(
        f"{prefix} is both a code and the start of {found}; write '{prefix};' for the code, or more of the id"
    )
