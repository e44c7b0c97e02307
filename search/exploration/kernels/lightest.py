"""The lightest logical errors of a matrix, found by growing errors from both ends until their syndromes meet.

The exhaustive search has a kernel of this kind that keeps every error apart, so that it can mark columns. The
best degenerate codes have thousands of equivalent errors of each weight, so this one merges them.
"""

from ....core.jit import device
from ....core.kernels.packed_gf4 import edges, pack_columns
from ....core.kernels.words import Ints, at
from ...walk.kernels.workspace import UNLIMITED, Numbers
from . import labels
from .matrices import syndromes
from .nodes import (
    COUNT,
    LABEL,
    NEXT,
    PARENT,
    STATE,
    SYNDROME,
    are_alike,
    hash_states,
    index_level,
    inherit,
    key_of,
)
from .workspace import BATCH, LEVELS, NODES, WORK, ClimbMemory

# The distance that is reported for a code whose nodes do not fit in memory.
TOO_LARGE = -1
# A code with more lightest errors is passed over, so that counts are exact even as floating-point numbers.
MOST_ERRORS = 1 << 50


@device
def lightest(
    matrix: Ints, linear: bool, harmless_from: int, distance: int, most: int, memory: ClimbMemory
) -> Numbers:
    """The free distance and its count, then the distance and its count, of a matrix fresh from `shorten`.

    All are 0 as soon as a logical error is lighter than `distance`, or more than `most` have that weight.
    Counts are up to scalars. A stabilizer lighter than `harmless_from` counts as logical.
    """
    pack_columns(matrix, memory.degrees, memory.columns)
    first, last = edges(memory.degrees)
    labelled = harmless_from < UNLIMITED
    if labelled:
        labels.draw_labels(first, linear, memory)
    _begin(first, last, linear, memory)
    free = free_count = 0
    for weight in range(1, 2 * LEVELS):
        side, level = 1 - (weight & 1), (weight + 1) >> 1
        edge = first if side else last
        bits, base = index_level(1 - side, weight >> 1, edge, labelled, free > 0, linear, memory)
        allowed = 0 if weight < distance else most if weight == distance else MOST_ERRORS
        harmless = weight >= harmless_from
        codewords, logical = _grow(side, level, bits, base, linear, harmless, allowed, memory)
        if logical > allowed:
            return 0, 0, 0, 0
        if codewords == TOO_LARGE:
            break
        if codewords and not free:
            free, free_count = weight, codewords
        if logical:
            return free, free_count, weight, logical
    return 0, 0, TOO_LARGE, 0


@device
def _begin(first: int, last: int, linear: bool, memory: ClimbMemory) -> None:
    """Tabulate what each symbol adds to a node, and set up level 0 of both sides.

    Forward nodes take the columns from the right.
    """
    n, symbols, stuck, drawn = len(memory.columns), memory.symbols, memory.stuck, memory.images[labels.LABEL]
    for side in range(2):
        unsettled = last if side else first
        stuck[side, n] = unsettled
        for place in range(n - 1, -1, -1):
            j = place if side else n - 1 - place
            one, other = syndromes(memory.columns[j], linear)
            for symbol in range(3):
                ones, others = -(symbol != 1), -(symbol != 0)
                symbols[side, STATE, 3 * place + symbol] = one & ones ^ other & others | place + 1 << NEXT
                symbols[side, LABEL, 3 * place + symbol] = drawn[2 * j] & ones ^ drawn[2 * j + 1] & others
            unsettled &= ~(one | other)
            stuck[side, place] = unsettled
        memory.nodes[side, STATE, 0], memory.nodes[side, LABEL, 0], memory.nodes[side, COUNT, 0] = 0, 0, 1
        memory.starts[side, 0], memory.starts[side, 1] = 0, 1


@device
def _grow(
    side: int,
    level: int,
    bits: int,
    base: int,
    linear: bool,
    harmless: bool,
    allowed: int,
    memory: ClimbMemory,
) -> tuple[int, int]:
    """Build one side's next level, and return how many codewords and logical errors its nodes complete.

    A node completes a codeword with each node of the other side, as `index_level` hashed them, that has the
    same syndrome. A codeword is cut just after a symbol of this side, so that it is met exactly once.

    Growth stops once more than `allowed` are logical. Unless stabilizers are `harmless`, every codeword
    counts as logical. The count of codewords is TOO_LARGE if the nodes do not fit.
    """
    nodes, others, starts = memory.nodes[side], memory.nodes[1 - side], memory.starts[side]
    n, heads, links, slots = len(memory.columns), memory.heads, memory.links, memory.slots
    end, codewords, logical, steps = starts[level], 0, 0, 0
    # Over GF(4), an error's first symbol is scaled to 1.
    letters = 1 if linear and level == 1 else 3
    for batch in range(starts[level - 1], starts[level], BATCH):
        if not bits or end + len(slots) >= NODES:
            codewords, logical = TOO_LARGE, 0
            break
        born = end
        end = _add_children(side, batch, min(batch + BATCH, starts[level]), end, letters, memory)
        hash_states(nodes[STATE, born:end], bits, linear, slots)
        for index in range(end - born):
            link = heads[at(slots[index])] - base
            while link >= 0:
                node = born + index
                state, other = nodes[STATE, at(node)], others[STATE, at(link)]
                if key_of(other, linear) == key_of(state, linear) and (state >> NEXT) + (other >> NEXT) <= n:
                    paths, is_logical = 1, True
                    if harmless:
                        inherit(side, node, memory)
                        product = float(nodes[COUNT, at(node)]) * others[COUNT, at(link)]
                        paths = int(min(product, 2.0 * MOST_ERRORS))
                        is_logical = not are_alike(nodes, node, others, link)
                    codewords, logical = codewords + paths, min(logical + paths * is_logical, 2 * MOST_ERRORS)
                link, steps = links[at(link)] - base, steps + 1
        if logical > allowed:
            break
    memory.counters[WORK] += 2 * (end - starts[level]) + 4 * steps + 40
    starts[level + 1] = end
    return codewords, logical


@device
def _add_children(side: int, start: int, stop: int, end: int, letters: int, memory: ClimbMemory) -> int:
    """Append at `end` the children of the nodes from `start` to `stop`, and return the new end.

    A child has one more symbol, among the first `letters`. Every child is written, but the end moves past
    only those whose syndrome in this frame the later columns can still cancel.
    """
    states, symbols, stuck = memory.nodes[side, STATE], memory.symbols[side, STATE], memory.stuck[side]
    origins, n = memory.origins, len(memory.columns)
    for parent in range(start, stop):
        state = states[at(parent)]
        for place in range(state >> NEXT, n):
            blocked = stuck[at(place + 1)]
            for symbol in range(3):
                child = state & SYNDROME ^ symbols[at(3 * place + symbol)]
                states[at(end)], origins[at(end)] = child, parent << PARENT | 3 * place + symbol
                end += (child & blocked == 0) & (symbol < letters)
    return end
