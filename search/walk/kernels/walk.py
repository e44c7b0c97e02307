"""Orderly generation: matrices as ascending tuples of column numbers, in dictionary order.

A tuple is skipped, with all its extensions, if a symmetry takes it to an earlier one. The first tuple of
each orbit is never skipped, since no image of a prefix of it can come before that prefix.
"""

from ....core.jit import device, lean_kernel
from ....core.kernels.words import Ints, compare
from .column_tables import FORBIDDEN, Symmetries
from .lookup import lacking_signature, look_up, next_with_partner
from .prefixes import ANY_DETERMINANT, Prefixes
from .rules import GRAM_RANK, LOOKUP, SHORT_CODEWORDS, applicable
from .workspace import Goal, MatrixShape, WalkMemory


@lean_kernel
def generate(
    cursor: Ints,
    stop: Ints,
    rules: int,
    shape: MatrixShape,
    goal: Goal,
    values: object,
    symmetries: Symmetries,
    prefixes: Prefixes,
    memory: WalkMemory,
    found: Ints,
    alarm: Ints,
) -> int:
    """Walk the matrices from `cursor` up to, but not including, `stop`, and return how many meet the goal.

    `cursor` and `stop` are tuples (n) of column numbers. `rules` holds the flags of the pruning rules to
    apply, and `values` is the kind's `gram_tables`. `prefixes` and `memory` are working memory.

    Each matrix that meets the goal fills a row of `found`, as `evaluate` describes. The walk stops early if
    `found` fills up, or once another thread has set alarm[0]. It always gets past at least one matrix.
    `cursor` is moved to the place where the walk must resume, which at the end is `stop`.
    """
    n, table, picked, places, sizes = (
        shape.n,
        prefixes.table,
        prefixes.picked,
        prefixes.places,
        prefixes.sizes,
    )
    rules = applicable(rules, shape, goal)
    looks_up, tries_short = rules & LOOKUP != 0, rules & SHORT_CODEWORDS != 0
    gram_is_right = looks_up or (shape.settles_gram and rules & GRAM_RANK != 0)
    m = filled = places[0] = 0
    prefixes.nodes[0], prefixes.required[0] = 1, ANY_DETERMINANT
    sizes[0] = len(table.packed) - cursor[0]
    for index in range(sizes[0]):
        prefixes.candidates[0, index] = cursor[0] + index
    while m >= 0:
        places[m] = shape.next_candidate(m, values, prefixes)
        if looks_up and m == n - 2 and prefixes.required[m] == ANY_DETERMINANT:
            lacking = lacking_signature(m, shape, goal, prefixes)
            places[m] = next_with_partner(prefixes.candidates[m, : sizes[m]], places[m], lacking, table)
        if places[m] == sizes[m]:
            m -= 1
            continue
        picked[m] = prefixes.candidates[m, places[m]]
        prefixes.columns[m] = table.packed[picked[m]]
        places[m] += 1
        against_cursor = compare(picked, cursor, m + 1)
        if against_cursor < 0:
            continue
        against_stop = compare(picked, stop, m + 1)
        if against_stop > 0 or (against_stop == 0 and m == n - 1):
            break
        if alarm[0] and against_cursor > 0:
            for j in range(n):
                cursor[j] = picked[min(j, m)]
            return filled
        prefixes.nodes[m + 1] = symmetries.tree[prefixes.nodes[m], picked[m]]
        if prefixes.nodes[m + 1] == FORBIDDEN:
            continue
        if m == n - 1:
            if tries_short and shape.fails_quickly(prefixes.columns, shape, goal, memory.scratch):
                continue
            if shape.evaluate(prefixes.columns, shape, goal, gram_is_right, memory, found[filled]):
                filled += _is_first(n, symmetries, prefixes)
                if filled == len(found):
                    for j in range(n):
                        cursor[j] = picked[j] + (j == n - 1)
                    return filled
        # Before a look-up of the last column the test of symmetry is skipped, as it would cost more.
        elif (looks_up and m == n - 2 and m > 0) or _is_first(m + 1, symmetries, prefixes):
            prefixes.counts[m + 1] = prefixes.counts[m] + prefixes.added[m, places[m] - 1]
            m += 1
            places[m] = 0
            if looks_up and m == n - 1:
                sizes[m] = look_up(m, lacking_signature(m, shape, goal, prefixes), prefixes)
            else:
                sizes[m] = shape.narrow(m, rules, shape, goal, values, prefixes, memory)
    for j in range(n):
        cursor[j] = stop[j]
    return filled


@device
def _is_first(count: int, symmetries: Symmetries, prefixes: Prefixes) -> bool:
    """Whether the first `count` picked columns may be the first tuple of their orbit.

    The answer is False only if a symmetry is found that takes them to an earlier tuple.
    """
    if len(symmetries.moves):
        return _is_first_along_tree(count, symmetries, prefixes)
    picked, image = prefixes.picked, prefixes.images[0]
    images, representative, offsets = symmetries.images, symmetries.representative, symmetries.offsets
    # Orbits are runs of columns, so only a map that takes some column to picked[0] can do that.
    for source in range(count):
        if representative[picked[source]] != picked[0]:
            break
        for entry in range(offsets[picked[source]], offsets[picked[source] + 1]):
            element = symmetries.to_representative[entry]
            for j in range(count):
                image[j] = images[element, picked[j]]
            if _sorts_before(image, picked, count):
                return False
    return True


@device
def _is_first_along_tree(count: int, symmetries: Symmetries, prefixes: Prefixes) -> bool:
    """Whether the picked columns may be the first tuple of their orbit, in a group too large to tabulate.

    This is a backtrack search for an earlier image, down the chain of stabilizers of picked[0], picked[1], ….

    images[d] is an image of the columns that begins with picked[:d], and `tried[d]` the place of the next of
    its other columns to take to picked[d]. If any of them can go further forward than that, it is earlier.
    """
    picked, nodes, images, tried = prefixes.picked, prefixes.nodes, prefixes.images, prefixes.smallest
    for j in range(count):
        images[0, j] = picked[j]
    depth = tried[0] = 0
    while depth >= 0:
        place, node, image, following = tried[depth], nodes[depth], images[depth], images[depth + 1]
        if place == depth:
            for j in range(depth, count):
                if symmetries.first[node, image[j]] < picked[depth]:
                    return False
        if place == count or depth + 1 == count:
            depth -= 1
            continue
        tried[depth] += 1
        is_new = symmetries.first[node, image[place]] == picked[depth]
        for j in range(depth, place):
            is_new &= image[j] != image[place]
        if not is_new:
            continue
        for j in range(count):
            following[j] = image[j]
        following[depth], following[place] = image[place], image[depth]
        while following[depth] != picked[depth]:
            move = symmetries.steps[node, following[depth]]
            for j in range(depth, count):
                following[j] = symmetries.moves[move, following[j]]
        if nodes[depth + 1]:
            depth += 1
            tried[depth] = depth
        elif _sorts_before(following, picked, count):
            return False
    return True


@device
def _sorts_before(image: Ints, picked: Ints, count: int) -> bool:
    """Whether `image`, which is sorted in place, comes before the picked columns in dictionary order."""
    for j in range(1, count):
        value, place = image[j], j
        while place and image[place - 1] > value:
            image[place] = image[place - 1]
            place -= 1
        image[place] = value
    return compare(image, picked, count) < 0
