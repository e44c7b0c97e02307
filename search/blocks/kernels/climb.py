"""A climb among the block codes that have one symmetry, in all cells (k, ebits) at once.

Each cell holds its best code so far. A step takes the code of some cell, adds a few orbits to its generators
or to its errors with no syndrome, and offers the result to whichever cell its ranks give.

`symmetry` is a `RingSymmetry`, `cells` is a `BlockCells`, and `work` is a `BlockWorkspace`.
"""

from typing import Any

from ....core.distance.kernels.block_search import lightest_logical
from ....core.jit import device, inlined, lean_kernel
from ....core.kernels.dual_spaces import (
    CHECKS,
    ERRORS,
    SIZE,
    Z_BITS,
    copy_spaces,
    extend,
    set_checks,
    swapped,
    syndrome,
)
from ....core.kernels.words import GOLDEN, Ints, at, mix, signed

# The time of a step apart from its distance, in units of the time to list one word.
_STEP_COST = 4000
# A step draws so many more cells, and starts from the one that stands highest against the earlier climbs.
_RIVALS = 3
_MOST_ORBITS = 4
_DEGENERATE_PERCENT, _COMMUTING_PERCENT, _SMALLEST_PERCENT = 20, 35, 50


@lean_kernel
def climb(symmetry: Any, starts: Ints, effort: int, random: Ints, cells: Any, work: Any) -> None:
    """Offer the codes whose generators are the rows of `starts`, and then take steps until `effort` is spent.

    `random` holds one word, the state of the random numbers.
    """
    code, filled = cells.spaces[-1], signed(0)
    for start in starts:
        set_checks(code, symmetry.qubits, start[:0])
        for word in start:
            _add_orbit(symmetry, code, signed(CHECKS), word)
        filled = _offer(symmetry, code, cells, filled, work)
    work.spent[0] = 0
    while work.spent[0] < effort:
        work.spent[0] += _STEP_COST
        cell = cells.filled[_below(random, filled)]
        for _ in range(_RIVALS):
            other = cells.filled[_below(random, filled)]
            if cells.distances[other] - cells.targets[other] > cells.distances[cell] - cells.targets[cell]:
                cell = other
        copy_spaces(cells.spaces[cell], code)
        if _happens(random, _DEGENERATE_PERCENT):
            _make_stabilizer(symmetry, code, cells.witnesses[cell], random)
        first = _draw(random) & 1
        for turn in range(1 + _below(random, signed(_MOST_ORBITS))):
            _grow(symmetry, code, first + turn & 1, random)
        filled = _offer(symmetry, code, cells, filled, work)


@device
def _offer(symmetry: Any, code: Ints, cells: Any, filled: int, work: Any) -> int:
    """Put the code into its cell, unless it loses to the code there. Returns the number of filled cells."""
    both = cells.spaces[-2]
    copy_spaces(code, both)
    for i in range(code[ERRORS, SIZE]):
        extend(both, signed(CHECKS), code[ERRORS, i])
    # What commutes with both spaces is their intersection, which has a dimension for each ancilla.
    ancillas = both[ERRORS, SIZE]
    k, ebits = (code[ERRORS, SIZE] - ancillas) // 2, (code[CHECKS, SIZE] - ancillas) // 2
    if k == 0:
        return filled
    cell, first_letters = k * symmetry.qubits + ebits, 1 if symmetry.is_linear else 3
    low, high, witness, count = lightest_logical(
        code, symmetry.qubits, first_letters, cells.distances[cell], cells.counts[cell], work
    )
    if low < high or high < cells.distances[cell]:
        return filled
    if cells.distances[cell] == 0:
        cells.filled[filled] = cell
        filled += 1
    cells.distances[cell], cells.counts[cell], cells.witnesses[cell] = high, count, witness
    copy_spaces(code, cells.spaces[cell])
    return filled


@device
def _grow(symmetry: Any, code: Ints, side: int, random: Ints) -> None:
    """Add a random orbit to one side of the code. Half the time it is as small as an orbit can be."""
    dual, word = code[1 - side], _draw(random) & symmetry.all_bits
    if _happens(random, _COMMUTING_PERCENT):
        # A word of the other side commutes with the stabilizers, and so keeps every ancilla.
        chosen, word = word, 0
        for i in range(dual[SIZE]):
            word ^= dual[i] & -(chosen >> i & 1)
    # Each factor of D^L + 1 by which the word is multiplied shrinks its orbit.
    factors = symmetry.factors
    first = _below(random, len(factors))
    for turn in range(len(factors) if _happens(random, _SMALLEST_PERCENT) else _below(random, len(factors))):
        product, factor = signed(0), factors[(first + turn) % len(factors)]
        for i in range(1, factor[0] + 1):
            term = (word & -(factor[i] & 1)) ^ (_rotated(word) & -(factor[i] >> 1))
            product = _shifted(symmetry, product) ^ term
        if syndrome(dual, product):
            word = product
    _add_orbit(symmetry, code, side, word)


@device
def _make_stabilizer(symmetry: Any, code: Ints, witness: int, random: Ints) -> None:
    """Add a light word to both sides, so that it does no harm. This leads to degenerate codes."""
    word = witness
    if _draw(random) & 1:
        word = 0
        for _ in range(2):
            word |= 1 + _below(random, signed(3)) << 2 * _below(random, symmetry.qubits)
    _add_orbit(symmetry, code, signed(CHECKS), word)
    _add_orbit(symmetry, code, signed(ERRORS), word)


@device
def _add_orbit(symmetry: Any, code: Ints, side: int, word: int) -> None:
    """Add to one side of the code all the shifts of a word, and for a linear code their multiples."""
    while extend(code, side, word):
        if symmetry.is_linear:
            extend(code, side, _rotated(word))
        word = _shifted(symmetry, word)


@device
def _shifted(symmetry: Any, word: int) -> int:
    """The word moved round the ring by one frame."""
    width = 2 * symmetry.frame
    last = word >> width * (symmetry.frames - 1) & (1 << width) - 1
    last = _rotated(last) if symmetry.twist == 3 else swapped(last) if symmetry.twist == 2 else last
    return int(word << width & symmetry.ring_bits | last | word & ~symmetry.ring_bits)


@device
def _rotated(word: int) -> int:
    """The word times w, which takes Y to X, X to Z, and Z to Y."""
    return swapped(word) ^ word & Z_BITS


@device
def _draw(random: Ints) -> int:
    random[0] = at(random[0]) + at(GOLDEN)  # A signed sum must not overflow, but an unsigned one may.
    return mix(random[0])


@inlined
def _happens(random: Ints, percent: int) -> bool:
    return _below(random, signed(100)) < percent


@device
def _below(random: Ints, count: int) -> int:
    """A random number from 0 to count − 1."""
    return (_draw(random) & 0xFFFFFFFF) * count >> 32
