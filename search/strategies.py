"""Which of a space's codes a search looks at: all of them, or a random sample."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from .spaces.parts import Draws


class Strategy(ABC):
    """A way to go through a space.

    Attributes:
        is_complete: Whether it meets every code, so that a finished run can claim the whole space.
        remedy: What to tell a user whose search would take too long.
    """

    is_complete: ClassVar[bool] = False
    remedy: ClassVar[str]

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
    remedy = "Set `sample` (--sample 1000000) to draw from it at random."

    @property
    def words(self) -> list[str]:
        return []


@dataclass(frozen=True)
class Sample(Strategy):
    remedy = "Lower `sample`."

    size: int
    seed: int

    @property
    def words(self) -> list[str]:
        return [f"sample={self.size}"]

    @property
    def draws(self) -> Draws:
        return Draws(range(self.size), self.seed)
