"""Block codes by their definitions. Nothing here comes from eaqcc.

A Pauli string is an array of letters from 0 to 3 for I, X, Z and Y, so that a product is an exclusive or.
"""

import itertools

import numpy as np

# A GF(4) row stands for its multiples by w and by W, whose symbols 1, w and W are the letters Y, X and Z.
MULTIPLES = str.maketrans("01wW", "IXZY"), str.maketrans("01wW", "IZYX")


def letters(text):
    return np.array(["IXZY".index(letter) for letter in text.lstrip("+").replace("_", "I")], np.uint8)


def ring_checks(code, frames):
    """The shifts of the generators of a code, given as text, wrapped round a ring: by shift, then by row."""
    rows = code.split("; ")
    if set(code) & set("01wW"):
        rows = [row.translate(table) for table in MULTIPLES for row in rows]
    checks = np.zeros((frames, len(rows), frames, len(rows[0].split("|")[0])), np.uint8)
    for shift, (index, row) in itertools.product(range(frames), enumerate(rows)):
        for delay, frame in enumerate(row.split("|")):
            checks[shift, index, (shift + delay) % frames] ^= letters(frame)
    return checks.reshape(frames * len(rows), -1)


def anticommute(errors, checks):
    """A bit for each error and check."""
    return ((errors & 1) @ (checks >> 1).T + (errors >> 1) @ (checks & 1).T) % 2


def null_space(matrix):
    """A basis of the sets of rows of a binary matrix that add up to zero."""
    rows, width = np.hstack([matrix, np.eye(len(matrix))]).astype(np.uint8), matrix.shape[1]
    for column in range(width):
        if len(hits := np.flatnonzero(rows[:, column])):
            rows[hits[1:]] ^= rows[hits[0]]
            rows = np.delete(rows, hits[0], axis=0)
    return rows[:, width:]


def undetected_basis(checks):
    singles = np.kron(np.eye(checks.shape[1]), [[1], [2]]).astype(np.uint8)
    sets = null_space(anticommute(singles, checks))
    return sets[:, ::2] + 2 * sets[:, 1::2]


def are_logical(errors, checks):
    """Whether each error has no syndrome and is no product of checks, which commute with all such errors."""
    silent = ~anticommute(errors, checks).any(axis=1)
    silent[silent] = anticommute(errors[silent], undetected_basis(checks)).any(axis=1)
    return silent


def errors_of_weight(n, weight):
    places = np.array(list(itertools.combinations(range(n), weight)))
    values = np.array(list(itertools.product((1, 2, 3), repeat=weight)), np.uint8)
    return (values @ np.eye(n, dtype=np.uint8)[places]).reshape(-1, n)


def parameters(checks):
    """(n, k, distance, ebits). It lists all errors with no syndrome, or else all light errors."""
    n, basis = checks.shape[1], undetected_basis(checks)
    products = anticommute(basis, basis)
    ancillas = len(null_space(products))
    k, ebits = (len(basis) - ancillas) // 2, (2 * n - len(basis) - ancillas) // 2
    if k == 0:
        return n, k, None, ebits
    if len(basis) > 20:
        weights = (w for w in range(1, n + 1) if are_logical(errors_of_weight(n, w), checks).any())
        return n, k, next(weights), ebits
    # For each error: its x bits, its z bits, and the words of the basis with which it anticommutes.
    sums = np.zeros((3, 1), np.uint32)
    for word, row in zip(basis, products, strict=True):
        packed = [[sum(int(bit) << i for i, bit in enumerate(bits))] for bits in (word & 1, word >> 1, row)]
        sums = np.hstack([sums, sums ^ np.array(packed, np.uint32)])
    return n, k, int(np.bitwise_count(sums[0] | sums[1])[sums[2] > 0].min()), ebits
