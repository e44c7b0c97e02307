"""Which of a space's codes a search looks at: all of them, a random sample, or those on a climb."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from .walk.parts import Draws


class Strategy(ABC):
    """A way to go through a space.

    Attributes:
        is_complete: Whether it meets every code, so that a finished run can claim the whole space.
    """

    is_complete: ClassVar[bool] = False

    @property
    @abstractmethod
    def words(self) -> list[str]:
        """What the strategy adds to a family's label."""

    @property
    def draws(self) -> Draws | None:
        """The random codes that the space is asked for, if it is not asked for all."""
        return None


@dataclass(frozen=True)
class Exhaustive(Strategy):
    is_complete = True

    @property
    def words(self) -> list[str]:
        return []


@dataclass(frozen=True)
class Sample(Strategy):
    size: int
    seed: int

    @property
    def words(self) -> list[str]:
        return [f"sample={self.size}"]

    @property
    def draws(self) -> Draws:
        return Draws(range(self.size), self.seed)


@dataclass(frozen=True)
class Explore(Strategy):
    """Rounds of climbing, each a shard. Their number is no part of the label, since a run can get more."""

    seed: int

    @property
    def words(self) -> list[str]:
        return ["exploration", *[f"seed={self.seed}"] * (self.seed != 0)]
