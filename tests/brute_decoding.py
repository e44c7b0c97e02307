"""The decoding experiment by its definitions, on errors of shape (shots, frames, n) in Stim's letters."""

import itertools
import math
from fractions import Fraction

import numpy as np

from eaqcc.core.algebra.minimal_basis import independent_rows

# The failure probabilities of least-weight decoding, summed exactly over all syndromes.
EXACT_RATES = {
    ("w1W|101", 4): {0.02: 0.011629, 0.05: 0.064706, 0.1: 0.211432},
    ("1w|11", 6): {0.02: 0.002224, 0.05: 0.015571, 0.1: 0.069247},
    ("w1w|1ww|111", 5): {0.02: 0.002658, 0.05: 0.023768, 0.1: 0.119052},
}


def letters(text):
    return np.array([["IXYZ".index(letter) for letter in frame] for frame in text.split("|")], np.uint8)


def window_checks(code, frames):
    """Every shift of every generator that meets the frames, by shift and then by generator."""
    rows = [letters(row) for row in code.pauli.split("; ")]
    checks = []
    for shift in range(-max(map(len, rows)), frames):
        for row in rows:
            used = np.flatnonzero(row.any(axis=1)) + shift
            if used[-1] >= 0 and used[0] < frames:
                blank = np.zeros(code.n, np.uint8)
                checks.append([row[t - shift] if 0 <= t - shift < len(row) else blank for t in range(frames)])
    return np.array(checks)


def syndromes(code, errors):
    """Two letters anticommute when they differ and neither is I."""
    checks = window_checks(code, errors.shape[1])
    clashes = [((errors != check) & (errors > 0) & (check > 0)).sum(axis=(1, 2)) for check in checks]
    return np.array(clashes, np.uint8).T % 2


def all_errors(frames, n):
    return np.indices([4] * (frames * n), np.uint8).reshape(frames * n, -1).T.reshape(-1, frames, n)


def light_errors(frames, n, most):
    found = []
    for weight in range(most + 1):
        for places in itertools.combinations(range(frames * n), weight):
            block = np.zeros((3**weight, frames * n), np.uint8)
            block[:, places] = list(itertools.product((1, 2, 3), repeat=weight))
            found.append(block)
    return np.concatenate(found).reshape(-1, frames, n)


def random_errors(rng, shots, frames, n, p):
    return rng.choice(4, (shots, frames, n), p=[1 - p, p / 3, p / 3, p / 3]).astype(np.uint8)


def probability_ranks(errors, probabilities):
    """Integers in the order of the errors' exact probabilities."""
    counts = np.stack([(errors == letter).sum(axis=(1, 2)) for letter in range(4)], axis=1)
    kinds, kind_of = np.unique(counts, axis=0, return_inverse=True)
    exact = [
        np.prod([Fraction(p) ** int(k) for p, k in zip(probabilities, kind, strict=True)]) for kind in kinds
    ]
    rank = {value: place for place, value in enumerate(sorted(set(exact)))}
    return np.array([rank[value] for value in exact])[kind_of]


def in_row_span(code, error):
    """Whether the error is a rational combination of the generators."""
    planes = (np.isin(error, (2, 3)), np.isin(error, (1, 2)))
    row = tuple(sum(int(bit) << t for t, bit in enumerate(column)) for plane in planes for column in plane.T)
    return len(independent_rows([*code.rows, row])) == len(code.rows)


def least_costs(code, frames, costs, wanted, erased=None):
    """The least cost of an error for each wanted syndrome, by dynamic programming over partial syndromes."""
    checks = window_checks(code, frames).reshape(-1, frames * code.n)

    def number(bits):
        return sum(int(bit) << i for i, bit in enumerate(bits))

    flips = [[number((column != a) & (column > 0) & (a > 0)) for a in range(4)] for column in checks.T]
    still_open = [number(checks[:, qubit + 1 :].any(axis=1)) for qubit in range(checks.shape[1])]
    found = []
    for shot, syndrome in enumerate(wanted):
        best = {number(syndrome): 0}
        for qubit, (options, mask) in enumerate(zip(flips, still_open, strict=True)):
            prices = [0] * 4 if erased is not None and erased[shot].flat[qubit] else costs
            before, best = best, {}
            for (left, cost), (flip, price) in itertools.product(
                before.items(), zip(options, prices, strict=True)
            ):
                if not (left ^ flip) & ~mask:
                    best[left ^ flip] = min(best.get(left ^ flip, cost + price), cost + price)
        found.append(best[0])
    return found


def stream_rate(code, p):
    """The exact limit of the rate per frame under depolarizing noise, for a small code with no ancillas.

    A window succeeds with the probability of each syndrome's likeliest error, added up. Frame by frame, that
    sum depends only on the least weight, less the minimum, for each value of the checks that are still open.
    Those weights take finitely many values, so the sum grows as the top eigenvalue of a finite matrix.
    """
    errors, rows = all_errors(1, code.n), len(code.rows)
    effects = syndromes(code, errors)
    effects = effects.astype(int) @ (1 << np.arange(effects.shape[1]))
    moves = list(zip(effects.tolist(), np.count_nonzero(errors, axis=(1, 2)).tolist(), strict=True))
    states, steps = [frozenset({(0, 0)})], []
    for source, state in enumerate(states):
        after = [{} for _ in range(1 << rows)]
        for (open_checks, weight), (effect, added) in itertools.product(state, moves):
            still_open, closed = divmod(open_checks ^ effect, 1 << rows)
            after[closed][still_open] = min(after[closed].get(still_open, math.inf), weight + added)
        for weights in filter(None, after):
            least = min(weights.values())
            target = frozenset((open_checks, weight - least) for open_checks, weight in weights.items())
            if target not in states:
                states.append(target)
            steps.append((source, states.index(target), least))
    matrix = np.zeros((len(states), len(states)))
    for source, target, weight in steps:
        matrix[source, target] += (p / 3) ** weight * (1 - p) ** (code.n - weight)
    return 1 - np.linalg.eigvals(matrix).real.max()
