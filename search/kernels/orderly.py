"""Orderly generation: matrices as ascending tuples of column numbers, in dictionary order.

A tuple is skipped, with all its extensions, if a symmetry takes it to an earlier one. The first tuple of
each orbit is never skipped, since no image of a prefix of it can come before that prefix.
"""

from ...core.jit import device, lean_kernel
from .column_tables import FORBIDDEN, Columns, Symmetries
from .evaluate import evaluate
from .packed_gf4 import Ints
from .prune import LOOKUP, PROBE, Prefixes, narrow
from .workspace import UNLIMITED, HalfErrors, MatrixShape, Minors, Threshold


@lean_kernel
def generate(
    cursor: Ints,
    stop: Ints,
    rules: int,
    shape: MatrixShape,
    threshold: Threshold,
    table: Columns,
    symmetries: Symmetries,
    prefixes: Prefixes,
    halves: HalfErrors,
    minors: Minors,
    trellis: Ints,
    found: Ints,
) -> int:
    """Evaluate the matrices from `cursor` up to, but without, `stop`. Both are tuples (n) of column numbers.

    `rules` holds the flags of the pruning rules to apply. `prefixes`, `halves`, `minors` and `trellis` are
    memory to work in. Each matrix that passes fills a row of `found`, as `evaluate` describes, and the number
    of rows filled is returned. If that is all of them, `cursor` is moved to where the search must go on.
    """
    n, picked, places, sizes = shape.n, prefixes.picked, prefixes.places, prefixes.sizes
    if threshold.rank != 0:
        rules &= ~LOOKUP
    if threshold.distance <= 2 and threshold.max_count == UNLIMITED:  # No codeword can rule anything out.
        rules &= LOOKUP | PROBE
    m = filled = places[0] = 0
    prefixes.nodes[0] = 1
    sizes[0] = len(table.packed) - cursor[0]
    for index in range(sizes[0]):
        prefixes.candidates[0, index] = cursor[0] + index
    while m >= 0:
        if places[m] == sizes[m]:
            m -= 1
            continue
        picked[m] = prefixes.candidates[m, places[m]]
        prefixes.columns[m] = table.packed[picked[m]]
        places[m] += 1
        if _compare(picked, cursor, m + 1) < 0:
            continue
        against_stop = _compare(picked, stop, m + 1)
        if against_stop > 0 or (against_stop == 0 and m == n - 1):
            break
        prefixes.nodes[m + 1] = symmetries.tree[prefixes.nodes[m], picked[m]]
        if prefixes.nodes[m + 1] == FORBIDDEN:
            continue
        if m == n - 1:
            if evaluate(prefixes.columns, shape, threshold, halves, minors, trellis, found[filled]):
                filled += _is_first(picked, n, symmetries, prefixes.smallest)
                if filled == len(found):
                    for j in range(n):
                        cursor[j] = picked[j] + (j == n - 1)
                    break
        # A look-up costs less than the test that might spare it.
        elif (rules & LOOKUP and m == n - 2 and m > 0) or _is_first(
            picked, m + 1, symmetries, prefixes.smallest
        ):
            prefixes.counts[m + 1] = prefixes.counts[m] + prefixes.added[m, places[m] - 1]
            m += 1
            places[m], sizes[m] = 0, narrow(m, rules, shape, threshold, table, prefixes, halves)
    return filled


@device
def _compare(left: Ints, right: Ints, length: int) -> int:
    """-1, 0 or 1, as the first `length` numbers of `left` come before, equal or follow those of `right`."""
    for j in range(length):
        if left[j] != right[j]:
            return 1 if left[j] > right[j] else -1
    return 0


@device
def _is_first(picked: Ints, count: int, symmetries: Symmetries, image: Ints) -> bool:
    """False if a tabulated symmetry takes the first `count` picked columns to an earlier tuple.

    Orbits are runs of columns, so only a map that takes some column to picked[0] can do that.
    """
    images, representative, offsets = symmetries.images, symmetries.representative, symmetries.offsets
    for source in range(count):
        if representative[picked[source]] != picked[0]:
            break
        for entry in range(offsets[picked[source]], offsets[picked[source] + 1]):
            element = symmetries.to_representative[entry]
            for j in range(count):
                value, place = images[element, picked[j]], j
                while place and image[place - 1] > value:
                    image[place] = image[place - 1]
                    place -= 1
                image[place] = value
            if _compare(image, picked, count) < 0:
                return False
    return True
