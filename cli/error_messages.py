"""The wording of the errors that end a command."""

import re
from collections.abc import Iterable

import typer

_PASSWORD = re.compile(r"://[^:/\s]*(:.+@)|(password\s*=\s*[^&\s]+)", re.IGNORECASE)
_EXPECTED = {"int_parsing": "a whole number, such as 3", "float_parsing": "a number, such as 0.01"}


def usage_message(error: typer.TyperException) -> str:
    """The message for a usage error: typer's own, but with the bad value named if a number was wanted."""
    if isinstance(error, typer.BadParameter):
        error.message = error.message.removeprefix("Value error, ")
        for fault in getattr(error.__cause__, "errors", list)():
            if expected := _EXPECTED.get(fault["type"]):
                error.message = f"{fault['input']!r} is not {expected}."
    return error.format_message()


def without_passwords(message: str, arguments: Iterable[str]) -> str:
    """The error message with any password from the command's `arguments` masked.

    Errors repeat the value at fault, and that may be a database URL given in the wrong place.

    >>> without_passwords("no file postgresql:/ada:hush@db", ["postgresql://ada:hush@db"])
    'no file postgresql:/ada:***@db'
    """
    for found in (found for argument in arguments for found in _PASSWORD.finditer(argument)):
        secret, mask = (found[1], ":***@") if found[1] else (found[2], "password=***")
        # As it was typed, as Python quotes it, and as a path.
        for spelling in (secret, repr(secret)[1:-1], re.sub("/+", "/", secret)):
            message = message.replace(spelling, mask)
    return message
