"""All that `distances` needs of one search, in one call: on a small code, calls cost more than the search."""

import numpy as np

from ...jit import kernel, linked
from .ancillas import surely_no_ancillas
from .paths import count_paths
from .sections import Bits, Words, build_sections, signed

TOO_WIDE = -1
_LETTERS = np.frombuffer(b"IXZY|", np.uint8)
_build_sections, _count_paths = linked(build_sections), linked(count_paths)
_surely_no_ancillas = linked(surely_no_ancillas)


@kernel
def lightest(
    entries: Words,
    limbs: int,
    checks: int,
    planes: int,
    scalars: int,
    wide: bool | None,
    steps: int,
    memory: int,
) -> tuple[int, int, int, int, bool, Bits]:
    """Build the sections, and count their lightest paths.

    Returns the first four numbers of `count_paths`, whether there are surely no ancillas, and a lightest
    path as Pauli frames in ASCII. With `wide` None only the search for a state of one word is compiled, and
    a wider state stops with TOO_WIDE.
    """
    sections, keys = _build_sections(entries, limbs, checks, planes)
    symbols = (1 << planes) - 1
    if wide is None:
        if sections.shape[3] > 1:
            return TOO_WIDE, 0, 0, 0, False, np.empty(0, np.uint8)
        result = _count_paths(sections, None, symbols // scalars, symbols, signed(1), steps, memory)
    else:
        result = _count_paths(sections, keys, symbols // scalars, symbols, signed(1), steps, memory)

    n, last = sections.shape[1], -1
    for symbol in result[4:]:
        last = max(last, symbol >> 2)
    text = np.empty(max((last // n + 1) * (n + 1) - 1, 0), np.uint8)
    for position in range(len(text)):
        text[position] = _LETTERS[0]
    for position in range(n, len(text), n + 1):
        text[position] = _LETTERS[4]
    for symbol in result[4:]:
        text[(symbol >> 2) + (symbol >> 2) // n] = _LETTERS[symbol & 3]
    no_ancillas = checks == len(entries) and _surely_no_ancillas(entries, limbs, planes)
    return result[0], result[1], result[2], result[3], no_ancillas, text
