"""The exhaustive walk: matrices as ascending tuples of column numbers, in dictionary order."""

from ...core.jit import device, lean_kernel
from .column_tables import FORBIDDEN, PROBED_ROWS, Columns, Symmetries
from .evaluate import judge
from .packed_gf4 import Words
from .prune import (
    Stack,
    inherit,
    keep_by_count,
    keep_by_inputs,
    keep_by_probe,
    keep_by_sieve,
    keep_by_test,
    look_up,
)
from .workspace import UNLIMITED, Algebra, Bar, Paths, Shape

PREFIX, COUNT, SIEVE, LOOKUP, PROBE, INPUTS = 1, 2, 4, 8, 16, 32


@lean_kernel
def walk(
    cursor: Words,
    stop: Words,
    cuts: int,
    shape: Shape,
    bar: Bar,
    table: Columns,
    symmetries: Symmetries,
    stack: Stack,
    paths: Paths,
    algebra: Algebra,
    trellis: Words,
    found: Words,
) -> int:
    """Judge the matrices from `cursor` up to, but without, `stop`. Returns the rows of `found` filled.

    If that is all of them, `cursor` is moved to where the walk must go on.
    """
    n, picked, places, sizes = shape.n, stack.picked, stack.places, stack.sizes
    if bar.rank != 0:
        cuts &= ~LOOKUP
    if bar.distance <= 2 and bar.allowance == UNLIMITED:
        cuts &= LOOKUP | PROBE
    m = filled = places[0] = 0
    stack.nodes[0] = 1
    sizes[0] = len(table.words) - cursor[0]
    for index in range(sizes[0]):
        stack.options[0, index] = cursor[0] + index
    while m >= 0:
        if places[m] == sizes[m]:
            m -= 1
            continue
        picked[m] = stack.options[m, places[m]]
        stack.columns[m] = table.words[picked[m]]
        places[m] += 1
        if _compare(picked, cursor, m + 1) < 0:
            continue
        if _compare(picked, stop, m + 1) >= (m < n - 1):
            break
        stack.nodes[m + 1] = symmetries.tree[stack.nodes[m], picked[m]]
        if stack.nodes[m + 1] == FORBIDDEN:
            continue
        if m == n - 1:
            if judge(stack.columns, shape, bar, paths, algebra, trellis, found[filled]):
                filled += _is_least(picked, n, symmetries, stack.smallest)
                if filled == len(found):
                    for j in range(n):
                        cursor[j] = picked[j] + (j == n - 1)
                    break
        # A look-up costs less than the test that might spare it.
        elif (cuts & LOOKUP and m == n - 2 and m > 0) or _is_least(picked, m + 1, symmetries, stack.smallest):
            stack.words[m + 1] = stack.words[m] + stack.added[m, places[m] - 1]
            m += 1
            places[m] = 0
            if cuts & LOOKUP and m == n - 1:
                sizes[m] = look_up(m, table, stack)
            else:
                sizes[m] = _narrow(m, cuts, shape, bar, table, stack, paths)
    return filled


@device
def _narrow(m: int, cuts: int, shape: Shape, bar: Bar, table: Columns, stack: Stack, paths: Paths) -> int:
    rows, missing = len(shape.profile), shape.n - m
    size = inherit(m, bar, stack)
    if cuts & PROBE and missing == 1 and 0 <= bar.rank < rows <= PROBED_ROWS:
        size = keep_by_probe(m, size, rows, bar.rank, table, stack)
    if cuts & INPUTS:
        size = keep_by_inputs(m, size, missing, bar, table, stack)
    for stage in range(0 if shape.generator else 3):
        if stage == 1 and cuts & SIEVE:
            size = keep_by_sieve(m, size, shape, bar, table.words, stack, paths)
        elif stage == 2 and cuts & PREFIX and missing > (2 if cuts & LOOKUP else 1):
            size = keep_by_test(m, size, shape, bar, table.words, stack, paths)
        elif stage:
            continue
        if cuts & COUNT:
            size = keep_by_count(m, size, missing, bar, stack)
        if size == 0:
            break
    return size


@device
def _compare(left: Words, right: Words, length: int) -> int:
    for j in range(length):
        if left[j] != right[j]:
            return 1 if left[j] > right[j] else -1
    return 0


@device
def _is_least(picked: Words, count: int, symmetries: Symmetries, image: Words) -> bool:
    """False if some symmetry takes the picked columns, and so all their extensions, to an earlier tuple."""
    images, leader, offsets = symmetries.images, symmetries.leader, symmetries.offsets
    for source in range(count):
        if leader[picked[source]] != picked[0]:
            break
        for entry in range(offsets[picked[source]], offsets[picked[source] + 1]):
            element = symmetries.to_leader[entry]
            for j in range(count):
                value, place = images[element, picked[j]], j
                while place and image[place - 1] > value:
                    image[place] = image[place - 1]
                    place -= 1
                image[place] = value
            if _compare(image, picked, count) < 0:
                return False
    return True
