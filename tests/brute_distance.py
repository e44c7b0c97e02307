"""Distances by trying every error, straight from the definitions."""

from itertools import combinations, product

from support import random_pauli_code

from eaqcc.core import Code, parse
from eaqcc.core.algebra.rational_matrix import rank, symplectic_products


def errors_of_weight(code, weight):
    """The first-event errors of a weight that start in frame 0, each as a list of (frame, qubit, letter)."""
    n = code.n
    memory = max(entry.bit_length() for row in code.rows for entry in row) - 1
    # A gap longer than the memory would end the event.
    frames = (weight - 1) * memory + 1

    def syndrome(frame, qubit, letter):
        return sum(
            1 << (frame - t + memory) * len(code.rows) + i
            for i, row in enumerate(code.rows)
            for t in range(memory + 1)
            if (row[qubit] >> t & (letter != "Z")) != (row[n + qubit] >> t & (letter != "X"))
        )

    places = [[(frame, qubit, letter) for letter in "XYZ"] for frame in range(frames) for qubit in range(n)]
    syndromes = {single: syndrome(*single) for place in places for single in place}
    for support in combinations(places, weight):
        if support[0][0][0]:
            return
        for error in product(*support):
            total, split = 0, False
            for index, single in enumerate(error):
                split |= index > 0 and not total and single[0] > error[index - 1][0]
                total ^= syndromes[single]
            if not total and not split:
                yield error


def as_text(code, error):
    frames = [["I"] * code.n for _ in range(error[-1][0] + 1)]
    for frame, qubit, letter in error:
        frames[frame][qubit] = letter
    return "|".join(map("".join, frames))


def is_logical(code, text):
    """Whether Pauli frames commute with every shift of the rows and lie outside their rational span."""
    error = parse(text).checks
    commutes = not any(symplectic_products(error, code.checks)[0])
    return commutes and rank(code.checks + error) > len(code.rows)


def count_logical(code, weight):
    return sum(is_logical(code, as_text(code, error)) for error in errors_of_weight(code, weight))


def weight_of(text):
    return sum(map(text.count, "XYZ"))


def random_degenerate_code(rng, n, generators, memory):
    """A random code with each qubit doubled, so that the checks ZZ are light and harmless; then shuffled."""
    doubled = str.maketrans({"I": "II", "X": "XX", "Y": "YX", "Z": "ZI"})
    pairs = ["II" * j + "ZZ" + "II" * (n - 1 - j) for j in range(n)]
    rows = parse(
        "; ".join([random_pauli_code(rng, n, generators, memory).pauli.translate(doubled), *pairs])
    ).rows
    moves = [(qubit, rng.randint(0, memory)) for qubit in rng.sample(range(2 * n), 2 * n)]
    return Code.from_pauli_rows(
        [tuple(row[half + qubit] << delay for half in (0, 2 * n) for qubit, delay in moves) for row in rows]
    )
