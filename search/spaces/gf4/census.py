"""Listing each equivalence class of GF(4) codes once, in batches, for a census of counts."""

from collections.abc import Iterator

import numpy as np

from ....core.kernels.words import Ints
from ...classes.kernels.gf4_form import new_key_memory
from ...walk.column_space import packed_columns
from ...walk.dimensions import Dimensions
from ...walk.kernels.workspace import new_minors
from ...walk.matrix_code import code_of
from ...walk.multisets import multiset_at, multiset_count
from ...walk.parts import IndexRange
from ..batch import Batch, from_lists, new_lists
from .costs import free_symbols, systematic_count
from .kernels.census import list_classes
from .kind import LINEAR


def classes(size: Dimensions, index_range: IndexRange) -> Iterator[Batch]:
    """Batches of the classes whose canonical systematic form lies in the index range."""
    n, profile, generator = size.n, index_range.part.name.profile, size.uses_generators
    shape, packed = LINEAR.shape_of(n, profile, generator), packed_columns(LINEAR, profile, generator)
    memory = np.array(free_symbols(profile), np.int64), packed, size.degree, new_minors(n, len(profile))
    keys, others = new_key_memory(shape), n - len(profile)

    def matrix_at(place: int) -> Ints:
        """The kernel's cursor for the systematic form at this place in the order."""
        square, rest = divmod(place, multiset_count(len(packed), others))
        return np.array([square, *multiset_at(rest, len(packed), others)], np.int64)

    places = index_range.of(systematic_count(size, profile))
    cursor, stop = matrix_at(places.start), matrix_at(places.stop)
    while cursor.tolist() < stop.tolist():
        checks, grams, sizes = new_lists((size.rows, n), size.rows)
        filled = list_classes(cursor, stop, shape, *memory, keys, checks, grams, sizes)
        yield from_lists(checks, grams[:filled], sizes[:filled], code_of)
