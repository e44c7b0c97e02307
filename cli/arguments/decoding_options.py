"""The options that `decode` and `simulate` share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ...core.decoding import Noise

DEFAULT_MEGABYTES = 1024

MaxMegabytes = Annotated[
    int, typer.Option("--max-megabytes", metavar="MB", help="Refuse a decoder that needs more memory.")
]


def read_noise(p: str, bias: str | None) -> Noise:
    """The `Noise` that the texts of `--noise` and `--bias` describe."""
    from ...core.decoding import Noise

    level = read_probability(p, "the noise")
    if bias is None:
        return Noise(level)
    complaint = f"the bias is {bias!r}; give pZ / (pX + pY), such as 10 or inf, or ratios such as 1:1:20"
    ratios = [_number(ratio, complaint) for ratio in bias.split(":")]
    return Noise(level, ratios[0] if len(ratios) == 1 else ratios)


def read_probability(text: str, name: str) -> float:
    """The number that `text` spells. An error calls it by `name`, and its range is not checked."""
    return _number(text, f"{name} is {text!r}; give a probability such as 0.02")


def entries(lists: Sequence[str] | None) -> list[str]:
    """The entries of a flag that takes a list with commas, and may be repeated."""
    return [entry for text in lists or () for entry in text.split(",")]


def read_count(text: str | None, flag: str) -> int | None:
    """The whole number that a flag's text spells, such as 1000 or 1e6, or None if it was not given."""
    from ...core.errors import InputError

    if text is None:
        return None
    complaint = f"{flag} is {text!r}; give a whole number such as 1000 or 1e6"
    if not (count := _number(text, complaint)).is_integer():
        raise InputError(complaint)
    return int(count)


def _number(text: str, complaint: str) -> float:
    from ...core.errors import InputError

    try:
        return float(text)
    except ValueError:
        raise InputError(complaint) from None
