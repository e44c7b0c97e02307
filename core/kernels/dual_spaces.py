"""A block code on up to 32 qubits, as two spaces of Pauli words that are each other's symplectic dual.

    bit    … 5 4 | 3 2 | 1 0
             x z | x z | x z        a word, packed as in algebra/packing.py. It may fill all 64 bits
              2  |  1  |  0         qubit

`spaces` has the shape (2, 65). Its row CHECKS is a basis of the generators' span, and its row ERRORS is a
basis of the errors with no syndrome. The entry SIZE of a row is the number of words in that basis.
"""

from ..jit import device
from .words import Ints, ones_in, signed, top_bit

ERRORS, CHECKS, SIZE = 0, 1, 64
Z_BITS = 0x5555555555555555


@device
def pauli_weight(word: int) -> int:
    """The number of letters other than I."""
    return ones_in((word | word >> 1) & Z_BITS)


@device
def swapped(word: int) -> int:
    """The word with X and Z exchanged on every qubit."""
    return (word & Z_BITS) << 1 | word >> 1 & Z_BITS


@device
def syndrome(basis: Ints, word: int) -> int:
    """The integer whose bit i is set if the word anticommutes with word i of the basis."""
    partner, bits = swapped(word), 0
    for i in range(basis[SIZE]):
        bits |= (ones_in(basis[i] & partner) & 1) << i
    return bits


@device
def extend(spaces: Ints, side: int, word: int) -> bool:
    """Add a word to one space, and cut the other down to what commutes with it. False if it is not new."""
    own, dual = spaces[side], spaces[1 - side]
    bits = syndrome(dual, word)
    if bits == 0:
        return False
    pivot = dual[top_bit(bits)]
    for i in range(dual[SIZE]):
        dual[i] ^= pivot & -(bits >> i & 1)
    dual[SIZE] -= 1
    dual[top_bit(bits)] = dual[dual[SIZE]]
    own[own[SIZE]] = word
    own[SIZE] += 1
    return True


@device
def set_checks(spaces: Ints, qubits: int, checks: Ints) -> None:
    """Make `spaces` the code with these generators, which may be zero or dependent."""
    spaces[CHECKS, SIZE], spaces[ERRORS, SIZE] = 0, 2 * qubits
    for bit in range(2 * qubits):
        spaces[ERRORS, bit] = 1 << bit
    for word in checks:
        extend(spaces, signed(CHECKS), word)


@device
def copy_spaces(source: Ints, target: Ints) -> None:
    for side in range(2):
        for i in range(SIZE + 1):
            target[side, i] = source[side, i]
