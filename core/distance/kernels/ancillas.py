"""A quick proof that a code has no ancillas: Ω is non-singular if it is so at one point of GF(256)."""

import numpy as np

from ...jit import kernel
from .sections import LIMB, Words

_ORDER = 255


def _tables() -> tuple[Words, Words]:
    """Powers and logarithms of α. Zero's logarithm is so large that any product with it reads a zero."""
    powers, logarithms = np.zeros(5 * _ORDER, np.int64), np.full(_ORDER + 1, 2 * _ORDER, np.int64)
    value = 1
    for exponent in range(_ORDER):
        powers[exponent] = powers[exponent + _ORDER] = value
        logarithms[value] = exponent
        value = value << 1 ^ (0x11D if value >> 7 else 0)
    return powers, logarithms


_POWER, _LOG = _tables()


@kernel
def surely_no_ancillas(entries: Words, limbs: int, planes: int) -> bool:
    """Whether det Ω(α) ≠ 0. About one code in 256 with no ancillas fails this by chance.

    `entries` is laid out as for `build_sections`. With one plane, Ω is H·H̄ᵀ.
    """
    count, width = len(entries), entries.shape[1] // limbs
    # For each row: the logarithms of its entries at α, then at 1/α with the planes swapped, then Ω(α).
    # The second lot are all divided by α, which keeps an index in range and changes no rank.
    work = np.empty((count, 2 * width + count), np.int64)
    for row in range(count):
        for column in range(width):
            ahead = behind = 0
            for limb in range(limbs):
                bits, exponent = entries[row, limb * width + column], limb * LIMB % _ORDER
                while bits:
                    ahead ^= _POWER[exponent] * (bits & 1)
                    behind ^= _POWER[2 * _ORDER - 1 - exponent] * (bits & 1)
                    bits, exponent = bits >> 1, exponent + 1
            work[row, column] = _LOG[ahead]
            work[row, width + (column + width // planes) % width] = _LOG[behind]
    omega = work[:, 2 * width :]
    for row in range(count):
        for other in range(count):
            total = 0
            for column in range(width):
                total ^= _POWER[work[row, column] + work[other, width + column]]
            omega[row, other] = total

    for row in range(count):
        pivot = 0
        while pivot < count and not omega[row, pivot]:
            pivot += 1
        if pivot == count:
            return False
        for later in range(row + 1, count):
            if omega[later, pivot]:
                factor = (_LOG[omega[later, pivot]] + _ORDER - _LOG[omega[row, pivot]]) % _ORDER
                for column in range(count):
                    omega[later, column] ^= _POWER[factor + _LOG[omega[row, column]]]
    return True
