"""The keys of a config, and their values as people write them."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction

from ...core.errors import InputError
from ..family import SWITCHES, Family, choices

Value = int | Fraction | bool | str | None

KEYS = tuple(field.name for field in fields(Family))
LIST_KEYS = ("n", "k", "degree", "generators", "memory", "ebits", *SWITCHES)
MAX_FAMILIES = 10_000

_OPTIONAL_KEYS = ("ebits", "min_distance", "sample", "explore")
_FLAGS_ONLY = ("db", "engine", "workers", "address", "time_limit")
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# 5.000 is left out on purpose: it is five to some and five thousand to others.
_WHOLE = re.compile(r"[+-]?\d{1,30}(_\d{1,9}){0,9}(\.0{1,2})?|\d{1,9}(\.\d{1,9})?e\+?\d{1,2}")
_HALF = re.compile(r"\d{1,9} ?/ ?2|\d{0,9}\.50?")
_RANGE = re.compile(r"(\d{1,9})\s*(?:\.\.|-|–)\s*(\d{1,9})")


@dataclass(frozen=True)
class Setting:
    """A config key with its one or more values, and the place (a line or a flag) where it was set."""

    key: str
    values: tuple[Value, ...]
    place: str


def plain_key(key: str) -> str:
    """A config key in its standard spelling: lower case, with underscores.

    >>> plain_key("Max-Frame")
    'max_frame'
    """
    return re.sub(r"[-\s]+", "_", key.strip().lower())


def read_setting(key: str, written: object, place: str) -> Setting:
    """The checked `Setting` for a key whose value is `written` in TOML, in a flag's text or in Python.

    >>> read_setting("Degree", "1..3, 5", "--degree").values
    (1, 2, 3, 5)
    """
    name = plain_key(key)
    if name in _FLAGS_ONLY:
        flag = name.replace("_", "-")
        raise InputError(f"{place}: {key!r} does not belong in a config. Pass it as --{flag}.")
    if name not in KEYS:
        raise InputError(f"{place}: unknown key {key!r}. {suggestion(name, [*KEYS, 'family'])}")
    try:
        items = _items(name, written)
        return Setting(name, tuple(dict.fromkeys(_value(name, item) for item in items)), place)
    except ValueError as error:
        raise InputError(f"{place}: {name} {error}") from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to a mistyped one, or else lists them all."""
    known = list(known)
    containing = [name for name in known if word and word in name]
    nearest = difflib.get_close_matches(word, known, 1, 0.5) or containing
    return f"Did you mean {nearest[0]!r}?" if nearest else f"Choose from {', '.join(known)}."


def _items(key: str, written: object) -> list[object]:
    """The single values in what was written for a key, with any list or range spread out."""
    if isinstance(written, str) and key in LIST_KEYS:
        parts = written.strip().removeprefix("[").removesuffix("]").rstrip(", ").split(",")
        items = [item for part in parts for item in _expand(part.strip())]
    elif isinstance(written, list | tuple | range):
        items = list(written[: MAX_FAMILIES + 1])
    else:
        items = [written]
    if not items:
        raise ValueError("is an empty list. Give it at least one value.")
    if len(items) > 1 and key not in LIST_KEYS:
        raise ValueError(f"takes one value, not {_shown(written)}. Write a [[family]] for each.")
    return items


def _expand(text: str) -> list[object]:
    """The numbers in a range such as "1..3", or a list of the text alone if it is no range."""
    if not (ends := _RANGE.fullmatch(text)):
        return [text]
    low, high = map(int, ends.groups())
    if not 0 <= high - low < MAX_FAMILIES:
        raise ValueError(f"has the range {text!r}. Write a short one from low to high, such as 1..3.")
    return list(range(low, high + 1))


def _value(key: str, written: object) -> Value:
    """One written value as the type that its key takes. Raises ValueError with the end of a message."""
    text = str(written).strip().lower().replace("−", "-")
    if words := choices().get(key):
        choice = re.sub(r"[()\s]", "", re.sub(r"(?<=[a-z])[- ](?=[a-z]{2})", "_", text))
        if choice not in words:
            raise ValueError(f"cannot be {_shown(written)}. {suggestion(choice, words)}")
        return choice
    if key in SWITCHES:
        if text not in _TRUTH:
            raise ValueError(f"cannot be {_shown(written)}. Write true or false.")
        return _TRUTH[text]
    if key in _OPTIONAL_KEYS and text == "none":
        return None
    if key == "ebits" and _HALF.fullmatch(text):
        return Fraction(text.replace(" ", ""))
    if not _WHOLE.fullmatch(text) or Decimal(text) != int(Decimal(text)):
        example = "3 or a list such as [2, 3]" if key in LIST_KEYS else "5000"
        raise ValueError(f"cannot be {_shown(written)}. Write a whole number such as {example}.")
    return int(Decimal(text))


def _shown(written: object) -> str:
    text = repr(written)
    return text if len(text) <= 40 else f"{text[:40]}…"
