"""The conditions that a query puts on codes."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ..core.errors import InputError
from ..core.record import Record
from .shape import Shape

_LEAST = {"n": 1, "k": 0, "degree": 0, "min_distance": 0, "max_frame": 1, "max_states": 1}
_RATIO = re.compile(r"\d{1,99}/0*[1-9]\d{0,99}|\d{1,99}\.?\d{0,99}|\.\d{1,99}")


@dataclass(frozen=True, kw_only=True)
class Filters:
    """The conditions that a code must meet to be in a query's answer. One left as None passes every code.

    Attributes:
        n: The qubits in a frame.
        k: The dimension of the classical code. Only GF(4)-linear codes have one.
        degree: At most this `degree`, which counts over GF(4) for a linear code and over GF(2) for Pauli
            generators. `max_states` measures both alike.
        ebits: The ebits for each n qubits: a whole number, or a half such as "1/2" or 0.5.
        min_rate: At least this rate, compared exactly.
        max_entanglement: At most this many ebits per qubit, compared exactly.
        min_distance: A distance that is proved to reach this.
        max_frame: A least frame of at most this many qubits.
        finite_depth: Only codes with a finite-depth encoder.
        max_states: At most this many states, of which a code has 2^`state_bits`.
        css: Only CSS codes.
        alphabet: "gf4" passes the codes that are written as a GF(4) matrix. "pauli" passes all additive
            codes, linear ones included, and a best code is then `optimal` only if proved among them all.

    >>> Filters(min_rate="0.66", max_entanglement=1 / 3).max_entanglement
    Fraction(1, 3)
    """

    n: int | None = None
    k: int | None = None
    degree: int | None = None
    ebits: int | Fraction | float | str | None = None
    min_rate: Fraction | float | str | None = None
    max_entanglement: Fraction | float | str | None = None
    min_distance: int | None = None
    max_frame: int | None = None
    finite_depth: bool = False
    max_states: int | None = None
    css: bool = False
    alphabet: Literal["gf4", "pauli"] | None = None

    def __post_init__(self) -> None:
        for name, least in _LEAST.items():
            value = getattr(self, name)
            if value is None:
                continue
            if not hasattr(value, "__index__") or value < least:
                raise InputError(f"the filter {name} is {value!r}; give a whole number, {least} or more")
            object.__setattr__(self, name, int(value))
        for name in ("finite_depth", "css"):
            if (value := getattr(self, name)) not in (True, False, None):
                raise InputError(f"the filter {name} is {value!r}; give True or False")
            object.__setattr__(self, name, bool(value))
        if self.alphabet not in ("gf4", "pauli", None):
            raise InputError(f'the filter alphabet is {self.alphabet!r}; give "gf4" or "pauli"')
        if self.ebits is not None:
            object.__setattr__(self, "ebits", _ebits(self.ebits))
        for name in ("min_rate", "max_entanglement"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, _ratio(name, value))


def conditions(filters: Filters) -> dict[str, object]:
    """The conditions that are set in `filters`, by name."""
    return {name: value for name, value in vars(filters).items() if value is not None and value is not False}


def admits(filters: Filters, shape: Shape) -> bool:
    """Whether codes of `shape` can pass `filters`.

    The conditions on distance, frame, depth and CSS vary within a shape, and are left to the database.
    """
    return (
        filters.n in (None, shape.n)
        and filters.k in (None, shape.k)
        and filters.ebits in (None, shape.ebits)
        and (filters.degree is None or shape.degree <= filters.degree)
        and (filters.max_states is None or 2**shape.state_bits <= filters.max_states)
        and (filters.alphabet != "gf4" or shape.k is not None)
        and (filters.min_rate is None or shape.rate >= Fraction(filters.min_rate))
        and (filters.max_entanglement is None or shape.entanglement <= Fraction(filters.max_entanglement))
    )


def passes(filters: Filters, record: Record) -> bool:
    """Whether a code passes `filters`, as it would in a catalog's query."""
    distance = record.distance_bounds[0] if record.distance_bounds else record.distance or 0
    return (
        admits(filters, Shape.of(record))
        and distance >= (filters.min_distance or 0)
        and record.least.frame <= (filters.max_frame or record.least.frame)
        and bool(record.finite_depth or not filters.finite_depth)
        and bool(record.css or not filters.css)
    )


def _ebits(value: object) -> int | Fraction:
    """The filter `ebits` as an exact whole number or half. Any other value is refused."""
    count = _fraction(int(value) if isinstance(value, bool) else value)
    if count is None or count.denominator > 2:
        raise InputError(
            f"the filter ebits is {value!r}; give a whole number, 0 or more, or a half such as 1/2 or 1.5"
        )
    return int(count) if count.denominator == 1 else count


def _ratio(name: str, value: object) -> Fraction:
    """The filter `name` as an exact fraction from 0 to 1. Any other value is refused."""
    if isinstance(value, float) and 0 <= value <= 1:
        # The float 1 / 3 lies just below a third, which is not what its writer meant.
        return Fraction(value).limit_denominator(10**9)
    ratio = _fraction(value)
    if ratio is None or ratio > 1:
        raise InputError(f"the filter {name} is {value!r}; give a number from 0 to 1, such as 2/3 or 0.66")
    return ratio


def _fraction(value: object) -> Fraction | None:
    """The number, 0 or more, that a value spells as a fraction or a decimal. None if it spells none."""
    text = re.sub(r"\s*/\s*", "/", str(value).strip())
    return Fraction(text) if _RATIO.fullmatch(text) else None
