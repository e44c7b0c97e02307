"""The levels of partial errors that `lightest` grows, and the hash table in which two levels meet.

A node stands for the starts (or ends) of errors that have one syndrome in the frames not yet settled:

    STATE = next << 58 | syndrome      LABEL      COUNT of such errors

`next` is how many columns of the current frame the errors have passed. Level h holds the errors of h
symbols, up to scalars. A node comes from its parent by one more symbol or by moving on a frame. Most nodes
are in the last level and meet nothing, so a label and a count are written only when they are needed.
"""

from numba.cpython.unsafe.numbers import leading_zeros

from ....core.jit import device, inlined
from ....core.kernels.packed_gf4 import least_multiple, scaled, times_w
from ....core.kernels.words import Indices, Ints, at, signed
from .labels import advanced, delayed
from .workspace import CLOCK, NODES, TABLE_BITS, WORK, ClimbMemory

STATE, LABEL, COUNT = range(3)
NEXT = 58
SYNDROME = (1 << NEXT) - 1
# A new node's origin is its parent << PARENT | its symbol's place in `ClimbMemory.symbols`.
PARENT = 7


@inlined
def key_of(state: int, linear: bool) -> int:
    """The syndrome by which a node's state is hashed and matched: made monic if the code is `linear`."""
    return least_multiple(state & SYNDROME) if linear else state & SYNDROME


@device
def hash_states(states: Ints, bits: int, linear: bool, slots: Indices) -> None:
    """Write each state's slot in a hash table of 2^bits slots.

    The products have 32 bits, so that the loop can use vector registers.
    """
    for index in range(len(states)):
        key = key_of(states[index], linear)
        slots[index] = (((key ^ key >> 29) & 0xFFFFFFFF) * 0x9E3779B1 & 0xFFFFFFFF) >> 32 - bits


@inlined
def inherit(side: int, node: int, memory: ClimbMemory) -> None:
    """Write the label and the count of a node of the newest level, from those of its parent."""
    nodes, origin = memory.nodes[side], memory.origins[at(node)]
    parent, symbol = at(origin >> PARENT), at(origin & (1 << PARENT) - 1)
    nodes[LABEL, at(node)] = nodes[LABEL, parent] ^ memory.symbols[side, LABEL, symbol]
    nodes[COUNT, at(node)] = nodes[COUNT, parent]


@inlined
def are_alike(nodes: Ints, node: int, others: Ints, other: int) -> bool:
    """Whether two nodes have the same syndrome and label, up to one scalar.

    The syndrome of Pauli rows is binary, so no scalar but 1 takes it to another.
    """
    syndrome, its = nodes[STATE, at(node)] & SYNDROME, others[STATE, at(other)] & SYNDROME
    factor = signed(1 if syndrome == its else 2 if times_w(syndrome) == its else 3)
    same_label = scaled(nodes[LABEL, at(node)], factor) == others[LABEL, at(other)]
    return bool(same_label & (scaled(syndrome, factor) == its))


@device
def index_level(
    side: int, level: int, edge: int, labelled: bool, merging: bool, linear: bool, memory: ClimbMemory
) -> tuple[int, int]:
    """Complete a level with the nodes that move on to later frames, and hash the level by syndrome.

    Returns the hash table's size in bits, or 0 if the nodes do not fit, and the base from which its links
    count. The base rises with each call, so that old links need no clearing. With `merging`, the lighter
    levels are hashed too, and equivalent nodes are merged.
    """
    nodes, starts, heads, links = memory.nodes[side], memory.starts[side], memory.heads, memory.links
    if memory.counters[CLOCK] > 1 << 30:
        for slot in range(len(heads)):
            heads[slot] = 0
        memory.counters[CLOCK] = 1
    base, oldest, end = memory.counters[CLOCK], 0 if merging else starts[level], starts[level + 1]
    bits = min(TABLE_BITS, 67 - leading_zeros(end - oldest | 16))
    if labelled and level:
        for node in range(starts[level], end):
            inherit(side, node, memory)
    # A generation is the nodes that have moved on equally often. Its counts are final before the next is.
    entered, generation = oldest, starts[level]
    while entered < end:
        hash_states(nodes[STATE, entered:end], bits, linear, links[entered:end])
        unmerged = generation if merging else end
        for node in range(entered, unmerged):
            place = at(links[at(node)])
            links[at(node)], heads[place] = heads[place], base + node
        entered = _merge(side, level, generation, end, base, memory) if merging else end
        if 2 * entered - generation >= NODES:
            bits = 0
            break
        end, generation = _move_on(side, generation, entered, edge, labelled, memory), entered
    memory.counters[WORK] += (2 + labelled) * (end - oldest)
    memory.counters[CLOCK] += end
    starts[level + 1] = end
    return bits, base


@inlined
def _move_on(side: int, start: int, stop: int, edge: int, labelled: bool, memory: ClimbMemory) -> int:
    """Append the next frame's node for each node from `start` to `stop` that may move on; return the end.

    A node may move on if its syndrome is zero under the mask `edge`, but not zero altogether.
    """
    nodes, parents, end = memory.nodes[side], memory.origins, stop
    for node in range(start, stop):
        syndrome = nodes[STATE, at(node)] & SYNDROME
        parents[at(end)] = node
        end += (syndrome & edge == 0) & (syndrome != 0)
    for node in range(stop, end):
        parent = at(parents[at(node)])
        syndrome, label = nodes[STATE, parent] & SYNDROME, nodes[LABEL, parent]
        nodes[STATE, at(node)] = syndrome << 2 if side else syndrome >> 2
        if labelled:
            nodes[LABEL, at(node)] = delayed(label) if side else advanced(label)
            nodes[COUNT, at(node)] = nodes[COUNT, parent]
    return end


@inlined
def _merge(side: int, level: int, generation: int, end: int, base: int, memory: ClimbMemory) -> int:
    """Hash a generation's nodes, dropping each that equals an earlier one up to a stabilizer; return its end.

    If the earlier node is lighter, the new node is needless: the lighter one would lighten any logical error
    that the new one starts. If the earlier node is a twin, of the same generation and `next`, it takes over
    the new node's count. On entry, `links` holds the generation's slots.
    """
    nodes, heads, links, lighter = memory.nodes[side], memory.heads, memory.links, memory.starts[side, level]
    kept, steps = generation, end - generation
    for node in range(generation, end):
        slot, state = at(links[at(node)]), nodes[STATE, at(node)]
        link = heads[slot] - base
        while link >= 0:
            is_twin = (link >= generation) & (nodes[STATE, at(link)] >> NEXT == state >> NEXT)
            steps += 1
            if is_twin | (link < lighter) and are_alike(nodes, node, nodes, link):
                nodes[COUNT, at(link)] += nodes[COUNT, at(node)] * is_twin
                break
            link = links[at(link)] - base
        if link < 0:
            for field in range(3):
                nodes[field, at(kept)] = nodes[field, at(node)]
            links[at(kept)], heads[slot] = heads[slot], base + kept
            kept += 1
    memory.counters[WORK] += 4 * steps
    return kept
