"""Lengths of time, read from a flag and written for people."""

import logging
import re

from ...core.errors import InputError

_log = logging.getLogger(__name__)

YEAR = 365.25 * 86400

_UNITS = {"s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60, "h": 3600, "hr": 3600}
_UNITS |= {"hour": 3600, "d": 86400, "day": 86400}
_NUMBER = r"\d{1,12}(?:\.\d+)?"
_PART = rf"({_NUMBER})\s*({'|'.join(sorted(_UNITS, key=len, reverse=True))})((?<=[a-z]{{2}})s)?\s*"
# Slurm reads 10:30 as minutes and seconds, and most people as hours and minutes, so neither form takes it.
_DAYS_FIRST = r"(\d{1,5})-(\d{1,5})(?::([0-5]?\d)(?::([0-5]?\d))?)?"
_HOURS_FIRST = r"()(\d{1,5}):([0-5]\d):([0-5]\d)"
_BARE_NUMBER = (
    "warning: a time limit of %(number)s means seconds here, and minutes to Slurm; "
    "write %(number)ss or %(number)sm"
)


def read_duration(text: str) -> float:
    """The seconds in a text: a bare number, one with units, or Slurm's H:M:S, D-H, D-H:M and D-H:M:S.

    >>> [read_duration(text) for text in ("90s", "1h30m", "2 days", "1-12", "1-00:00:05")]
    [90.0, 5400.0, 172800.0, 129600.0, 86405.0]
    """
    plain = text.strip().lower()
    if re.fullmatch(_NUMBER, plain):
        if float(plain):
            _log.warning(_BARE_NUMBER, {"number": plain})
        return float(plain)
    if clock := re.fullmatch(_DAYS_FIRST, plain) or re.fullmatch(_HOURS_FIRST, plain):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return float(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
    if re.fullmatch(f"(?:{_PART})+", plain):
        return sum(float(number) * _UNITS[unit] for number, unit, _ in re.findall(_PART, plain))
    raise InputError(
        f"cannot read the time limit {text!r}. Write it as 90s, 30m, 1h30m, 2d, 11:50:00 or 1-12."
    )


def spoken(seconds: float) -> str:
    """So many seconds as a rough length of time, in words.

    >>> [spoken(seconds) for seconds in (0.26, 45, 4000, 1e9, 1e20)]
    ['0.3 s', '45 s', '67 min', '32 years', '3.2e+12 years']
    """
    units = (("years", YEAR), ("days", 86400), ("h", 3600), ("min", 60))
    unit, size = next(((unit, size) for unit, size in units if seconds >= 2 * size), ("s", 1))
    count = seconds / size
    digits = ".1f" if count < 9.95 else ",.0f" if count < 1e6 else ".1e"
    return f"{count:{digits}} {unit}"
