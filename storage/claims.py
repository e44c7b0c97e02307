"""A run's claim (the statement of which codes it covers) as JSON, and the claims of older runs."""

import json
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ..core.claim import Claim
from ..core.record import Rank

_RANKS: tuple[Rank, ...] = ("distance", "free_distance")


def _is_count(value: object) -> bool:
    return type(value) is int and value >= 0


def _is_switch(value: object) -> bool:
    return type(value) is bool


def _is_limit(value: object) -> bool:
    return value is None or (type(value) is int and value > 0)


_Tests = Mapping[str, Callable[[Any], bool]]

_CLAIM_FIELDS: _Tests = {
    "among": lambda value: type(value) is str,
    **dict.fromkeys(("n", "generators", "state_bits", "min_free_distance"), _is_count),
    "ebits": lambda value: value is None or (type(value) is str and value.removesuffix("/2").isdecimal()),
    **dict.fromkeys(("max_frame", "top"), _is_limit),
    "finite_depth": _is_switch,
    "ranks": lambda value: type(value) is list and all(rank in _RANKS for rank in value),
}

# The config keys of an exhaustive run in schemas 1 and 2. Never add to them: a search states its own claim.
_RELEASED_KEYS: _Tests = {
    "alphabet": lambda value: value in ("gf4", "pauli"),
    **dict.fromkeys(("n", "k", "degree", "generators", "memory", "ebits", "min_distance", "seed"), _is_count),
    **dict.fromkeys(("max_frame", "top"), _is_limit),
    **dict.fromkeys(("fit_only", "finite_depth"), _is_switch),
    "keep": lambda value: value in ("best", "all", "counts"),
    "rank": lambda value: value in _RANKS,
}


def claim_to_json(claim: Claim) -> dict[str, Any]:
    """The claim's fields as JSON values, with the ebits as text such as "1/2"."""
    ebits = None if claim.ebits is None else str(claim.ebits)
    return vars(claim) | {"ebits": ebits, "ranks": list(claim.ranks)}


def claim_from_json(values: object) -> Claim | None:
    """The claim that `claim_to_json` wrote, or None if a field is missing, unknown or of another type."""
    if not (isinstance(values, dict) and len(values) == len(_CLAIM_FIELDS) and _pass(values, _CLAIM_FIELDS)):
        return None
    ebits = values["ebits"] and Fraction(values["ebits"])
    typed: dict[str, Any] = {"ebits": ebits, "ranks": tuple(values["ranks"])}
    return Claim(**values | typed)


@lru_cache(maxsize=8192)
def read_claim(text: str | None) -> Claim | None:
    """The claim that a catalog stores as `text`, or None if there is none that this release can read."""
    try:
        return claim_from_json(json.loads(text or "null"))
    except ValueError:
        return None


def released_claim(config: Mapping[str, Any]) -> Claim | None:
    """The claim of a run with this config, for runs from the releases that stored no claims.

    It is None for a sample, and for a config that those releases could not have written. The migration to
    schema 3 calls this function, so its results must never change.
    """
    if not _pass(config, _RELEASED_KEYS):
        return None
    sizes = config.keys() & {"n", "k", "degree", "generators", "memory"}
    if sizes == {"n", "k", "degree"}:
        among, generators, state_bits = "gf4", 2 * (config["n"] - config["k"]), 2 * config["degree"]
    elif sizes == {"n", "generators", "memory"}:
        # No row of a minimal basic matrix has more memory than the code has degree.
        among, generators, state_bits = "pauli", config["generators"], config["memory"]
    else:
        return None
    keep = config.get("keep", "best")
    if config.get("alphabet", among) != among or generators < 1 or (keep == "best" and not config.get("top")):
        return None
    ranks = _RANKS if keep == "all" or config.get("rank") == "distance" else _RANKS[1:]
    return Claim(
        among=among,
        n=config["n"],
        generators=generators,
        state_bits=state_bits,
        ebits=Fraction(config["ebits"]) if "ebits" in config else None,
        max_frame=config.get("max_frame", 64) if config.get("fit_only") else None,
        finite_depth=config.get("finite_depth", False),
        min_free_distance=config.get("min_distance", 0),
        ranks=() if keep == "counts" else ranks,
        top=config["top"] if keep == "best" else None,
    )


def _pass(values: Mapping[str, Any], tests: _Tests) -> bool:
    """Whether every entry of `values` has a test of its name in `tests`, and passes that test."""
    return all(name in tests and tests[name](value) for name, value in values.items())
