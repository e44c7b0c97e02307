"""Random moves from a matrix to a neighbour with as many ebits, and with no row past its degree.

A *gate* is a Clifford operation of finite depth, the same in every frame. It keeps Ω, and so also the
encoder's depth and the least frame. Let u be the rows' products with a constant vector v. Then the gates are

    over GF(4)      H + f·u·v             1 + f = λD^s if v has odd weight, and otherwise f = f̄
    for Pauli rows  H + f·u′·v + g·u·v′   f = g = 1 + D^s if v and v′ anticommute, and otherwise f = ḡ = D^s

As a packed column u is one word, and D·u fits its fields if v is orthogonal to every row's last frame.

A *row change* adds to an ebit row a sequence that is orthogonal to the ancilla rows. It changes Ω.
"""

from ....core.jit import device, inlined
from ....core.kernels import WORD_SYMBOLS
from ....core.kernels.packed_gf4 import (
    ONES,
    conjugate,
    degree_of,
    edges,
    pack_columns,
    reverse,
    scaled,
    unpack_columns,
)
from ....core.kernels.words import Ints, ones_in, signed, union_of
from .matrices import syndromes
from .workspace import ClimbMemory, Neighbourhood, random_below, random_bits

# The basic errors that a random codeword may use, as bit masks: Z (or the symbol 1), X (or w), or both.
ONLY_Z, ONLY_X, BOTH = signed(1), signed(2), signed(3)
# The most attempts at each gate, because some matrices have only gates that give an equivalent code.
MOST_ATTEMPTS = 16


@device
def apply_gates(
    matrix: Ints, count: int, spares_flat_rows: bool, neighbourhood: Neighbourhood, memory: ClimbMemory
) -> None:
    """Apply `count` random gates to the matrix. A gate that only gives an equivalent code is not counted.

    With `spares_flat_rows`, the gates leave the neighbourhood's `flat` rows, those of degree 0, as they are.
    """
    profile, flat = neighbourhood.profile, (1 << 2 * neighbourhood.flat) - 1 if spares_flat_rows else 0
    for row in range(len(matrix)):
        slack = profile[row] - degree_of(union_of(matrix[row]))
        if slack:
            delay = 2 * random_below(slack + 1, memory)
            for j in range(matrix.shape[1]):
                matrix[row, j] <<= delay
    pack_columns(matrix, profile, memory.columns)
    first, last = edges(profile)
    for _ in range(MOST_ATTEMPTS * count):
        if neighbourhood.linear:
            count -= _linear_gate(first, last, flat, neighbourhood, memory)
        else:
            count -= _pauli_gate(first, last, flat, neighbourhood, memory)
        if count == 0:
            break
    unpack_columns(memory.columns, len(memory.columns), profile, matrix)


@device
def _linear_gate(first: int, last: int, flat: int, neighbourhood: Neighbourhood, memory: ClimbMemory) -> bool:
    """Apply a random gate over GF(4) to `memory.columns`; False if it only gives an equivalent code."""
    bits, word, columns = random_bits(memory), memory.words[0], memory.columns
    mask = flat if bits & 1 else first if bits & 2 else last
    _shuffle(memory)
    choices = 1 if bits & 28 == 0 else max(1, 3 + (bits >> 5 & 1) - ones_in(mask) // 2)
    _random_codeword(mask, signed(1), BOTH, choices, neighbourhood, memory, word)
    product, support = _product(word, neighbourhood, memory)
    if product == 0:
        return False
    weight, change, is_constant = ones_in(support), product, True
    if weight & 1:
        later, earlier = product & last == 0, product & first == 0
        if later or earlier:
            moved = product << 2 if later and (bits & 64 or not earlier) else product >> 2
            change ^= scaled(moved, 1 + random_below(3, memory))
        else:
            change = scaled(product, 2 + (bits >> 6 & 1))
    else:
        ahead = behind = product
        while ahead & last == 0 and behind & first == 0:
            ahead, behind, factor = ahead << 2, behind >> 2, random_below(4, memory)
            change ^= scaled(ahead, factor) ^ scaled(behind, conjugate(factor))
            is_constant &= factor == 0
        if not is_constant and bits & 64:
            change ^= product
    for j in range(len(columns)):
        columns[j] ^= scaled(change, conjugate(word[j]))
    return weight > 2 or not is_constant


@device
def _pauli_gate(first: int, last: int, flat: int, neighbourhood: Neighbourhood, memory: ClimbMemory) -> bool:
    """Apply a random gate to the Pauli rows in `memory.columns`; False if it at most delays a qubit."""
    bits, words, columns = random_bits(memory), memory.words, memory.columns
    mask = flat if bits & 1 else first if bits & 2 else last
    its_mask = mask if bits & 5 else first + last - mask
    _shuffle(memory)
    letters, its_letters = (ONLY_Z, ONLY_X) if neighbourhood.css else (BOTH, BOTH)
    _random_codeword(mask, signed(1), letters, 1 + (bits & 24 == 0), neighbourhood, memory, words[0])
    if bits & 1 or its_mask != mask:
        _shuffle(memory)
    _random_codeword(its_mask, signed(1), its_letters, 1 + (bits & 96 == 0), neighbourhood, memory, words[1])
    product, support = _product(words[0], neighbourhood, memory)
    its_product, its_support = _product(words[1], neighbourhood, memory)
    anticommute = False
    for j in range(len(columns)):
        anticommute ^= words[0, j] != 0 and words[1, j] != 0 and words[0, j] != words[1, j]
    if anticommute:
        if (product | its_product) & last == 0 and (bits & 128 or (product | its_product) & first):
            change, its_change = product ^ product << 2, its_product ^ its_product << 2
        elif (product | its_product) & first == 0:
            change, its_change = product ^ product >> 2, its_product ^ its_product >> 2
        else:
            return False
    elif product & last == 0 and its_product & first == 0 and bits & 384:
        change, its_change = product << 2, its_product >> 2
    elif product & first == 0 and its_product & last == 0 and bits & 384:
        change, its_change = product >> 2, its_product << 2
    else:
        change, its_change = product, its_product
    changed = 0
    for j in range(len(columns)):
        added = scaled(its_change, words[0, j]) ^ scaled(change, words[1, j])
        columns[j] ^= added
        changed |= added
    return changed != 0 and (ones_in(support | its_support) > 1 or not anticommute)


@device
def change_row(matrix: Ints, neighbourhood: Neighbourhood, memory: ClimbMemory) -> None:
    """Add to a random ebit row a sequence, on few columns, that is orthogonal to the ancilla rows."""
    ancillas, word = neighbourhood.pure, memory.words[0]
    row = ancillas + random_below(len(matrix) - ancillas, memory)
    # The sequence's products with the ancilla rows must fit in one word.
    frames, room = neighbourhood.profile[row] + 1, WORD_SYMBOLS
    for other in range(ancillas):
        room -= neighbourhood.profile[other]
    frames = min(frames, room // max(ancillas, 1))
    for other in range(ancillas):
        memory.degrees[other] = neighbourhood.profile[other] + frames - 1
    pack_columns(matrix, memory.degrees[:ancillas], memory.columns)
    letters = BOTH if not neighbourhood.css else ONLY_Z if union_of(matrix[row]) & ONES else ONLY_X
    _shuffle(memory)
    _random_codeword(signed(-1), frames, letters, signed(1), neighbourhood, memory, word)
    delay = 2 * random_below(neighbourhood.profile[row] + 2 - frames, memory)
    for j in range(len(word)):
        if word[j]:
            matrix[row, j] ^= (
                reverse(conjugate(word[j]) if neighbourhood.linear else word[j], frames - 1) << delay
            )


@device
def _random_codeword(
    mask: int,
    frames: int,
    letters: int,
    choices: int,
    neighbourhood: Neighbourhood,
    memory: ClimbMemory,
    word: Ints,
) -> None:
    """Write to `word` a random error of so many frames and these letters, with no syndrome under the mask.

    The packed columns are taken in `memory.order`. The error has random entries in `choices` columns that
    depend on earlier ones, and in the earlier ones what cancels their syndrome.
    """
    images, traces, origins = memory.pivots[0], memory.pivots[1], memory.pivots[2]
    size = needed = 0
    for j in range(len(word)):
        word[j] = 0
    for j in memory.order:
        both, chosen = syndromes(memory.columns[j] & mask, neighbourhood.linear), random_bits(memory)
        for bit in range(2 * frames):
            if not letters >> (bit & 1) & 1:
                continue
            image, trace = (both[1] if bit & 1 else both[0]) << (bit & -2), 0
            for pivot in range(size):
                takes = -signed(image ^ images[pivot] < image)
                image, trace = image ^ images[pivot] & takes, trace ^ traces[pivot] & takes
            if image:
                images[size], traces[size], origins[size] = image, trace | 1 << size, j << 6 | bit
                size += 1
            elif chosen >> bit & 1:
                word[j] ^= 1 << bit
                needed ^= trace
        choices -= word[j] != 0
        if choices == 0:
            break
    for pivot in range(size):
        word[origins[pivot] >> 6] ^= (needed >> pivot & 1) << (origins[pivot] & 63)


@inlined
def _product(word: Ints, neighbourhood: Neighbourhood, memory: ClimbMemory) -> tuple[int, int]:
    """The syndrome of an error that lies within one frame, and the mask of the columns that it touches."""
    product = support = 0
    for j in range(len(word)):
        both = syndromes(memory.columns[j], neighbourhood.linear)
        product ^= (both[0] & -(word[j] & 1)) ^ (both[1] & -(word[j] >> 1))
        support |= (word[j] != 0) << j
    return product, support


@device
def _shuffle(memory: ClimbMemory) -> None:
    """Put the column numbers in `memory.order` into a uniformly random order."""
    order = memory.order
    for place in range(1, len(order)):
        other = random_below(place + 1, memory)
        order[place], order[other] = order[other], order[place]
