"""A basis of the errors with no syndrome, for checks so short that every polynomial fits one word."""

import numpy as np

from ...jit import device, kernel
from .sections import LIMB, Words


@device
def _leading_term(line: Words) -> int:
    """degree · len(line) + the last position that has that degree, or -1 for zeros."""
    ones, degree, position = 0, -1, len(line) - 1
    for entry in line:
        ones |= entry
    while ones >> degree + 1:
        degree += 1
    while ones and not line[position] >> degree:
        position -= 1
    return degree * len(line) + position if ones else -1


@kernel
def error_basis(checks: Words, planes: int) -> Words:
    """basis[error, column] for checks[row, column], both as [Z | X]; or no rows if an entry outgrows a word.

    Each qubit's X and Z has a line: its syndrome, then the error itself. Leading terms of the syndromes are
    cancelled as in the algebra's `relations`, and a line whose syndrome vanishes joins the basis.
    """
    count, width = checks.shape
    lines, basis = np.zeros((width, count + width), np.int64), np.zeros((width - count, width), np.int64)
    for row in range(count):
        degree = _leading_term(checks[row]) // width
        for column in range(width):
            entry = checks[row, (column + width // planes) % width]
            for power in range(degree + 1):
                lines[column, row] |= (entry >> power & 1) << degree - power

    pivots, found = np.full(count, -1), 0
    for newcomer in range(width):
        line = newcomer
        lines[line, count + line] = 1
        term = _leading_term(lines[line, :count])
        while term >= 0 and pivots[term % count] >= 0:
            other = pivots[term % count]
            delay = (term - _leading_term(lines[other, :count])) // count
            if delay < 0:
                pivots[term % count], line, other, delay = line, other, line, -delay
            for column in range(count + width):
                if lines[other, column] >> LIMB - delay:
                    return basis[:0]
                lines[line, column] ^= lines[other, column] << delay
            term = _leading_term(lines[line, :count])
        if term >= 0:
            pivots[term % count] = line
        else:
            for column in range(width):
                basis[found, column] = lines[line, count + column]
            found += 1
    return basis
