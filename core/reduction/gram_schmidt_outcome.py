"""A fast run of the paper's Gram-Schmidt procedure, which finds its outcome but not its row operations."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import cbrt
from typing import TYPE_CHECKING

from ..algebra.rational_matrix import Matrix, expand
from .gram_schmidt import gram_schmidt
from .least_expansion import obstruction

if TYPE_CHECKING:
    from .kernels.gram_schmidt import Elements, Flags

# The *reach* of Ω is the sum of its rows' highest powers of D. It bounds the powers in every minor of Ω_l.
# Trying every expansion up to this many rows takes the kernel minutes at worst.
_KERNEL_ROWS = 2048
# Without the kernel, the limit is on the rows cubed times the reach. It allows 256 rows at a reach of 32.
_PLAIN_COST = 1 << 29
# Up to this reach, the kernel's field GF(2^64) holds the minors of Ω_l exactly.
_KERNEL_REACH = 31


@dataclass(frozen=True)
class Convergence:
    """An expansion at which the paper's procedure finishes, and the number of ebits that it finds there."""

    expansion: int
    ebits: int


class PaperProcedure:
    """The paper's Gram-Schmidt procedure, ready to be run on any expansion of one Ω.

    Attributes:
        omega: Ω, before expansion.
        obstruction: What keeps Ω from having a standard form.
        memory: The highest power of D in Ω.
        reach: The sum of the highest powers of D in Ω's rows. It bounds the powers in every minor of Ω_l.
        compiled: Whether the reach is small enough for the compiled kernel.
        limit: The largest expansion that is small enough to try.
    """

    def __init__(self, omega: Matrix) -> None:
        self.omega = omega
        self.obstruction = obstruction(omega)
        powers = [[(j, power) for j, entry in enumerate(row) for power in entry.exponents()] for row in omega]
        highest = [max([0] + [power for _, power in row]) for row in powers]
        self.memory = max(highest)
        # The highest powers of a row's l shifts add up to that of the row, so expansion keeps the reach.
        self.reach = sum(highest)
        self.compiled = self.reach <= _KERNEL_REACH
        rows = _KERNEL_ROWS if self.compiled else int(cbrt(_PLAIN_COST // self.reach + 0.5))
        self.limit = rows // len(omega)
        self._terms = [(i, j, power) for i, row in enumerate(powers) for j, power in row]

    def first_to_finish(self, first: int, last: int) -> Convergence | None:
        """The result at the least expansion from `first` to `last` where the procedure finishes, or None."""
        allowed = filter(self.obstruction.allows, range(first, last + 1))
        return next(filter(None, map(self.finish_at, allowed)), None)

    def finish_at(self, l: int) -> Convergence | None:
        """The procedure's result at expansion l, or None if it does not reach the standard form."""
        if not self._terms:
            return Convergence(l, 0)
        if not self.compiled:
            rows = gram_schmidt(expand(self.omega, l))
            return None if rows.left else Convergence(l, len(rows.pairs))
        from .kernels.gram_schmidt import take_pairs

        products, left, taken = self._start(l)
        take_pairs(products, left, taken, len(left))
        return None if products.any() else Convergence(l, (len(left) - int(left.sum())) // 2)

    def pairs(self, l: int) -> Iterator[tuple[tuple[int, int], Elements]]:
        """Yield each pair of rows that the kernel takes from Ω_l, with the products that are left."""
        from .kernels.gram_schmidt import take_pairs

        products, left, taken = self._start(l)
        while (pair := take_pairs(products, left, taken, 1))[0] >= 0:
            yield pair, products

    def _start(self, l: int) -> tuple[Elements, Flags, Elements]:
        """The kernel's arrays `products`, `left` and `taken` for Ω_l, before any pair is taken."""
        import numpy as np

        from .kernels.gram_schmidt import fill

        size = l * len(self.omega)
        products = np.zeros((size, size), np.uint64)
        fill(products, np.array(self._terms, np.int64).reshape(-1, 3), l)
        return products, np.ones(size, np.bool_), np.array([1 << self.reach], np.uint64)
