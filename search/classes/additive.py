"""The canonical form of an additive code: the one matrix that is stored for its equivalence class.

Two codes are in one class if they differ by row operations, the order of the qubits, single-qubit Cliffords,
delays of single qubits, or time reversal. These keep both distances and multiplicities, the ebits, the least
frame and the encoder's depth. Every step here is one of them, so distinct codes are never merged.

A code's *window* is the binary block code of its products of generators that fit in as many frames as its
longest row. The window determines the code. Its *key* is its reduced echelon form, read column by column, at
the order and Cliffords of the qubits that make that least. Qubits are first sorted by labels that no
equivalence changes, so that few orders need trying.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ...core.algebra.bit_vectors import Span
from ...core.algebra.minimal_basis import Row, commutant, minimal_basic, reverse_row
from ...core.algebra.packing import from_row, swap_planes, to_row, transpose
from ...core.code import Code
from .delays import frame_count, least_degree_forms, window

# A qubit's label is a sum over the words of a block code of at most this dimension.
LABELLED_DIMENSION = 10
# The most tied orders of the qubits that are followed. With more, a class may get several forms.
MAX_BRANCHES = 4096
# With more rows than LABELLED_DIMENSION the labels can be blank, so that every order ties at first, and no
# affordable number of them would give one form. Only an exploration meets such codes.
FEW_BRANCHES = 2

# A letter is numbered z + 2x, and a Clifford is the pair of the letters that become Z and X.
Clifford = tuple[int, int]
_EVERY_CLIFFORD, _IDENTITY = tuple(permutations((1, 2, 3), 2)), ((1, 2),)
_WEIGHT_HASHES = np.array([pow(48271, weight + 1, 2**31 - 1) for weight in range(1021)])


class _Qubit(NamedTuple):
    """One qubit under one Clifford, with its label and its columns of the window: Z and X, frame by frame."""

    label: tuple[int, int, int]
    number: int
    columns: tuple[int, ...]


def canonical_code(code: Code, *, css: bool = False) -> Code:
    """The canonical form of the code's equivalence class: minimal basic Pauli generators of least degree.

    With `css`, the only Clifford allowed is a Hadamard on all qubits at once, so a CSS code stays one.

    >>> from eaqcc.core import parse
    >>> canonical_code(parse("XXX|XZY")) == canonical_code(parse("IZX|YZZ|ZII"))
    True
    """
    dual = len(code.rows) > code.n
    rows = commutant(code.rows, 2 * code.n) if dual else minimal_basic(code.rows)
    return code_of_class([from_row(row) for row in rows], 2 * code.n, dual=dual, css=css)


def code_of_class(rows: list[int], width: int, *, dual: bool, css: bool = False) -> Code:
    """The canonical form of the code that packed, minimal basic `rows` of this `width` describe.

    The rows are the code's generators or, if `dual`, a basis of their commutant. `dual` must be set exactly
    when the code has more generators than qubits.
    """
    forms = least_degree_forms(rows, width)
    forms += [list(map(swap_planes, form)) for form in forms] * css
    labelled = [(_labels(form, width), form) for form in forms]
    ranked = [sorted(label if css else sorted(label) for label in labels) for labels, _ in labelled]
    # A matrix may be its own reverse in time, as every one of degree 0 is. It is then tried once.
    mirrors = {
        tuple(mirror): labels
        for (labels, form), rank in zip(labelled, ranked, strict=True)
        if rank == min(ranked)
        for mirror in (form, [from_row(reverse_row(to_row(row, width))) for row in form])
    }
    cliffords = _IDENTITY if css else _EVERY_CLIFFORD
    key = min(_least_key(list(mirror), width, labels, cliffords) for mirror, labels in mirrors.items())
    return _code_of_key(key, width, dual)


def _labels(rows: list[int], width: int) -> list[list[int]]:
    """Three labels for each qubit, one for each of Z, X and Y, that no order of the qubits changes.

    A label is a hash of the weights of the short products of generators that have this letter on this qubit.
    """
    frames = frame_count(rows, width)
    while len(basis := window(rows, width, frames)) > LABELLED_DIMENSION:
        frames -= 1
    words = np.zeros((1, frames * width // 2), np.int8)
    for word in basis:
        letters = np.array([word >> bit & 3 for bit in range(0, frames * width, 2)], np.int8)
        words = np.concatenate([words, words ^ letters])
    hashes = _WEIGHT_HASHES[np.count_nonzero(words, axis=1) % len(_WEIGHT_HASHES)]
    sums = np.array([hashes @ (words == letter) for letter in (1, 2, 3)])
    labels: list[list[int]] = sums.reshape(3, frames, width // 2).sum(axis=1).T.tolist()
    return labels


def _least_key(
    rows: list[int], width: int, labels: list[list[int]], cliffords: Sequence[Clifford]
) -> tuple[int, ...]:
    """The code's key: its window's columns in reduced echelon form, at the least order of the qubits.

    The order is built one qubit at a time, and all the orders that tie so far are followed together. Each of
    these branches is the set of qubits used, and a basis of their columns.
    """
    qubits = sorted(_qubits(rows, width, labels, cliffords))
    most = MAX_BRANCHES if len(rows) <= LABELLED_DIMENSION else FEW_BRANCHES
    key: list[int] = []
    branches: list[tuple[int, Span]] = [(0, Span())]
    for label in sorted({qubit.number: qubit.label for qubit in qubits}.values()):
        alike = [qubit for qubit in qubits if qubit.label == label]
        options: dict[tuple[int, ...], list[tuple[int, Span, _Qubit]]] = {}
        for used, basis in branches:
            # Two choices with the same columns lead to the same keys.
            for qubit in {q.columns: q for q in alike if not used >> q.number & 1}.values():
                options.setdefault(_coordinates(qubit.columns, basis), []).append((used, basis, qubit))
        key += (least := min(options))
        branches = [
            (used | 1 << qubit.number, _extended(basis, qubit.columns, least))
            for used, basis, qubit in options[least][:most]
        ]
    return tuple(key)


def _qubits(
    rows: list[int], width: int, labels: list[list[int]], cliffords: Sequence[Clifford]
) -> Iterator[_Qubit]:
    """Every qubit, once under each of the Cliffords that give it its least label."""
    frames = frame_count(rows, width)
    columns = transpose(window(rows, width, frames), frames * width)
    for number, label in enumerate(labels):
        zs, xs = columns[2 * number :: width], columns[2 * number + 1 :: width]
        # For each letter, the words that anticommute with that letter on this qubit, frame by frame.
        others = {2: zs, 1: xs, 3: [z ^ x for z, x in zip(zs, xs, strict=True)]}
        images = [(label[z - 1], label[x - 1], label[(z ^ x) - 1]) for z, x in cliffords]
        least = min(images)
        for (z, x), image in zip(cliffords, images, strict=True):
            if image == least:
                yield _Qubit(least, number, sum(zip(others[x], others[z], strict=True), ()))


def _coordinates(columns: Sequence[int], basis: Span) -> tuple[int, ...]:
    """The coordinates of each column, if those that are independent of all before them join the basis."""
    found, joined = [], list[tuple[int, int]]()
    for column in columns:
        rest, coordinates = basis.reduce(column)
        for other, image in joined:
            if rest ^ other < rest:
                rest, coordinates = rest ^ other, coordinates ^ image
        if rest:
            unit = 1 << len(basis) + len(joined)
            joined.append((rest, coordinates ^ unit))
            coordinates = unit
        found.append(coordinates)
    return tuple(found)


def _extended(basis: Span, columns: Sequence[int], coordinates: Sequence[int]) -> Span:
    """A copy of the basis that spans these columns too, and gives them these coordinates."""
    longer = basis.copy()
    for column, image in zip(columns, coordinates, strict=True):
        if image >> len(longer):
            longer.add(column, image)
    return longer


@lru_cache(maxsize=4096)
def _code_of_key(key: tuple[int, ...], width: int, dual: bool) -> Code:
    """The code whose window has this key or, if `dual`, the code whose commutant has it."""
    frames = len(key) // width
    columns = [key[2 * (frames * (bit // 2) + t) + bit % 2] for t in range(frames) for bit in range(width)]
    words: list[Row] = [to_row(word, width) for word in transpose(columns, max(key).bit_length())]
    return Code(commutant(words, width) if dual else minimal_basic(words))
