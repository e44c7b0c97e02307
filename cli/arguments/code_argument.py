"""The CODE argument: inline text, a file, `-` or a catalog id, with the options that say how to read it.

A command on one code is decorated with `takes_code`, and names the code as its first parameter:

    @takes_code
    def command(code: Code, max_frame: MaxFrame = 64, json: Json = False) -> None: ...

`Code` need only be imported under TYPE_CHECKING, with `from __future__ import annotations`.
"""

from __future__ import annotations

import functools
import inspect
import re
import shlex
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ..output import WIDTH, note
from .options import DEFAULT_DB, Atlas, Db, Json
from .signatures import keyword, later_parameters, with_parameters

if TYPE_CHECKING:
    from ...core.notation.reading import Reading

Command = Callable[..., None]

_HELP = "Inline text such as '1W10|1101', a file, - for standard input, or a catalog id."
_ONE_CODE = Annotated[str, typer.Argument(metavar="CODE", help=_HELP)]
_option = functools.partial(typer.Option, rich_help_panel="Reading the code")
_Generator = Annotated[bool, _option("--generator", help="CODE is a generator matrix, not a check matrix.")]
_Format = Annotated[
    Literal["pauli", "gf4", "polynomial", "binary"] | None,
    _option("--format", metavar="NAME", help="Settle the notation: pauli, gf4, polynomial or binary."),
]
_Octal = Annotated[
    Literal["msb", "lsb"] | None, _option("--octal", help="Entries are octal, and this bit is D^0.")
]
_Order = Annotated[
    Literal["zx", "xz", "zxzx", "xzxz"] | None,
    _option(
        "--order",
        metavar="ORDER",
        help="A binary row's halves: zx (the default) or xz. By qubit: zxzx or xzxz.",
    ),
]
_Additive = Annotated[
    bool, _option("--additive", help="A GF(4) row is one Pauli generator, not a row of a linear code.")
]
_Split = Annotated[
    Literal["auto", "lines", "blank", "none"],
    _option(
        "--split", metavar="AT", help="What separates codes in a file: lines, blank (lines), none or auto."
    ),
]


def takes_code(command: Command) -> Command:
    """Give a command the CODE argument and its options. Its first parameter receives the `Code`.

    Unless the command's `Json` option is set, how the input was read is printed first.
    """
    return _with_reader(command, _ONE_CODE, lambda *given: _only(*given).code)


def takes_reading(command: Command) -> Command:
    """Like `takes_code`, but the command's first parameter receives the whole `Reading`."""
    return _with_reader(command, _ONE_CODE, _only)


def may_take_code(command: Command) -> Command:
    """Like `takes_code`, but CODE may be left out, and the command's first parameter then receives None."""
    argument = Annotated[str | None, typer.Argument(metavar="[CODE]", help=_HELP)]
    return _with_reader(command, argument, lambda *given: _only(*given).code if given[1] else None, None)


def _only(argument: str, readings: Sequence[Reading], as_json: bool) -> Reading:
    """The one code that an argument holds, which is announced."""
    from ...core.errors import InputError

    if len(readings) > 1:
        raise InputError(
            f"{argument} holds {len(readings)} codes, and this command takes one; give it one of them"
        )
    announce(readings[0], as_json=as_json)
    return readings[0]


def takes_codes(command: Command) -> Command:
    """Give a command one or more CODE arguments and their options, as `takes_code` gives one.

    The command's first parameter receives a `Reading` for each code, which the command must `announce`.
    """
    argument = Annotated[list[str], typer.Argument(metavar="CODE", help=_HELP)]
    return _with_reader(command, argument, lambda _argument, readings, _as_json: readings)


def may_take_codes(command: Command) -> Command:
    """Like `takes_codes`, but there may be no CODE."""
    argument = Annotated[list[str] | None, typer.Argument(metavar="[CODE]...", help=_HELP)]
    return _with_reader(command, argument, lambda _argument, readings, _as_json: readings, None)


def announce(reading: Reading, *, as_json: bool) -> None:
    """Print how a code was read, unless `as_json` is set. The reader's notes go to stderr in any case."""
    label = f"{reading.name}: " if reading.name else ""
    for text in reading.notes:
        note(f"note: {label}{text}")
    if not as_json:
        rows = str(reading.code).split("; ")
        line = f"{label}Read as {reading.notation}:"
        inline = f"{line} {'; '.join(rows)}"
        # A row is never folded: pasted back, its second half would be taken for another row.
        print(inline if len(inline) <= WIDTH else "\n  ".join([line, *rows]), flush=True)


def protect_signs(arguments: Sequence[str]) -> list[str]:
    """The arguments, with a space put before any code that starts with a minus sign.

    A code such as `-XZ|ZX` would otherwise be taken for an option.
    """
    return [f" {text}" if re.match(r"-[IXYZixyz_ ]", text) else text for text in arguments]


def _read(
    arguments: Sequence[str],
    generator: _Generator = False,
    format: _Format = None,
    octal: _Octal = None,
    order: _Order = None,
    additive: _Additive = False,
    split: _Split = "auto",
    db: Db = DEFAULT_DB,
    atlas: Atlas = False,
) -> list[Reading]:
    """The codes that the CODE arguments stand for. The later parameters become options of each command."""
    from ...core.notation.reading import ReadingOptions
    from .code_sources import read_argument

    _refuse_unquoted(arguments, octal is not None)
    options = ReadingOptions(generator, format, octal, split, order, additive)
    return [reading for argument in arguments for reading in read_argument(argument, options, db, atlas)]


def _refuse_unquoted(arguments: Sequence[str], is_octal: bool) -> None:
    """Refuse a code that the shell split at its spaces. Each piece of `1+D, 1` would be read as a code."""
    from ...core.errors import InputError

    if any(
        argument.endswith((",", "+")) or (is_octal and argument.isdecimal()) for argument in arguments[:-1]
    ):
        raise InputError(
            f"these {len(arguments)} arguments look like one code that the shell split at its spaces; "
            f"put it in quotes:\n  {shlex.quote(' '.join(arguments))}"
        )


def _with_reader(
    command: Command,
    annotation: object,
    deliver: Callable[[str, Sequence[Reading], bool], object],
    default: object = inspect.Parameter.empty,
) -> Command:
    """The command, wrapped so that it reads its CODE argument before it runs.

    typer sees an argument of type `annotation` in place of the first parameter, and `_read`'s options after
    the command's own. `deliver` turns what was read into the value of the first parameter.
    """
    own, shared = later_parameters(command), later_parameters(_read)
    first = next(iter(inspect.signature(command).parameters))

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        given = values[first]
        options = {name: values[name] for name in shared}
        if values["atlas"] and "db" in own:
            # The command writes to `--db`, while ids are looked up in the atlas.
            options["db"] = DEFAULT_DB
        readings = _read([given] if isinstance(given, str) else given or [], **options)
        as_json = any(values[name] for name, parameter in own.items() if parameter.annotation == Json)
        command(**{first: deliver(given, readings, as_json)}, **{name: values[name] for name in own})

    return with_parameters(wrapper, [keyword(first, annotation, default), *(own | shared).values()])
