"""The lightest logical error of a block code, by information sets and by meeting in the middle.

Both methods list the sums of a few letters from different groups. `letters[3g : 3g + 3]` are the non-zero
words of group g, with 0 for any that it lacks. docs/methods/blocks.md says why the result is exact.
"""

from typing import Any

from ...jit import device, lean_kernel
from ...kernels.dual_spaces import CHECKS, ERRORS, SIZE, pauli_weight, set_checks, syndrome
from ...kernels.words import Ints, bucket, ones_in, signed, top_bit

# The time to look up one syndrome, in units of the time to list and weigh one word.
LOOKUP_COST = 12
_CHUNK = 64


@lean_kernel
def block_bounds(checks: Ints, qubits: int, spaces: Ints, work: Any) -> tuple[int, int, int]:
    """(low, high, a logical error of weight high) for the code of these generators. It must have k > 0."""
    set_checks(spaces, qubits, checks)
    low, high, witness, _ = lightest_logical(spaces, qubits, signed(3), signed(0), signed(0), work)
    return low, high, witness


@device
def lightest_logical(
    spaces: Ints, qubits: int, first_letters: int, rival: int, rival_count: int, work: Any
) -> tuple[int, int, int, int]:
    """Bounds on the distance and a logical error of weight high, as (low, high, witness, count).

    `count` is how many logical errors of that weight were met, which stands in for the multiplicity.

    The bounds are equal unless the workspace is too small, or the code loses to a rival. It loses with a
    distance below `rival`, or with that distance and more than `rival_count` errors met.

    `first_letters` is 3, or 1 for a GF(4)-linear code, in which one of each three multiples will do.
    """
    errors, table = spaces[ERRORS], work.table
    low = witness = count = used = sets = listed = signed(0)
    high = qubits + 1
    for depth in range(1, qubits + 1):
        for index in range(qubits):
            if depth == 1 and ones_in(used) < qubits:
                taken = _information_set(errors, qubits, used, work.letters[index], work)
                work.groups[index], work.overlaps[index] = ones_in(taken), ones_in(taken & used)
                low += taken & used == 0
                sets += taken & ~used != 0
                used |= taken
            if index == sets:
                break
            letters, groups, overlap = work.letters[index], work.groups[index], work.overlaps[index]
            if depth < overlap:
                continue
            first = end = signed(-1)
            if listed * 3 * (groups - depth + 1) < depth * LOOKUP_COST * _ball(qubits, high // 2) or index:
                first, end = _list_sums(letters, letters, groups, depth, first_letters, table, work)
            if end < 0:
                is_exact, high, witness = _meet(spaces, qubits, high, witness, work)
                return high if is_exact else low, high, witness, count
            listed = end - first if index == 0 else listed
            for start in range(1 if depth == overlap else first, end, _CHUNK):
                chunk = table[start : min(start + _CHUNK, end)]
                if _least_weight(chunk) <= high:
                    for word in chunk:
                        if pauli_weight(word) <= high and syndrome(errors, word):
                            if pauli_weight(word) < high:
                                high, witness, count = pauli_weight(word), word, 0
                            count += 1
                    if high < rival or (high == rival and count > rival_count):
                        return 0, high, witness, count
            low += 1
            if low >= high or depth == groups:
                return high, high, witness, count
    return low, high, witness, count


@device
def _least_weight(words: Ints) -> int:
    least = SIZE
    for i in range(len(words)):
        least = min(least, pauli_weight(words[i]))
    return least


@device
def _ball(qubits: int, radius: int) -> int:
    """The number of errors of at most this weight."""
    total = shell = 1
    for weight in range(min(radius, 10)):
        shell = shell * 3 * (qubits - weight) // (weight + 1)
        total += shell
    return total


@device
def _information_set(basis: Ints, qubits: int, used: int, letters: Ints, work: Any) -> int:
    """Fill `letters` from the reduced echelon form of the basis, and return a mask of the pivots' qubits.

    The qubits outside the mask `used` come first. The one or two rows with pivots on a qubit form a group.
    """
    rows, firsts, size = work.rows, work.counts, basis[SIZE]
    for i in range(size):
        rows[i] = basis[i]
    rank = groups = taken = 0
    for turn in range(2 * qubits):
        qubit = turn - qubits * (turn >= qubits)
        if rank < size and used >> qubit & 1 == (turn >= qubits):
            firsts[groups] = rank
            for bit in range(2 * qubit, 2 * qubit + 2):
                found = rank
                while found < size and not rows[found] >> bit & 1:
                    found += 1
                if found < size:
                    pivot = rows[found]
                    for i in range(size):
                        rows[i] ^= pivot & -(rows[i] >> bit & 1)
                    rows[found], rows[rank] = rows[rank], pivot
                    rank += 1
            if rank > firsts[groups]:
                groups, taken = groups + 1, taken | 1 << qubit
    firsts[groups] = rank
    for group in range(groups):
        first = firsts[group]
        is_pair = firsts[group + 1] - first == 2
        letters[3 * group] = rows[first]
        letters[3 * group + 1] = rows[first + 1] if is_pair else 0
        letters[3 * group + 2] = rows[first + 1] ^ rows[first] if is_pair else 0
    return taken


@device
def _list_sums(
    letters: Ints, images: Ints, groups: int, depth: int, first_letters: int, table: Ints, work: Any
) -> tuple[int, int]:
    """List in `table` the sums of 0, 1, … `depth` letters, with each letter replaced by its image.

    Returns where the sums of `depth` letters start and end. The end is −1 if they do not fit.
    """
    # For each group, how many sums of the last level use only earlier groups. Those sums come first.
    counts = work.counts
    for group in range(groups):
        counts[group] = 1
    table[0], first, end = 0, 0, 1
    for level in range(depth):
        top = end
        for group in range(groups):
            size, counts[group] = counts[group], top - end
            for letter in range(3 * group, 3 * group + (3 if level else first_letters)):
                if letters[letter]:
                    if top + size > len(table):
                        return -1, -1
                    source, target, image = table[first:], table[top:], images[letter]
                    for i in range(size):
                        target[i] = source[i] ^ image
                    top += size
        first, end = end, top
    work.spent[0] += end
    return first, end


@device
def _meet(spaces: Ints, qubits: int, high: int, witness: int, work: Any) -> tuple[bool, int, int]:
    """Look for a logical error lighter than `high`, as a sum of two light errors with the same syndrome.

    Returns whether the workspace allowed that, and then the least weight known, with its error.
    """
    size, letters, images = _ball(qubits, high // 2), work.letters[0], work.letters[1]
    bits = top_bit(size) + 2
    if 1 << bits > len(work.slots):
        return False, high, witness
    for letter in range(3 * qubits):
        letters[letter] = letter % 3 + 1 << letter // 3 * 2
        images[letter] = syndrome(spaces[CHECKS], letters[letter])
    errors, syndromes, slots = work.table[:size], work.table[size:], work.slots[: 1 << bits]
    _list_sums(letters, letters, qubits, high // 2, signed(3), errors, work)
    _list_sums(letters, images, qubits, high // 2, signed(3), syndromes, work)
    work.spent[0] += LOOKUP_COST * size
    for slot in range(len(slots)):
        slots[slot] = -1
    for index in range(size):
        slot = signed(bucket(syndromes[index], bits))
        while slots[slot] >= 0 and syndromes[slots[slot]] != syndromes[index]:
            slot = slot + 1 & len(slots) - 1
        if slots[slot] < 0:
            slots[slot] = index
        word = errors[index] ^ errors[slots[slot]]
        if word and pauli_weight(word) < high and syndrome(spaces[ERRORS], word):
            high, witness = pauli_weight(word), word
    return True, high, witness
