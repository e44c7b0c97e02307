"""The state of the orderly generation: the current matrix, and what may follow each prefix of it."""

from typing import NamedTuple

import numpy as np

from ....core.jit.references import by_reference
from ....core.kernels.words import Bytes, Indices, Ints
from .column_tables import INPUT_BLOCK, Columns
from .workspace import MatrixShape

ANY_DETERMINANT = -1


@by_reference
class Prefixes(NamedTuple):
    """The walk's current matrix, and what is known of each prefix of it. Index m is for the first m columns.

    table                         the columns that the column numbers refer to
    picked      (n + 1)           the number of each column
    columns     (n + 1)           the same columns, packed
    nodes       (n + 1)           the prefix's node in the tree of `Symmetries`
    candidates  (n, all columns)  the numbers of the columns that may join the prefix, ascending
    sizes       (n + 1)           how many candidates there are
    places      (n + 1)           how many of them have been picked so far
    counts      (n + 1)           a lower bound on the prefix's codewords of the threshold's weight
    added       (n, all columns)  a lower bound on the further ones that use each candidate and no other
    cofactors   (n + 1, pairs + 1)  what `expand_determinant` wrote for the prefix
    required    (n + 1)           the Gram determinant at θ that the very next column must give

    The rest is memory to work in:

    smallest    (n + 1)           a short list, for `keep_by_count` and for the test of symmetries
    images      (n + 1, n)        the picked columns under some symmetries
    marks       (all syndromes)   the sieve's marks, by `mark_place`
    spared      (all columns)     the packed columns that the sieve must not drop
    needed      (2, INPUT_BLOCK)  the weight that each input still lacks, for either threshold
    grams       (2, rows, rows)   a Gram matrix at θ, and a copy to eliminate in
    """

    table: Columns
    picked: Ints
    columns: Ints
    nodes: Ints
    candidates: Indices
    sizes: Ints
    places: Ints
    counts: Ints
    added: Indices
    cofactors: Ints
    required: Ints
    smallest: Ints
    images: Ints
    marks: Bytes
    spared: Ints
    needed: Bytes
    grams: Ints


def new_prefixes(shape: MatrixShape, table: Columns) -> Prefixes:
    """The empty state of a walk through matrices of this shape, whose columns come from the table."""
    n, rows, count = shape.n, len(shape.profile), len(table.packed)
    syndromes = (shape.scalars + 1) ** (shape.degree + rows) * (4 if shape.scalars == 1 else 1)
    lists = ("picked", "columns", "nodes", "sizes", "places", "counts", "required", "smallest")
    return Prefixes(
        table=table,
        **{name: np.zeros(n + 1, np.int64) for name in lists},
        candidates=np.zeros((n, count), np.int32),
        added=np.zeros((n, count), np.int32),
        cofactors=np.zeros((n + 1, rows * (rows + 1) // 2 + 1), np.int64),
        images=np.zeros((n + 1, n), np.int64),
        marks=np.zeros(1 if shape.generator else syndromes, np.uint8),
        spared=np.zeros(count, np.int64),
        needed=np.zeros((2, INPUT_BLOCK), np.uint8),
        grams=np.zeros((2, rows, rows), np.int64),
    )
