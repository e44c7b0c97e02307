"""The columns of one profile, and the tables over them that the search reads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.jit import device, kernel
from .packed_gf4 import (
    Ints,
    bucket,
    conjugate,
    edges,
    entry_of,
    least_multiple,
    multiply,
    reverse,
    scaled,
    times_w,
    twist,
    weight_of,
)

Indices = NDArray[np.int32]
Bytes = NDArray[np.uint8]

NORMALIZE, CONJUGATE, REVERSE, TWIST, SCALE_ROW, ADD_ROW = range(6)
INPUT_BLOCK = 64
PROBED_ROWS = 3
FORBIDDEN = -1


class Symmetries(NamedTuple):
    """Maps of the columns that take a code to an equivalent one, or to a twist (D → wD).

    images[g, c] is the column that g takes c to. Each orbit is a run of columns, and representative[c] is the
    first of c's. The maps that take c there are to_representative[offsets[c]:offsets[c + 1]].

    A node of the `tree` stands for the maps that fix each column of some prefix: node 1 for the empty prefix,
    and node 0 for any of which nothing is known. tree[node, c] is FORBIDDEN if one of them takes c to an
    earlier column, and otherwise the node of the prefix followed by c.
    """

    images: Indices
    representative: Indices
    offsets: Indices
    to_representative: Indices
    tree: Indices


class Columns(NamedTuple):
    """Every column, up to scaling and delay. A column's *number* is its index in `packed`.

    `signatures` and `probes` are linear in a column's share c·c† of the Gram matrix, so a matrix's are the
    XOR of its columns'. A signature is a hash of it, chained through `heads` and `links`. A probe packs its
    values at D = 1, w and W, whose rank `probe_ranks` gives. For generator columns, weights[b, c, i] is the
    weight that column c puts out for the input i of block b, and `heaviest` is the most over all columns.
    """

    packed: Ints
    signatures: Ints
    heads: Indices
    links: Indices
    probes: Indices
    probe_ranks: Bytes
    weights: Bytes
    heaviest: Bytes


@kernel
def map_columns(packed: Ints, profile: Ints, kind: int, row: int, other: int, delay: int) -> Ints:
    """Each column's image, advanced and scaled. ADD_ROW adds D^delay times row `other` to `row`."""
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
        images[index] = least_multiple(image)
    return images


@kernel
def fill_tables(columns: Columns, profile: Ints, inputs: Ints, bits: int) -> None:
    """Compute all but `packed`, `probe_ranks` and `heaviest`. inputs[i, row] is a polynomial."""
    rows = len(profile)
    for index in range(len(columns.packed) - 1, -1, -1):
        column, signature, probe = columns.packed[index], 0, 0
        for a in range(rows):
            for b in range(a + 1):
                adjoint = conjugate(reverse(entry_of(column, profile, b), profile[b]))
                signature = signature << 23 | signature >> 41 & (1 << 23) - 1
                signature ^= multiply(entry_of(column, profile, a), adjoint)
        for point in range(1, 4 if rows <= PROBED_ROWS else 1):
            for a in range(rows):
                for b in range(a + 1):
                    left = _value(entry_of(column, profile, a), point)
                    right = _value(entry_of(column, profile, b), point)
                    probe = probe << (1 if a == b else 2) | scaled(left, conjugate(right))
        slot = bucket(signature, bits)
        columns.signatures[index], columns.probes[index] = signature, probe
        columns.links[index], columns.heads[slot] = columns.heads[slot], index
        for i in range(len(inputs)):
            output = 0
            for row in range(rows):
                output ^= multiply(entry_of(column, profile, row), inputs[i, row])
            columns.weights[i // INPUT_BLOCK, index, i % INPUT_BLOCK] = weight_of(output)


@device
def _value(poly: int, point: int) -> int:
    total, power = 0, 1
    while poly:
        total ^= scaled(poly & 3, power)
        poly, power = poly >> 2, scaled(power, point)
    return total
