"""The description of one search: a space of codes, how to go through it, and which codes to keep."""

from contextlib import suppress
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import get_args

from ..core.block import WORD_QUBITS
from ..core.claim import Claim
from ..core.errors import InputError
from ..core.record import DEFAULT_MAX_FRAME, Rank
from .selection.wanted import Keep, Wanted
from .space_keys import alphabets, kind_of, shape_keys
from .spaces.space import Space
from .walk.parts import Draws, counts_code_by_code

# The kernels hold a frame of n symbols in one 64-bit word.
MAX_N = 30

_RANGES = {
    "n": (1, MAX_N),
    "k": (1, MAX_N - 1),
    "degree": (0, 10**3),
    "generators": (1, 2 * MAX_N - 1),
    "memory": (0, 15),
    "top": (1, 10**4),
    "max_frame": (1, 10**9),
    "min_distance": (1, 10**3),
    "sample": (1, 10**15),
    "explore": (1, 10**7),
    "seed": (0, 2**63 - 1),
}
SWITCHES = ("fit_only", "finite_depth", "css", "blocks")
# Each switch that makes a family a search for findings, with the other keys that such a family takes.
JOB_KEYS = {"blocks": ("n", "explore", "seed")}


def choices() -> dict[str, tuple[str, ...]]:
    """The config keys whose value must be one of a few words, each with the words that it allows."""
    return {"alphabet": alphabets(), "keep": get_args(Keep), "rank": get_args(Rank)}


@dataclass(frozen=True, kw_only=True)
class Family:
    """A set of codes to search, with the way to search it and the codes to keep.

    A family holds all the codes of one kind on `n` qubits, up to a degree or a memory. Give `k` and `degree`
    for GF(4)-linear codes, `generators` and `degree` for additive codes, and `css` too for CSS codes. The
    fields are the keys of a config, and they alone determine a run's result. A value that is out of range, or
    that contradicts another, raises InputError.

    >>> Family(n=3, k=2, degree=4, ebits=1).label
    'n=3 k=2 degree≤4 ebits=1'
    >>> Family(n=4, generators=2, degree=3, css=True, sample=1000).label
    'CSS n=4 generators=2 degree≤3 sample=1000'

    Attributes:
        alphabet: "gf4" for GF(4)-linear codes, or "pauli" for general generators, which `generators` implies.
        n: The qubits in a frame.
        k: For GF(4) codes, the classical dimension.
        degree: The greatest degree: over GF(4) for GF(4) codes, and over GF(2) for Pauli generators.
        generators: For Pauli generators, their number.
        memory: For Pauli generators, in place of `degree`: all matrices of at most this memory, as given.
        ebits: Only codes with this many ebits for each n qubits. Pauli generators can need a half.
        keep: "best" keeps the top codes, "all" every code, and "counts" only the study's counts.
        top: How many codes "best" keeps, for each ebit count and ranking.
        max_frame: The cap on the paper's procedure, in qubits.
        fit_only: Only codes whose least frame is within `max_frame`.
        min_distance: Only codes of at least this free distance.
        sample: Draw this many codes at random, in place of an exhaustive search.
        explore: Climb towards good codes for this many rounds, in place of an exhaustive search.
        seed: The seed of the random choices in a sample or an exploration.
        rank: "distance" keeps a top by distance beside the top by free distance; "free_distance" does not.
        finite_depth: Only codes with a finite-depth encoder.
        css: For Pauli generators with a `degree`, only CSS codes. Their X and Z generators may
            share `generators` and `degree` in any way.
        blocks: Explore the block codes on `n` qubits, with any number of information qubits and ebits. The
            only other keys are then `explore` and `seed`.
    """

    alphabet: str = "gf4"
    n: int
    k: int | None = None
    degree: int | None = None
    generators: int | None = None
    memory: int | None = None
    ebits: int | Fraction | None = None
    keep: Keep = "best"
    top: int = 10
    max_frame: int = DEFAULT_MAX_FRAME
    fit_only: bool = False
    min_distance: int | None = None
    sample: int | None = None
    explore: int | None = None
    seed: int = 0
    rank: Rank = "distance"
    finite_depth: bool = False
    css: bool = False
    blocks: bool = False

    def __post_init__(self) -> None:
        self._check_values()
        if self.job != "search":
            self._check_job()
            return
        if self.alphabet == "gf4" and self.generators is not None and self.k is None:
            object.__setattr__(self, "alphabet", "pauli")
        self._check_ebits(space := space_of(self))
        if self.keep == "counts" and not space.can_count:
            raise InputError(
                'keep is "counts", which this family does not offer; use "all", or give `memory`'
            )
        if self.explore:
            self._check_exploration(space)
        if self.fit_only and self.max_frame < self.n:
            raise InputError(f"max_frame is {self.max_frame}, so no code fits; use at least n = {self.n}")

    @property
    def rows(self) -> int:
        """The number of check rows of a GF(4) family, or of generators of a Pauli family."""
        return self.generators or self.n - (self.k or 0)

    @property
    def may_be_degenerate(self) -> bool:
        """Whether some codes of the family have ancillas, which a code needs in order to be degenerate."""
        return space_of(self).may_have_ancillas(self.ebits)

    @property
    def rankings(self) -> tuple[Rank, ...]:
        """The rankings by which the top codes are kept: "distance" is left out where it cannot differ."""
        if self.keep == "best" and self.rank == "distance" and self.may_be_degenerate:
            return "free_distance", "distance"
        return ("free_distance",)

    @property
    def counts_code_by_code(self) -> bool:
        """Whether a census of counts must test every code, because Ω does not settle some condition."""
        return counts_code_by_code(wanted_of(self), space_of(self).omega_settles_depth())

    @property
    def job(self) -> str:
        """The `job` of the family's run: "search" for convolutional codes, or else the switch that is on."""
        return next((switch for switch in JOB_KEYS if getattr(self, switch)), "search")

    @property
    def label(self) -> str:
        """A description of the family in a few words, by which tables name its run."""
        if self.blocks:
            return f"block codes N={self.n}" + f" seed={self.seed}" * (self.seed != 0)
        words = [space_of(self).label]
        words += [f"ebits={self.ebits}"] * (self.ebits is not None)
        words += [f"frame≤{self.max_frame}"] * self.fit_only
        words += ["finite depth"] * ("finite_depth" in self.identity())
        words += [f"free distance≥{self.min_distance}"] * (self.min_distance is not None)
        words += [f"sample={self.sample}"] * (self.sample is not None)
        # The number of rounds is no part of the label, because a run can be given more of them.
        if self.explore:
            words += ["exploration", *[f"seed={self.seed}"] * (self.seed != 0)]
        words += {"best": [], "all": ["census"], "counts": ["census (counts)"]}[self.keep]
        if self.keep == "best" and self.rank == "free_distance" and self.may_be_degenerate:
            words.append("by free distance")
        return " ".join(words)

    def identity(self) -> dict[str, int | str | bool]:
        """The keys and values that affect the result, from which the id of the family's run is made.

        A census has no `top`, and an exhaustive search has no `seed`. `rank` is included only if it adds the
        top by distance, and `finite_depth` only if it leaves codes out.
        """
        if self.job != "search":
            return {key: getattr(self, key) for key in (self.job, *JOB_KEYS[self.job])}
        idle = {
            "top": self.keep != "best",
            "seed": is_exhaustive(self),
            "rank": "distance" not in self.rankings,
            "finite_depth": not self.finite_depth or self.ebits == 0,
            "css": not self.css,
            **dict.fromkeys(JOB_KEYS, True),
        }
        return {
            key: str(value) if isinstance(value, Fraction) else value
            for key, value in asdict(self).items()
            if value is not None and not idle.get(key)
        }

    def _check_values(self) -> None:
        """Raise InputError if a field has the wrong type or is out of range."""
        for key, words in choices().items():
            if (value := getattr(self, key)) not in words:
                listed = ", ".join(f'"{word}"' for word in words[:-1])
                raise InputError(f'{key} is {value!r}; use {listed} or "{words[-1]}"')
        for key in SWITCHES:
            if not isinstance(value := getattr(self, key), bool):
                raise InputError(f"{key} is {value!r}; use true or false")
        for key, (low, high) in (_RANGES | ({"n": (1, WORD_QUBITS)} if self.blocks else {})).items():
            value = getattr(self, key)
            optional = value is None and getattr(Family, key, 0) is None
            if not optional and (type(value) is not int or not low <= value <= high):
                raise InputError(f"{key} is {value!r}; use a whole number from {low} to {high}")
        if self.generators is not None and self.generators >= 2 * self.n:
            raise InputError(
                f"generators is {self.generators}, which leaves no information; use fewer than {2 * self.n}"
            )

    def _check_job(self) -> None:
        """Raise InputError unless the keys are those of the family's search for findings."""
        keys = JOB_KEYS[self.job]
        for key, value in vars(self).items():
            if key not in (self.job, *keys) and value != getattr(Family, key):
                raise InputError(f"{key} is {value}, but {self.job} takes only {', '.join(keys)}; drop it")
        if not self.explore:
            raise InputError(f"{self.job} needs a number of rounds; add explore, as in --explore 10")

    def _check_exploration(self, space: Space) -> None:
        """Raise InputError if `explore` cannot be combined with the family's other keys."""
        if self.sample:
            raise InputError(f"explore is {self.explore}, but sample is also set; drop one")
        if self.keep != "best":
            raise InputError(f'explore looks only for the best codes, but keep is "{self.keep}"; drop one')
        if not space.can_explore:
            raise InputError("explore needs a bound on the degree; give `degree` in place of `memory`")

    def _check_ebits(self, space: Space) -> None:
        """Refuse an ebit count that no code has. Store a whole count as an int, and a half as a Fraction."""
        if self.ebits is None:
            return
        counts, ebits = space.ebit_counts, None
        with suppress(ValueError, ZeroDivisionError):
            ebits = Fraction(str(self.ebits))
        if self.css and ebits and ebits.denominator == 2:
            raise InputError(
                f"ebits is {ebits}, but no CSS code uses half an ebit; use a whole number, or drop css"
            )
        if ebits is None or ebits not in counts:
            steps = "a multiple of 1/2" if any(count % 1 for count in counts) else "a whole number"
            raise InputError(
                f"ebits is {self.ebits}; for a positive rate in this family it must be {steps} "
                f"from {counts[0]} to {counts[-1]}"
            )
        if ebits % 1 and self.finite_depth:
            raise InputError(f"ebits is {ebits}, but a finite-depth encoder needs a whole number; drop one")
        object.__setattr__(self, "ebits", ebits if ebits % 1 else int(ebits))


def space_of(family: Family) -> Space:
    """The space of codes that the family searches."""
    values = {key: getattr(family, key) for key in shape_keys()}
    given = {key: value for key, value in values.items() if value is not None and value is not False}
    return kind_of(family.alphabet, given)(family.n, **given)


def is_exhaustive(family: Family) -> bool:
    """Whether the family's search covers every code of its space, being neither a sample nor explored."""
    return not (family.sample or family.explore)


def draws_of(family: Family) -> Draws | None:
    """The random draws of a sampled family, or None if the family is not sampled."""
    return Draws(range(family.sample), family.seed) if family.sample else None


def wanted_of(family: Family) -> Wanted:
    """The family's conditions on a code, and what it keeps of the codes that meet them."""
    return Wanted(**{name: getattr(family, name) for name in Wanted.__dataclass_fields__})


def claim_of(family: Family) -> Claim | None:
    """The set of codes that a finished run of the family covers, or None if it is sampled or explored."""
    if not is_exhaustive(family):
        return None
    space, both = space_of(family), family.keep == "all" or "distance" in family.rankings
    ranks: tuple[Rank, ...] = ("distance", "free_distance") if both else ("free_distance",)
    return Claim(
        among=space.among,
        n=space.n,
        generators=space.generator_count,
        state_bits=space.state_bits,
        ebits=None if family.ebits is None else Fraction(family.ebits),
        max_frame=family.max_frame if family.fit_only else None,
        finite_depth="finite_depth" in family.identity(),
        min_free_distance=family.min_distance or 0,
        ranks=() if family.keep == "counts" else ranks,
        top=family.top if family.keep == "best" else None,
    )
