"""The lightest logical errors of a matrix, found by growing errors from both ends until their syndromes meet.

A node stands for the starts (or ends) of errors that have one syndrome in the frames not yet settled:

    | STATE = next << 58 | syndrome |  LABEL  |  COUNT of such errors  |

`next` is how many columns of the current frame the errors have passed. Level h holds the errors of h
symbols, up to scalars. A node comes from its parent by one more symbol or by moving on a frame.

The exhaustive search has a kernel of this kind that keeps every error apart, so that it can mark columns. The
best degenerate codes have thousands of equivalent errors of each weight, so this one merges them.
"""

from numba.cpython.unsafe.numbers import leading_zeros

from ....core.jit import device, inlined
from ...spaces.orderly.kernels.packed_gf4 import edges, least_multiple, scaled, times_w
from ...spaces.orderly.kernels.workspace import UNLIMITED, Numbers
from ...spaces.words import Ints, at, bucket, signed
from . import labels
from .matrices import pack, syndromes
from .workspace import CLOCK, LEVELS, NODES, TABLE_BITS, WORK, Memory

STATE, LABEL, COUNT = range(3)
NEXT = 58
SYNDROME = (1 << NEXT) - 1
# The distance of a code whose nodes do not fit.
TOO_LARGE = -1
# Parents are taken so many at a time, and then their children are looked up.
BATCH = 16


@device
def lightest(
    matrix: Ints, linear: bool, harmless_from: int, distance: int, most: int, memory: Memory
) -> Numbers:
    """The free distance and its count, then the distance and its count, of a matrix that was just shortened.

    All are 0 as soon as a logical error is lighter than `distance`, or more than `most` have that weight.
    Counts are up to scalars. A stabilizer lighter than `harmless_from` counts as logical.
    """
    pack(matrix, memory.degrees, memory.columns)
    first, last = edges(memory.degrees)
    if harmless_from < UNLIMITED:
        labels.draw_labels(first, linear, memory)
    _begin(first, last, linear, memory)
    free = free_count = 0
    for weight in range(1, 2 * LEVELS):
        side, level = 1 - (weight & 1), (weight + 1) >> 1
        bits, base = _index(1 - side, weight >> 1, first if side else last, free > 0, linear, memory)
        allowed = 0 if weight < distance else most if weight == distance else UNLIMITED
        codewords, logical = _grow(side, level, bits, base, linear, weight >= harmless_from, allowed, memory)
        if logical > allowed:
            return 0, 0, 0, 0
        if codewords == TOO_LARGE:
            break
        if codewords and not free:
            free, free_count = weight, codewords
        if logical:
            return free, free_count, weight, logical
    return 0, 0, TOO_LARGE, 0


@inlined
def _begin(first: int, last: int, linear: bool, memory: Memory) -> None:
    """Tabulate the symbols, and set up level 0. Forward nodes take the columns from the right."""
    n, symbols, stuck, drawn = len(memory.columns), memory.symbols, memory.stuck, memory.images[labels.LABEL]
    for side in range(2):
        unsettled = last if side else first
        stuck[side, n] = unsettled
        for place in range(n - 1, -1, -1):
            j = place if side else n - 1 - place
            one, other = syndromes(memory.columns[j], linear)
            for symbol in range(3):
                ones, others = -(symbol != 1), -(symbol != 0)
                symbols[side, 3 * place + symbol, STATE] = one & ones ^ other & others | place + 1 << NEXT
                symbols[side, 3 * place + symbol, LABEL] = drawn[2 * j] & ones ^ drawn[2 * j + 1] & others
            unsettled &= ~(one | other)
            stuck[side, place] = unsettled
        memory.nodes[side, 0, STATE], memory.nodes[side, 0, LABEL], memory.nodes[side, 0, COUNT] = 0, 0, 1
        memory.starts[side, 0], memory.starts[side, 1] = 0, 1


@inlined
def _grow(
    side: int, level: int, bits: int, base: int, linear: bool, labelled: bool, allowed: int, memory: Memory
) -> tuple[int, int]:
    """Build a level, and count the codewords and the logical errors in which it meets the indexed nodes.

    It stops once more than `allowed` are logical. A codeword is cut just after a symbol of this side, so that
    it is met exactly once.
    """
    nodes, others, starts, heads, links = (
        memory.nodes[side], memory.nodes[1 - side], memory.starts[side], memory.heads, memory.links,
    )  # fmt: skip
    n, symbols, stuck = len(memory.columns), memory.symbols[side], memory.stuck[side]
    end, codewords, logical = starts[level], 0, 0
    for batch in range(starts[level - 1], starts[level], BATCH):
        if not bits or end + 3 * n * BATCH >= NODES:
            codewords, logical = TOO_LARGE, 0
            break
        born = end
        for parent in range(batch, min(batch + BATCH, starts[level])):
            state, label, count = nodes[at(parent), STATE], nodes[at(parent), LABEL], nodes[at(parent), COUNT]
            for place in range(state >> NEXT, n):
                blocked = stuck[at(place + 1)]
                for symbol in range(3):
                    child = state & SYNDROME ^ symbols[at(3 * place + symbol), STATE]
                    nodes[at(end), STATE] = child
                    nodes[at(end), LABEL] = label ^ symbols[at(3 * place + symbol), LABEL]
                    nodes[at(end), COUNT] = count
                    end += (child & blocked == 0) & (symbol == 0 or level > 1 or not linear)
        for node in range(born, end):
            state = nodes[at(node), STATE]
            link = heads[bucket(_key(state, linear), bits)] - base
            while link >= 0:
                other = others[at(link), STATE]
                if _key(other, linear) == _key(state, linear) and (state >> NEXT) + (other >> NEXT) <= n:
                    paths = nodes[node, COUNT] * others[link, COUNT]
                    codewords += paths
                    if not (labelled and _alike(nodes[node], others[link])):
                        logical += paths
                link = links[at(link)] - base
        if logical > allowed:
            break
    memory.counters[WORK] += 2 * (end - starts[level]) + 20
    starts[level + 1] = end
    return codewords, logical


@inlined
def _index(side: int, level: int, edge: int, merging: bool, linear: bool, memory: Memory) -> tuple[int, int]:
    """Add to a level the nodes that move on from it, and chain it by syndrome.

    Returns the table's size in bits, or 0 if the nodes do not fit, and the base from which its links count.
    The base rises, so that old links need no clearing. With `merging`, the lighter levels are chained too.
    """
    nodes, starts, heads, links = memory.nodes[side], memory.starts[side], memory.heads, memory.links
    if memory.counters[CLOCK] > 1 << 30:
        for slot in range(len(heads)):
            heads[slot] = 0
        memory.counters[CLOCK] = 1
    base, oldest, end = memory.counters[CLOCK], 0 if merging else starts[level], starts[level + 1]
    bits = min(TABLE_BITS, 68 - leading_zeros(end - oldest | 16))
    # A generation is the nodes that have moved on equally often. Its counts are final before the next is.
    entered, generation = oldest, starts[level]
    while entered < end and bits:
        kept = entered
        for node in range(entered, end):
            slot = bucket(_key(nodes[at(node), STATE], linear), bits)
            if merging and node >= generation:
                if _is_absorbed(node, heads[slot] - base, base, starts[level], generation, nodes, memory):
                    continue
                for field in range(3):
                    nodes[at(kept), field] = nodes[at(node), field]
            links[at(kept)], heads[slot] = heads[slot], base + kept
            kept += 1
        entered = end = kept
        if 2 * end - generation >= NODES:
            bits = 0
            break
        for node in range(generation, entered):
            syndrome, label = nodes[at(node), STATE] & SYNDROME, nodes[at(node), LABEL]
            nodes[at(end), STATE] = syndrome << 2 if side else syndrome >> 2
            nodes[at(end), LABEL] = labels.delayed(label) if side else labels.advanced(label)
            nodes[at(end), COUNT] = nodes[at(node), COUNT]
            end += (syndrome & edge == 0) & (syndrome != 0)
        generation = entered
    memory.counters[WORK] += (2 + 2 * merging) * (end - oldest)
    memory.counters[CLOCK] += end
    starts[level + 1] = end
    return bits, base


@inlined
def _is_absorbed(
    node: int, link: int, base: int, level: int, generation: int, nodes: Ints, memory: Memory
) -> bool:
    """Whether a chain has a node that differs from this one by a stabilizer, and can stand in for it.

    A lighter one can, since it would lighten any logical error that this node starts. One of the same
    generation and `next` can, and takes over the count. `level` and `generation` are where those begin.
    """
    while link >= 0:
        is_twin = link >= generation and nodes[link, STATE] >> NEXT == nodes[node, STATE] >> NEXT
        if (is_twin or link < level) and _alike(nodes[node], nodes[link]):
            if is_twin:
                nodes[link, COUNT] += nodes[node, COUNT]
            return True
        link = memory.links[at(link)] - base
    return False


@inlined
def _key(state: int, linear: bool) -> int:
    return least_multiple(state & SYNDROME) if linear else state & SYNDROME


@inlined
def _alike(node: Ints, other: Ints) -> bool:
    """Whether two nodes have the same syndrome and label, up to one scalar.

    The syndrome of Pauli rows is binary, so no scalar but 1 takes it to another.
    """
    syndrome, its = node[STATE] & SYNDROME, other[STATE] & SYNDROME
    factor = signed(1 if syndrome == its else 2 if times_w(syndrome) == its else 3)
    return bool(scaled(syndrome, factor) == its and scaled(node[LABEL], factor) == other[LABEL])
