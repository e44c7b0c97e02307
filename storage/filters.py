"""The conditions that a query puts on codes."""

import re
from dataclasses import dataclass
from fractions import Fraction

from ..core.errors import InputError
from .tables.rows import Shape

_LEAST = {"n": 1, "k": 0, "degree": 0, "ebits": 0, "min_distance": 0, "max_frame": 1}
_RATIO = re.compile(r"\d{1,99}/0*[1-9]\d{0,99}|\d{1,99}\.?\d{0,99}|\.\d{1,99}")


@dataclass(frozen=True, kw_only=True)
class Filters:
    """Which codes a query is about. A condition left as None passes every code.

    `degree` means at most, `ebits` counts them for each n qubits, and `max_frame` bounds the least frame.
    `min_distance` passes only codes that are proved to reach it. Rates are compared exactly.
    `finite_depth` passes only codes with a finite-depth encoder.

    >>> Filters(min_rate="0.66", max_entanglement=1 / 3).max_entanglement
    Fraction(1, 3)
    """

    n: int | None = None
    k: int | None = None
    degree: int | None = None
    ebits: int | None = None
    min_rate: Fraction | float | str | None = None
    max_entanglement: Fraction | float | str | None = None
    min_distance: int | None = None
    max_frame: int | None = None
    finite_depth: bool = False

    def __post_init__(self) -> None:
        for name, least in _LEAST.items():
            value = getattr(self, name)
            if value is None:
                continue
            if not hasattr(value, "__index__") or value < least:
                raise InputError(f"the filter {name} is {value!r}; give a whole number, {least} or more")
            object.__setattr__(self, name, int(value))
        if self.finite_depth not in (True, False, None):
            raise InputError(f"the filter finite_depth is {self.finite_depth!r}; give True or False")
        object.__setattr__(self, "finite_depth", bool(self.finite_depth))
        for name in ("min_rate", "max_entanglement"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, _ratio(name, value))


def conditions(filters: Filters) -> dict[str, object]:
    """The conditions that are set, by name."""
    return {name: value for name, value in vars(filters).items() if value is not None and value is not False}


def admits(filters: Filters, shape: Shape) -> bool:
    """Whether codes of this shape can pass. Distance, frame and depth are left to the database."""
    return (
        filters.n in (None, shape.n)
        and filters.k in (None, shape.k)
        and filters.ebits in (None, shape.ebits)
        and (filters.degree is None or shape.degree <= filters.degree)
        and (filters.min_rate is None or shape.rate >= Fraction(filters.min_rate))
        and (filters.max_entanglement is None or shape.entanglement <= Fraction(filters.max_entanglement))
    )


def _ratio(name: str, value: object) -> Fraction:
    if isinstance(value, float) and 0 <= value <= 1:
        # The float 1 / 3 lies just below a third, which is not what its writer meant.
        return Fraction(value).limit_denominator(10**9)
    text = re.sub(r"\s*/\s*", "/", str(value).strip())
    if not _RATIO.fullmatch(text) or Fraction(text) > 1:
        raise InputError(f"the filter {name} is {value!r}; give a number from 0 to 1, such as 2/3 or 0.66")
    return Fraction(text)
