"""The test of whether a matrix over GF(4) has the least degree in its equivalence class."""

from .....core.jit import device
from .....core.kernels.packed_gf4 import gcd, spans
from ....walk.kernels.minors import minor
from ....walk.kernels.workspace import MatrixShape, Minors


@device
def is_minimal(shape: MatrixShape, minors: Minors) -> bool:
    """Whether the matrix in `minors.entries` is minimal basic, and no delay of its columns lowers the degree.

    The least degree over all delays is the widest span of a full-size minor (docs/methods/search.md).
    """
    common, widest = 0, False
    for index in range(len(shape.subsets)):
        value = minor(
            minors.entries, shape.orders[0], shape.subsets[index], len(shape.profile), minors.partial
        )
        widest |= spans(value, shape.degree)
        if common != 1:
            common = gcd(common, value)
        if widest and common == 1:
            return True
    return False
