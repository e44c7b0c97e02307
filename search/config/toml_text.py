"""Reading a config's TOML text into tables of settings, each with its line number for error messages."""

import re
import tomllib
from collections.abc import Iterator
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
_ASSIGNMENT = re.compile(r"""\s*["']?([A-Za-z][\w -]{0,60})["']?\s*=(.*)""", re.DOTALL)
# A line end parts two statements only outside strings and brackets.
_PUNCTUATION = re.compile(
    r'''"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{3,5}|"(?:[^"\\\n]|\\.)*+"|'''
    r"'''(?:[^']|'(?!''))*+'{3,5}|'[^'\n]*+'|#.*|[][{}\n]"
)
_BARE_VALUE = re.compile(r"([\w.,()+\- ]+)(#.*)?")


@dataclass(frozen=True)
class ConfigTable:
    """The settings at the top of a config or in one [[family]], with the place where they start."""

    place: str
    settings: dict[str, Setting]


def read_tables(text: str, source: str) -> tuple[ConfigTable, list[ConfigTable]]:
    """A config's top-level table and its [[family]] tables. `source` names the file in errors."""
    lines = re.split(r"\r*\n|\r", text.translate(_TYPOGRAPHY))
    # tomllib keeps no positions, so they are noted here: for each table, the line of its header and keys.
    positions: list[dict[str, str]] = [{"": source}]
    tidied = [
        _tidy(part, f"{source}, line {line}", positions) for line, part in _statements("\n".join(lines))
    ]
    document = _parse("\n".join(tidied), lines, source)
    families = document.pop("family", [])
    if isinstance(families, dict):  # One family, as family = {n = 3, ...} or family.n = 3.
        families = [families]
    if "family" in positions[0]:  # Written inline, as family = [{n = 3, ...}].
        positions[1:] = [{"": positions[0]["family"]}] * len(families if isinstance(families, list) else "")
    if not isinstance(families, list) or not all(isinstance(family, dict) for family in families):
        place = positions[0].get("family", source)
        raise InputError(f"{place}: family is not a list of tables. Start each with a [[family]] line.")
    places = [*positions[1:], *[{"": source}] * len(families)]
    return _table(document, positions[0]), list(map(_table, families, places))


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each header or assignment of a TOML text, after the number of its first line."""
    start, line, depth = 0, 1, 0
    for mark in _PUNCTUATION.finditer(text):
        depth += (mark[0] in "[{") - (mark[0] in "]}")
        if mark[0] == "\n" and depth <= 0:
            yield line, text[start : mark.start()]
            start, line, depth = mark.end(), line + text.count("\n", start, mark.end()), 0
    yield line, text[start:]


def _tidy(statement: str, place: str, positions: list[dict[str, str]]) -> str:
    """The statement rewritten as strict TOML, if it has a slip with only one possible meaning.

    A valid value stays as it is. The statement's `place` is noted in `positions`.
    """
    if re.fullmatch(r"\s*```\w*\s*", statement):  # A Markdown fence, copied along with the config.
        return ""
    if header := _HEADER.fullmatch(statement):
        if plain_key(header[1]) not in ("family", "families"):
            raise InputError(f"{place}: unknown table {header[1]!r}. Did you mean [[family]]?")
        positions.append({"": place})
        return "[[family]]"
    if assignment := _ASSIGNMENT.fullmatch(statement):
        key, value = plain_key(assignment[1]), assignment[2].strip()
        if key in positions[-1]:
            first = positions[-1][key].rpartition(", ")[2]
            raise InputError(
                f"{place}: {key} is already set on {first}. Remove one, or start a new [[family]]."
            )
        positions[-1][key] = place
        # Quoted, a bare value such as best, True or 1..3 is read just as a flag's text is.
        bare = _BARE_VALUE.fullmatch(value.replace("\t", " "))
        return f'{key} = "{bare[1].strip()}"' if bare and not _is_toml(value) else f"{key} = {value}"
    return statement


def _is_toml(value: str) -> bool:
    try:
        tomllib.loads(f"key = {value}")
    except ValueError:
        return False
    return True


def _parse(tidied: str, lines: list[str], source: str) -> dict[str, Any]:
    """The parsed TOML document. A syntax error is reported with the line as the user wrote it in `lines`."""
    try:
        # A float stays text, so that 1e18 is exact and 5.000 can be told from 5.0.
        return tomllib.loads(tidied, parse_float=lambda text: text.replace("_", "").removeprefix("+"))
    except (ValueError, RecursionError) as error:
        cause, _, position = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", position)
        number = int(line[1]) if line else len(tidied.rstrip().split("\n"))
        written = lines[number - 1].strip()[:60]
        raise InputError(
            f"{source}, line {number}: cannot read {written!r} ({cause[:80].lower()}). "
            "A config is TOML, with lines such as [[family]], n = 3 and degree = [1, 2]."
        ) from None


def _table(written: dict[str, Any], places: dict[str, str]) -> ConfigTable:
    """The checked settings of a parsed TOML table. `places` has each key's place, and the table's at ""."""
    settings: dict[str, Setting] = {}
    for key, value in written.items():
        setting = read_setting(key, value, places.get(key, places[""]))
        if settings.setdefault(setting.key, setting) is not setting:
            raise InputError(f"{setting.place}: {setting.key} is set twice. Remove one.")
    return ConfigTable(places[""], settings)
