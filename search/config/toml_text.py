"""A config's text as tables of settings, each of which knows its line."""

import re
import tomllib
from dataclasses import dataclass
from typing import Any

from ...core.errors import InputError
from .values import Setting, plain_key, read_setting

# What word processors and web pages put in place of plain quotes, spaces and signs.
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("\u00a0\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\ufeff\x1a", "")
    | {"−": "-"}
)
_HEADER = re.compile(r"""\s*\[\[?\s*["']?([A-Za-z][^\]"']*)["']?\s*\]\]?\s*(#.*)?""")
_ASSIGNMENT = re.compile(r"""\s*["']?([A-Za-z][\w -]{0,60})["']?\s*=(.*)""")
_BARE_VALUE = re.compile(r"([\w.,()+\- ]+)(#.*)?")


@dataclass(frozen=True)
class Table:
    """The top of a config, or one [[family]]."""

    place: str
    settings: dict[str, Setting]


def read_tables(text: str, source: str) -> tuple[Table, list[Table]]:
    """The top-level table and the families' tables."""
    lines = re.split(r"\r*\n|\r", text.translate(_TYPOGRAPHY))
    # tomllib keeps no positions, so they are noted here: for each table, the line of its header and keys.
    positions: list[dict[str, str]] = [{"": source}]
    tidied = [_tidy(line, f"{source}, line {number}", positions) for number, line in enumerate(lines, 1)]
    document = _parse(tidied, lines, source)
    families = document.pop("family", [])
    if "family" in positions[0]:  # Written inline, as family = [{n = 3, ...}].
        positions[1:] = [{"": positions[0]["family"]}] * len(families if isinstance(families, list) else "")
    if not isinstance(families, list) or not all(isinstance(family, dict) for family in families):
        place = positions[0].get("family", source)
        raise InputError(f"{place}: family is not a list of tables. Start each with a [[family]] line.")
    places = [*positions[1:], *[{"": source}] * len(families)]
    return _table(document, positions[0]), list(map(_table, families, places))


def _tidy(line: str, place: str, positions: list[dict[str, str]]) -> str:
    """The line as strict TOML, where it can mean only one thing."""
    header = _HEADER.fullmatch(line)
    if header and not re.match(r"true|false|none", header[1], re.IGNORECASE):
        if plain_key(header[1]) not in ("family", "families"):
            raise InputError(f"{place}: unknown table {header[1]!r}. Did you mean [[family]]?")
        positions.append({"": place})
        return "[[family]]"
    if assignment := _ASSIGNMENT.fullmatch(line):
        key, value = plain_key(assignment[1]), assignment[2].strip()
        if key in positions[-1]:
            first = positions[-1][key].rpartition(", ")[2]
            raise InputError(
                f"{place}: {key} is already set on {first}. Remove one, or start a new [[family]]."
            )
        positions[-1][key] = place
        # Quoted, a bare value such as best, True or 1..3 is read just as a flag's text is.
        bare = _BARE_VALUE.fullmatch(value.replace("\t", " "))
        return f'{key} = "{bare[1].strip()}"' if bare else f"{key} = {value}"
    return line


def _parse(tidied: list[str], lines: list[str], source: str) -> dict[str, Any]:
    try:
        return tomllib.loads("\n".join(tidied), parse_float=str)
    except (ValueError, RecursionError) as error:
        cause, _, position = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", position)
        number = int(line[1]) if line else len("\n".join(tidied).rstrip().split("\n"))
        written = lines[number - 1].strip()[:60]
        raise InputError(
            f"{source}, line {number}: cannot read {written!r} ({cause[:80].lower()}). "
            "A config is TOML, with lines such as [[family]], n = 3 and degree = [1, 2]."
        ) from None


def _table(written: dict[str, Any], places: dict[str, str]) -> Table:
    settings: dict[str, Setting] = {}
    for key, value in written.items():
        setting = read_setting(key, value, places.get(key, places[""]))
        if settings.setdefault(setting.key, setting) is not setting:
            raise InputError(f"{setting.place}: {setting.key} is set twice. Remove one.")
    return Table(places[""], settings)
