"""The columns of one profile, and the tables over them that the search reads."""

from typing import NamedTuple

import numpy as np

from ....core.jit import kernel
from ....core.jit.references import by_reference
from ....core.kernels.packed_gf4 import (
    conjugate,
    edges,
    entry_of,
    multiply,
    reverse,
    times_w,
    twist,
    weight_of,
)
from ....core.kernels.words import Bytes, Indices, Ints, bucket
from .workspace import MatrixShape

# The maps that `map_columns` can apply. NORMALIZE only brings a column to its least form.
NORMALIZE, CONJUGATE, REVERSE, TWIST, SCALE_ROW, ADD_ROW = range(6)
# The number of encoder inputs whose weights are compared at once.
INPUT_BLOCK = 64
FORBIDDEN = -1


@by_reference
class Symmetries(NamedTuple):
    """Tables of the maps of the columns that take a code to an equivalent code, or to its twist (D → wD).

    images[g, c] is the column that g takes c to. Each orbit is a run of columns, and representative[c] is the
    first of c's. The maps that take c there are to_representative[offsets[c]:offsets[c + 1]].

    A node of the `tree` stands for the maps that fix each column of some prefix: node 1 for the empty prefix,
    and node 0 for any of which nothing is known. tree[node, c] is FORBIDDEN if one of them takes c to an
    earlier column, and otherwise the node of the prefix followed by c.

    A group far too large to tabulate has no `images`, and is followed along the tree. first[node, c] is the
    first column that the node's maps take c to, and the map moves[steps[node, c]] is one step on the way.
    """

    images: Indices
    representative: Indices
    offsets: Indices
    to_representative: Indices
    tree: Indices
    first: Indices
    steps: Indices
    moves: Indices


@by_reference
class Columns(NamedTuple):
    """The table of all columns of a profile, up to delay and scaling. A column's *number* is its index here.

    packed      (count)
    signatures  (count)           a hash, linear over GF(2), of the column's share c·c† of the Gram matrix
    heads       (2^bits)          a hash table of the columns by signature
    links       (count)           its chains, ascending
    weights     (blocks, count, INPUT_BLOCK)  the weight that a generator column puts out for each short input
    heaviest    (blocks, INPUT_BLOCK)         the most of these over all columns
    leads       (blocks, INPUT_BLOCK)         a bit for the last row in which the input starts in frame 0.
                                              Inputs with different bits are independent.
    """

    packed: Ints
    signatures: Ints
    heads: Indices
    links: Indices
    weights: Bytes
    heaviest: Bytes
    leads: Bytes


@kernel
def map_columns(packed: Ints, shape: MatrixShape, kind: int, row: int, other: int, delay: int) -> Ints:
    """The image of each packed column under the map `kind`, moved to frame 0 and in its least form.

    SCALE_ROW multiplies `row` by w. ADD_ROW adds D^delay times row `other` to `row`.
    """
    profile = shape.profile
    images, first = np.zeros(len(packed), np.int64), edges(profile)[0]
    for index in range(len(packed)):
        image = 0
        for i in range(len(profile) - 1, -1, -1):
            entry = entry_of(packed[index], profile, i)
            if kind == CONJUGATE:
                entry = conjugate(entry)
            elif kind == REVERSE:
                entry = reverse(entry, profile[i])
            elif kind == TWIST:
                entry = twist(entry)
            elif kind == SCALE_ROW and i == row:
                entry = times_w(entry)
            elif kind == ADD_ROW and i == row:
                entry ^= entry_of(packed[index], profile, other) << 2 * delay
            image = image << 2 * profile[i] + 2 | entry
        while image and not image & first:
            image >>= 2
        images[index] = shape.least_form(image)
    return images


@kernel
def fill_tables(columns: Columns, shape: MatrixShape, inputs: Ints, bits: int) -> None:
    """Fill in the columns' signatures, their hash table of 2^bits slots, and their weights for the inputs.

    inputs[i, row] is the polynomial that input i feeds to a row.
    """
    profile, rows = shape.profile, len(shape.profile)
    for index in range(len(columns.packed) - 1, -1, -1):
        column, signature = columns.packed[index], 0
        for a in range(rows):
            for b in range(a + 1):
                adjoint = conjugate(reverse(entry_of(column, profile, b), profile[b]))
                signature = signature << 23 | signature >> 41 & (1 << 23) - 1
                signature ^= shape.gram_part(multiply(entry_of(column, profile, a), adjoint))
        slot = bucket(signature, bits)
        columns.signatures[index] = signature
        columns.links[index], columns.heads[slot] = columns.heads[slot], index
        for i in range(len(inputs)):
            output = 0
            for row in range(rows):
                output ^= multiply(entry_of(column, profile, row), inputs[i, row])
            columns.weights[i // INPUT_BLOCK, index, i % INPUT_BLOCK] = weight_of(output)
