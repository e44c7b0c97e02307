"""A family of codes, and what a search of it keeps."""

from dataclasses import asdict, dataclass
from math import comb
from typing import Literal, get_args

from ..core.errors import InputError
from ..core.record import DEFAULT_MAX_FRAME, Rank

# The kernels hold a frame of n symbols, or a product of two entries, in one 64-bit word.
MAX_N = 30
MAX_DEGREE = 15
# Naming a code's class tries every set of min(k, n - k) columns, in every order and scaling.
MAX_ROWS = 5
MAX_MINORS = 5000
MAX_PAULI_BITS = 256

_RANGES = {
    "n": (1, MAX_N),
    "k": (1, MAX_N - 1),
    "degree": (0, MAX_DEGREE),
    "generators": (1, 2 * MAX_N - 1),
    "memory": (0, MAX_DEGREE),
    "ebits": (0, MAX_N),
    "top": (1, 10**4),
    "max_frame": (1, 10**9),
    "min_distance": (1, 10**3),
    "sample": (1, 10**15),
    "seed": (0, 2**63 - 1),
}
SHAPE_KEYS = {"gf4": ("k", "degree"), "pauli": ("generators", "memory")}
CHOICES = {"alphabet": ("gf4", "pauli"), "keep": ("best", "all", "counts"), "rank": get_args(Rank)}
SWITCHES = ("fit_only", "finite_depth")


@dataclass(frozen=True, kw_only=True)
class Family:
    """Everything that determines a run's result.

    A GF(4) family is named by `n`, `k` and `degree` (at most), and a Pauli family by `n`, `generators`
    and `memory` (at most). With `sample`, that many codes are drawn from `seed`. A search keeps the
    `top` codes by free distance and, with `rank` = "distance", the `top` by distance as well. A census keeps
    "all" codes, or only the study's "counts".

    >>> Family(n=3, k=2, degree=4, ebits=1).label
    'n=3 k=2 degree≤4 ebits=1'
    """

    alphabet: Literal["gf4", "pauli"] = "gf4"
    n: int
    k: int | None = None
    degree: int | None = None
    generators: int | None = None
    memory: int | None = None
    ebits: int | None = None
    keep: Literal["best", "all", "counts"] = "best"
    top: int = 10
    max_frame: int = DEFAULT_MAX_FRAME
    fit_only: bool = False
    min_distance: int | None = None
    sample: int | None = None
    seed: int = 0
    rank: Rank = "distance"
    finite_depth: bool = False

    def __post_init__(self) -> None:
        self._check_values()
        self._check_sizes()

    @property
    def rows(self) -> int:
        """Check rows of a GF(4) family, or generators of a Pauli one."""
        return self.generators or self.n - (self.k or 0)

    @property
    def may_be_degenerate(self) -> bool:
        """Whether some codes have ancillas. Without them no stabilizer goes undetected."""
        if self.alphabet == "pauli":
            return self.ebits is None or 2 * self.ebits < self.rows
        return (max(0, 2 * self.rows - self.n + 1) if self.ebits is None else self.ebits) < self.rows

    @property
    def rankings(self) -> tuple[Rank, ...]:
        """The orders in which the top codes are kept. Where the two are the same, one is enough."""
        if self.keep == "best" and self.rank == "distance" and self.may_be_degenerate:
            return "free_distance", "distance"
        return ("free_distance",)

    @property
    def counts_code_by_code(self) -> bool:
        """Whether a census of counts must test each code, for a condition that Ω does not settle."""
        return self.min_distance is not None or (self.finite_depth and self.alphabet == "pauli")

    @property
    def label(self) -> str:
        if self.alphabet == "gf4":
            words = [f"n={self.n} k={self.k} degree≤{self.degree}"]
        else:
            words = [f"pauli n={self.n} generators={self.generators} memory≤{self.memory}"]
        words += [f"ebits={self.ebits}"] * (self.ebits is not None)
        words += [f"frame≤{self.max_frame}"] * self.fit_only
        words += ["finite depth"] * ("finite_depth" in self.identity())
        words += [f"free distance≥{self.min_distance}"] * (self.min_distance is not None)
        words += [f"sample={self.sample}"] * (self.sample is not None)
        words += {"best": [], "all": ["census"], "counts": ["census (counts)"]}[self.keep]
        if self.keep == "best" and self.rank == "free_distance" and self.may_be_degenerate:
            words.append("by free distance")
        return " ".join(words)

    def identity(self) -> dict[str, int | str | bool]:
        """The fields that bear on the result: a census has no `top`, and an exhaustive search no `seed`.

        `rank` is there only if it adds the top by distance, and `finite_depth` only if it leaves codes out.
        """
        idle = {
            "top": self.keep != "best",
            "seed": self.sample is None,
            "rank": "distance" not in self.rankings,
            "finite_depth": not self.finite_depth or self.ebits == 0,
        }
        return {key: value for key, value in asdict(self).items() if value is not None and not idle.get(key)}

    def _check_values(self) -> None:
        for key, choices in CHOICES.items():
            if (value := getattr(self, key)) not in choices:
                listed = ", ".join(f'"{choice}"' for choice in choices[:-1])
                raise InputError(f'{key} is {value!r}; use {listed} or "{choices[-1]}"')
        for key in SWITCHES:
            if not isinstance(value := getattr(self, key), bool):
                raise InputError(f"{key} is {value!r}; use true or false")
        for key, (low, high) in _RANGES.items():
            value = getattr(self, key)
            optional = value is None and getattr(Family, key, 0) is None
            if not optional and (type(value) is not int or not low <= value <= high):
                raise InputError(f"{key} is {value!r}; use a whole number from {low} to {high}")
        for alphabet, keys in SHAPE_KEYS.items():
            for key in keys:
                if alphabet == self.alphabet and getattr(self, key) is None:
                    raise InputError(f"{key} is missing; a {alphabet} family needs n, {' and '.join(keys)}")
                if alphabet != self.alphabet and getattr(self, key) is not None:
                    raise InputError(
                        f'{key} belongs to alphabet = "{alphabet}"; remove it, or set the alphabet'
                    )

    def _check_sizes(self) -> None:
        n, rows = self.n, self.rows
        if self.alphabet == "gf4":
            if rows < 1:
                raise InputError(f"k is {self.k}, which leaves no check row; use k below n = {n}")
            side = lesser_rows(self)
            if side > MAX_ROWS or comb(n, side) > MAX_MINORS:
                raise InputError(
                    f"n = {n} with k = {self.k} is past the search's limit; the lesser of k and n - k may be "
                    f"at most {MAX_ROWS}, and n choose k at most {MAX_MINORS}"
                )
            fewest, most = max(0, 2 * rows - n + 1), rows
        else:
            if rows >= 2 * n:
                raise InputError(f"generators is {rows}, which leaves no information; use fewer than {2 * n}")
            if rows * ((self.memory or 0) + 1) > MAX_PAULI_BITS:
                raise InputError(
                    f"{rows} generators of memory {self.memory} are past the search's limit; "
                    f"generators × (memory + 1) may be at most {MAX_PAULI_BITS}"
                )
            fewest, most = max(0, rows - n + 1), rows // 2
        if self.ebits is not None and not fewest <= self.ebits <= most:
            choices = f"from {fewest} to {most}" if fewest <= most else "left out"
            raise InputError(
                f"ebits is {self.ebits}; for a positive rate in this family it must be {choices}"
            )
        if self.fit_only and self.max_frame < n:
            raise InputError(f"max_frame is {self.max_frame}, so no code fits; use at least n = {n}")


def lesser_rows(family: Family) -> int:
    """The rows of a GF(4) family's check or generator matrix, whichever has fewer."""
    return min(family.rows, family.n - family.rows)
