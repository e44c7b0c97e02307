"""What to tell a user whose search would take too long, or cannot be made at all."""

from dataclasses import fields, replace

from ...core.errors import InputError
from ..exploration.limits import past_limits
from ..family import Family, space_of
from ..jobs.job import Advice
from ..walk.parts import Draws

# About a minute of one core.
ADVISED_ROUNDS = 50


def advice(family: Family, flags: str = "") -> Advice:
    """Advice on how to get a result for the family sooner. `flags` are appended to any command in it."""
    if family.job != "search":
        return Advice("Lower `explore`.")
    space = space_of(family)
    if family.explore:
        return Advice("Lower the degree." if past_limits(space) else "Lower `explore`.")
    try:
        explored = replace(family, sample=None, explore=ADVISED_ROUNDS)
    except InputError:
        explored = None
    if explored and not past_limits(space):
        command = search_command(explored) + flags
        return Advice(f"For good codes in about a minute, with no proof, explore it: `{command}`", True)
    if space.past_limits(Draws(range(1), 0)):
        return Advice("Choose a smaller family.")
    if family.sample:
        return Advice("Lower `sample`.")
    return Advice("Set `sample` (--sample 1000000) to draw from it at random.")


def search_command(family: Family) -> str:
    """The command that searches just this family.

    >>> search_command(Family(n=8, k=5, degree=4, ebits=1, finite_depth=True))
    'eaqcc search --n 8 --k 5 --degree 4 --ebits 1 --finite-depth'
    """
    words = ["eaqcc search"]
    for field in fields(family):
        # The other keys imply the alphabet.
        if field.name != "alphabet" and (value := getattr(family, field.name)) != field.default:
            words.append(f"--{field.name.replace('_', '-')}" + ("" if value is True else f" {value}"))
    return " ".join(words)
