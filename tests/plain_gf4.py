"""Polynomial matrices over GF(4), as lists of symbols and straight from the definitions."""

from collections import Counter
from functools import reduce
from itertools import combinations, permutations, product, zip_longest

TIMES = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


def packed(symbols):
    return sum(symbol << 2 * t for t, symbol in enumerate(symbols))


def add(left, right):
    return [a ^ b for a, b in zip_longest(left, right, fillvalue=0)]


def times(left, right):
    result = [0] * (len(left) + len(right) - 1)
    for s, a in enumerate(left):
        for t, b in enumerate(right):
            result[s + t] ^= TIMES[a][b]
    return result


def trimmed(symbols):
    return list(bytes(symbols).rstrip(b"\0"))


def monic(symbols):
    inverse = TIMES[symbols[-1]].index(1)
    return [TIMES[inverse][symbol] for symbol in symbols]


def euclid(left, right):
    left, right = trimmed(left), trimmed(right)
    while right:
        right = monic(right)
        while len(left) >= len(right):
            left = trimmed(add(left, times([0] * (len(left) - len(right)) + left[-1:], right)))
        left, right = right, left
    return left


def adjoint(symbols):
    return [TIMES[symbol][symbol] for symbol in reversed(symbols)]


def dot(left, right):
    return reduce(add, map(times, left, right))


def gram(matrix):
    return [[dot(row, map(adjoint, other)) for other in matrix] for row in matrix]


def minors(matrix, size):
    return [
        reduce(
            add,
            (
                reduce(times, (row[j] for row, j in zip(rows, order, strict=True)), [1])
                for order in permutations(columns)
            ),
        )
        for rows in combinations(matrix, size)
        for columns in combinations(range(len(matrix[0])), size)
    ]


def rank(matrix):
    return max(size for size in range(len(matrix) + 1) if any(map(any, minors(matrix, size))))


def is_minimal(matrix):
    """Whether the full-size minors have no common factor, and one of them spans the whole degree."""
    full = minors(matrix, len(matrix))
    return len(reduce(euclid, full)) == 1 and any(minor[0] and minor[-1] for minor in full)


def has_finite_depth(matrix):
    products = gram(matrix)
    return sum(map(bool, reduce(euclid, minors(products, rank(products))))) == 1


def random_matrix(rng, n, profile):
    return [[rng.choices(range(4), k=degree + 1) for _ in range(n)] for degree in profile]


def packed_columns(matrix):
    return [packed(symbol for entry in column for symbol in entry) for column in zip(*matrix, strict=True)]


def unpacked(columns, profile):
    starts = [sum(profile[:row]) + row for row in range(len(profile))]
    return [
        [[int(column) >> 2 * (start + t) & 3 for t in range(degree + 1)] for column in columns]
        for start, degree in zip(starts, profile, strict=True)
    ]


def codewords(matrix, weight):
    """The errors of this weight with no syndrome, as rows. Each starts in frame 0 with a 1, and has no gap
    that would end it."""
    n, memory = len(matrix[0]), max(len(row[0]) for row in matrix) - 1
    width = 2 * weight * (memory + 1)

    def syndrome(place, symbol):
        frame, j = divmod(place, n)
        return sum(packed(times([symbol], row[j])) << i * width + 2 * frame for i, row in enumerate(matrix))

    singles = {
        (place, s): syndrome(place, s) for place in range(n * weight * (memory + 1)) for s in (1, 2, 3)
    }

    def extend(error, total):
        last = error[-1][0]
        settled = sum((1 << 2 * (last // n)) - 1 << i * width for i in range(len(matrix)))
        if len(error) == weight and not total:
            values = dict(error)
            yield [[values.get(t * n + j, 0) for t in range(last // n + 1)] for j in range(n)]
        elif len(error) < weight and not total & settled:
            for single in product(range(last + 1, (last // n + memory + 1) * n), (1, 2, 3)):
                yield from extend([*error, single], total ^ singles[single])

    for j in range(n):
        yield from extend([(j, 1)], singles[j, 1])


def distances(matrix, heaviest):
    """The free distance and its count, then the distance and its count, if that is within `heaviest`."""
    stabilizers, free = [list(map(adjoint, row)) for row in matrix], None
    for weight in range(1, heaviest + 1):
        found = list(codewords(matrix, weight))
        free = free or ((weight, len(found)) if found else None)
        if logical := sum(rank([*stabilizers, codeword]) > rank(stabilizers) for codeword in found):
            return *free, weight, logical
    return None


def lightest_outputs(matrix, frames):
    """The least weight from inputs of so many frames that start in frame 0, and its count."""
    weights = Counter(
        sum(bool(symbol) for column in zip(*matrix, strict=True) for symbol in dot(inputs, column))
        for inputs in product(product(range(4), repeat=frames), repeat=len(matrix))
        if any(row[0] for row in inputs)
    )
    return min(weights), weights[min(weights)] // 3
