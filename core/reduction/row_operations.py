"""Row operations on generators, carried out on the matrix of their products and recorded."""

from dataclasses import dataclass
from typing import Literal

from ..algebra.rational_matrix import Matrix, add_multiple, identity, principal, scale
from ..rational import ONE, Rational

SHOWN_ROWS = 12


@dataclass(frozen=True)
class Step:
    """One recorded step of a reduction to the standard form. Rows keep their numbers, from 0, throughout.

    `add` adds factor · rows[1] to rows[0], and `scale` multiplies rows[0] by the factor. `ebit` and
    `ancilla` set decoupled rows aside. `show` gives the products of the rows that are left, once they
    are few enough to read.
    """

    action: Literal["add", "scale", "ebit", "ancilla", "show"]
    rows: tuple[int, ...]
    factor: Rational | None = None
    products: Matrix | None = None


class RowReduction:
    """A reduction to the standard form in progress: the row operations so far, and the rows' products.

    `transform` is the matrix R of the row operations so far, and `products` is R Ω R̄ᵀ. A row's index stays in
    `left` until the row is set aside, in `pairs` or in `ancillas`.
    """

    def __init__(self, omega: Matrix) -> None:
        self.products = [list(row) for row in omega]
        self.transform = list(identity(len(omega)))
        self.left = list(range(len(omega)))
        self.pairs: list[tuple[int, int]] = []
        self.ancillas: list[int] = []
        self.steps: list[Step] = []

    def add(self, target: int, factor: Rational, source: int) -> None:
        """Add a multiple of one row to another."""
        if not factor:
            return
        row = list(add_multiple(tuple(self.products[target]), factor, tuple(self.products[source])))
        row[target] += row[source] * factor.bar()
        self._set_products(target, row)
        self.transform[target] = add_multiple(self.transform[target], factor, self.transform[source])
        self.steps.append(Step("add", (target, source), factor))

    def scale(self, target: int, factor: Rational) -> None:
        """Multiply a row by a non-zero factor."""
        if factor == ONE:
            return
        row = list(scale(factor, self.products[target]))
        row[target] *= factor.bar()
        self._set_products(target, row)
        self.transform[target] = scale(factor, self.transform[target])
        self.steps.append(Step("scale", (target,), factor))

    def take_ancillas(self) -> None:
        """Set aside every row whose products are all zero."""
        if found := [i for i in self.left if not any(self.products[i])]:
            self.ancillas += found
            self._set_aside("ancilla", *found)

    def take_ebit(self, i: int, j: int) -> None:
        """Make an ebit of two rows with zero self-products, and decouple the other rows from them."""
        self.scale(j, ONE / self.products[j][i])
        for k in self.left:
            if k not in (i, j):
                self.add(k, self.products[k][j], i)
                self.add(k, self.products[k][i], j)
        self.pairs.append((i, j))
        self._set_aside("ebit", i, j)

    def remaining(self) -> Matrix:
        """The matrix of products of the rows that have not been set aside."""
        return principal(tuple(map(tuple, self.products)), self.left)

    def standard_transform(self) -> Matrix:
        """The rows of R that have been set aside: the ebit pairs, then the ancillas."""
        return tuple(self.transform[i] for group in (*self.pairs, self.ancillas) for i in group)

    def _set_aside(self, action: Literal["ebit", "ancilla"], *rows: int) -> None:
        self.left = [k for k in self.left if k not in rows]
        self.steps.append(Step(action, rows))
        if 0 < len(self.left) <= SHOWN_ROWS:
            self.steps.append(Step("show", tuple(self.left), products=self.remaining()))

    def _set_products(self, target: int, row: list[Rational]) -> None:
        """Replace one row of the products, and the matching column by its time reversal."""
        for k, (old, new) in enumerate(zip(self.products[target], row, strict=True)):
            if new is not old:
                self.products[k][target] = new.bar()
        self.products[target] = row
