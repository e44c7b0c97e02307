"""Upper bounds on the distance of every code of one size, degenerate codes included.

The errors with no syndrome that fit into a few frames form a block code. Forcing some of its positions to
zero removes the stabilizers, so that every word left is a logical error, and Griesmer's bound then limits the
weight of the lightest. docs/methods/proofs.md has the proofs.
"""

from bisect import bisect_right
from fractions import Fraction
from functools import lru_cache
from itertools import count

from .claim import Kind


@lru_cache(maxsize=8192)
def distance_bound(among: Kind, n: int, generators: int, state_bits: int, ebits: Fraction | int) -> int:
    """An upper bound on the distance of every code of this kind and size, whose rate must be positive.

    >>> [distance_bound(among, 4, 4, 4, 1) for among in ("css", "gf4", "pauli")]
    [8, 9, 10]

    Args:
        among: The kind of code: "gf4" for GF(4)-linear codes, "css", or "pauli" for all additive codes.
        n: The qubits in a frame. A code with a larger frame and the same rate pair may exceed the bound.
        generators: The independent Pauli generators.
        state_bits: The degree over GF(2) is at most this.
        ebits: The ebits for each n qubits, which only a code of the kind "pauli" can have in halves.
    """
    ancillas = generators - int(2 * ebits)
    if among == "pauli":
        return _additive_bound(n, generators, ancillas, state_bits)
    information = n - generators + int(ebits)
    if among == "gf4":
        return _linear_bound(4, n - ancillas // 2, information, state_bits // 2)
    # The X errors of a CSS code form one binary code, and the Z errors another. The two share the ancillas
    # and the state bits in any way. With no ebits, a side with no ancilla has no generator, so the distance
    # is 1.
    least = 0 if ebits else 1
    distances = (
        min(
            _linear_bound(2, n - x_ancillas, information, z_bits),
            _linear_bound(2, n - (ancillas - x_ancillas), information, state_bits - z_bits),
        )
        for x_ancillas in range(least, ancillas // 2 + 1)
        for z_bits in range(state_bits + 1)
    )
    return max(distances, default=1)


@lru_cache(maxsize=8192)
def _linear_bound(field_size: int, length: int, information: int, degree: int) -> int:
    """An upper bound on the distance of a linear convolutional code.

    It is the least of Griesmer's bounds on the block codes [length·L, information·L − degree], over all L.
    """
    fewest_frames = degree // information + 1
    bound = length * fewest_frames
    for frames in count(fewest_frames):
        dimension = information * frames - degree
        bound = _griesmer_bound(field_size, length * frames, dimension, bound)
        # From here on each new dimension needs one position, and a frame brings at least as many.
        if field_size**dimension >= bound:
            break
    return bound


def _additive_bound(n: int, generators: int, ancillas: int, state_bits: int) -> int:
    """An upper bound on the distance of every additive code of this size.

    It is Griesmer's bound on the binary code that writes a qubit's (z, x) as (z, x, z + x).
    """
    logical_bits = 2 * n - generators - ancillas
    fewest_frames = state_bits // logical_bits + 1
    bound = n * fewest_frames
    for frames in count(fewest_frames):
        dimension, enough = logical_bits * frames - state_bits, bound.bit_length() + 1
        for kept in range(1, min(dimension, enough) + 1):
            # Each dimension that is given up zeroes one more bit, chosen to complete an identity on a qubit.
            zeroed_bits = ancillas * frames + dimension - kept
            zeroed_qubits = min(dimension - kept, zeroed_bits // 2)
            length = 3 * n * frames - zeroed_bits - zeroed_qubits
            bound = _griesmer_bound(2, length, kept, 2 * min(bound, n * frames - zeroed_qubits)) // 2
        # Every window gives a valid bound, so stopping is safe. Longer ones have not been seen to lower it.
        if dimension >= 2 * enough:
            break
    return bound


def _griesmer_bound(field_size: int, length: int, dimension: int, at_most: int) -> int:
    """The greatest distance, up to `at_most`, that Griesmer's bound allows a linear block code."""

    def needed_length(distance: int) -> int:
        return sum([-(-distance // field_size**power) for power in range(dimension)])

    if needed_length(at_most) <= length:
        return at_most
    return bisect_right(range(1, at_most), length, key=needed_length)
