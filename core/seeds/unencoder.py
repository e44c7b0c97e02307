"""A seed run backward in time, to find the inputs that become a given operator."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from ..algebra.bit_vectors import Span, units
from ..algebra.packing import last_frame
from .seed import Seed, images_of


class SeedInput(NamedTuple):
    """The Pauli operator that enters a seed in frame t, packed: on the memory, and on the other inputs."""

    t: int
    memory: int
    inputs: int


class Unencoder:
    """The inverse of a seed transformation, which maps encoded operators to inputs. Signs are ignored."""

    def __init__(self, seed: Seed) -> None:
        self._memory_bits, self._width = 2 * seed.memory, 2 * seed.frame
        self._inverse = Span(images_of(seed.integers), units(len(seed.integers)))

    def trace(self, sent: int, start: int = 0) -> Iterator[SeedInput]:
        """Yield the inputs that the seed turns into the packed operator `sent`, from its last frame backward.

        The operator begins in frame `start`. Before that frame the inputs go on until the memory is I, which
        may never happen.
        """
        memory = 0
        for t in count(last_frame(sent, self._width), -1):
            if t < 0 and not memory:
                return
            frame = sent >> t * self._width & (1 << self._width) - 1 if t >= 0 else 0
            before = self._inverse.image(memory | frame << self._memory_bits)
            inputs, memory = divmod(before, 1 << self._memory_bits)
            yield SeedInput(start + t, memory, inputs)
