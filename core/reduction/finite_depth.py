"""The test of whether a code has a finite-depth encoder, which puts it in the paper's first class."""

from collections.abc import Iterable, Sequence

from ..algebra.minimal_basis import Row, minimal_basic, row_degree, shifted_products
from ..algebra.minimal_span import shortest_basis
from ..algebra.packing import pack, unpack
from ..code import Code


def has_finite_depth(code: Code) -> bool:
    """Whether the code has an encoder of finite depth.

    The test is that every non-zero invariant factor of a minimal basic matrix's Ω is a power of D.

    docs/methods/circuits.md shows that a finite-depth encoder exists exactly then.

    >>> from eaqcc.core import parse
    >>> has_finite_depth(parse("111|1wW")), has_finite_depth(parse("1W10|1101"))
    (True, False)
    """
    if not code.entanglement:
        return True
    # Any basis of the finite sequences in the row space gives the same factors, minimal or not.
    rows = code.rows if _is_basic(code.rows) else minimal_basic(code.rows)
    omega = shifted_products(rows, max(map(row_degree, rows)))
    return _is_basic([unpack(packed, len(omega)) for packed in _module_basis(omega, len(omega))])


def _is_basic(rows: Sequence[Row]) -> bool:
    """Whether independent rows have only powers of D as invariant factors.

    That holds exactly when their columns generate every vector of Laurent polynomials.
    """
    return all(packed.bit_count() == 1 for packed in _module_basis(zip(*rows, strict=True), len(rows)))


def _module_basis(rows: Iterable[Row], width: int) -> list[int]:
    """A minimal-span basis, packed, of the module that the rows generate."""
    return shortest_basis(map(pack, rows), width)
