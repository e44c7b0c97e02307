"""Batches of codes, for a census that only counts them."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...core.code import Code
from ...core.kernels.words import Ints
from ...core.record import Standing
from ..selection.selection import Selection
from ..selection.wanted import Wanted

# The most integers that the arrays of one batch hold.
BATCH_INTEGERS = 1 << 19
# The number of codes in a batch that Python lists, without a kernel.
SLOW_BATCH = 1024


@dataclass(frozen=True)
class Batch:
    """Many codes, numbered from 0, with what a census needs of each before it builds the code itself.

    `omegas` has a key for each code's Ω: in all of a family's batches, equal keys mean equal Ω. `sizes`
    orders the codes by length and then by weight. `code` builds the code of a given number.
    """

    omegas: Sequence[Hashable]
    sizes: Ints
    code: Callable[[int], Code]


def new_lists(shape: tuple[int, int], rows: int) -> tuple[Ints, Ints, Ints]:
    """Empty arrays in which a kernel can list matrices of a shape, their Gram matrices, and their sizes."""
    pairs = rows * (rows + 1) // 2
    room = BATCH_INTEGERS // (shape[0] * shape[1] + pairs + 1)
    return np.empty((room, *shape), np.int64), np.empty((room, pairs), np.int64), np.empty(room, np.int64)


def from_lists(
    matrices: Ints, products: Ints, sizes: Ints, build: Callable[[list[list[int]]], Code]
) -> Batch:
    """The batch of the matrices that a kernel has listed. `build` makes the code of one matrix."""
    as_bytes = products.view(f"V{products.shape[1] * products.itemsize}").ravel().tolist()
    return Batch(as_bytes, sizes, lambda place: build(matrices[place].tolist()))


def one_by_one(codes: Iterable[Code]) -> Iterator[Batch]:
    """The codes in batches, for codes that are built one at a time and not listed by a kernel."""
    rest = iter(codes)
    while some := list(islice(rest, SLOW_BATCH)):
        yield Batch([str(code.omega) for code in some], np.zeros(len(some), np.int64), some.__getitem__)


class EveryOffer(Selection):
    """A selection that collects every code offered to it in `codes`, repeats included."""

    def __init__(self, wanted: Wanted) -> None:
        super().__init__(wanted)
        self.codes: list[Code] = []

    def offer(self, standing: Standing, build: Callable[[], Code]) -> None:
        self.codes.append(build())
