"""The compiled canonical form of a CSS code, found from the full-size minors of its X and Z halves.

The minors of a basic matrix determine its row space, and no row operation changes them. Each belongs to a set
of qubits. Delaying a qubit delays the minors whose sets hold it, and a half's degree is the span of all its
minors. So every equivalence acts on the minors alone, and rows are needed only to write the result.

The delays are first moved to the least degree. Then each choice of a direction of time, of the half that is
called Z, and of an order of the qubits gives one *form*: the minors at the latest such delays that leave the
first qubit in place. The form with the least hash stands for the class. A code that is a direct sum keeps the
first qubit of each summand in place. Labels that no delay changes leave few forms to try.
"""

from typing import NamedTuple

import numpy as np

from ....core.jit import device, kernel
from ....core.jit.references import by_reference
from ....core.kernels.null_space import null_space
from ....core.kernels.packed_gf4 import ONES, degree_of, delay_of, entry_of, reverse
from ....core.kernels.words import Bytes, Ints, mix, ones_in, signed
from ...walk.kernels.minors import members, minor
from .text import NEWLINE, write_frames

LETTERS, X, Z = int.from_bytes(b"IYXZ", "little"), 2, 3
# `null_space` doubles the degree on its way, and a word holds 31 symbols.
MAX_HALF_DEGREE = 15
FAR = 1 << 20
# The fields of a non-zero minor: its set of qubits, its value moved to frame 0, and its first and last
# frames.
SET, CORE, FIRST, LAST = range(4)


@by_reference
class Forms(NamedTuple):
    """Working memory for the canonical form of a CSS code. A first index of 0 or 1 selects a half.

    minors    (2, 2^n, 4)  the non-zero minors, as many as `counts` (2) says
    least     (2, 2^n)     the least form so far, by set of qubits: the Z half, then the X half
    labels    (2, 2, n)    each qubit's label, for each direction and each half that may be called Z
    summands  (n)          the set of qubits of the direct summand that holds each qubit
    rows      (2n, n)      the generators
    dual      (n, n)       a matrix whose null space is one half
    lists     (2, n)       the rows and columns of one minor
    partial   (2^n)        memory for `minor`
    echelon                memory for `null_space`
    """

    minors: Ints
    counts: Ints
    least: Ints
    labels: Ints
    summands: Ints
    rows: Ints
    dual: Ints
    lists: Ints
    partial: Ints
    echelon: Ints


def new_forms(n: int) -> Forms:
    """Working memory for the canonical forms of CSS codes on n qubits."""
    echelon = n * (MAX_HALF_DEGREE + 1) + 1, 2 * n + 2
    sizes = (2, 1 << n, 4), 2, (2, 1 << n), (2, 2, n), n, (2 * n, n), (n, n), (2, n), 1 << n, echelon
    return Forms(*(np.zeros(size, np.int64) for size in sizes))


@kernel
def canonical_texts(matrices: Ints, profile: Ints, x_rows: int, orders: Ints, forms: Forms) -> Bytes:
    """The canonical forms of CSS matrices (count, n) of packed columns, as text with one line for each.

    The first `x_rows` rows are the X half, and both halves must be basic. Each row of `orders` begins with a
    permutation, and all permutations must occur. A line is empty if a half of the canonical form has several
    rows and a degree above MAX_HALF_DEGREE.
    """
    n, symbols = matrices.shape[1], len(profile)
    for degree in profile:
        symbols += degree
    text, end = np.empty(len(matrices) * symbols * (n + 2), np.uint8), signed(0)
    for columns in matrices:
        for row in range(len(profile)):
            for j in range(n):
                entry = entry_of(columns[j], profile, row)
                forms.rows[row, j] = (entry | entry >> 1) & ONES
        _find_minors(forms.rows[:x_rows], signed(0), forms)
        _find_minors(forms.rows[x_rows : len(profile)], signed(1), forms)
        while _delay_some(signed(0), signed(-1), forms):
            pass
        z_rows = len(profile) - x_rows if _find_least_form(orders, forms) else x_rows
        zs, xs = forms.rows[:z_rows], forms.rows[z_rows : len(profile)]
        has_z_rows = _write_rows(forms.least[0], zs, signed(Z), forms)
        if has_z_rows and _write_rows(forms.least[1], xs, signed(X), forms):
            end = write_frames(forms.rows[: len(profile)], LETTERS, text, end)
        else:
            text[end] = NEWLINE
            end += 1
    return text[:end]


@device
def _find_minors(rows: Ints, half: int, forms: Forms) -> None:
    """List the non-zero full-size minors of one half's rows in `forms.minors[half]`."""
    count = 0
    members((1 << len(rows)) - 1, forms.lists[0])
    for qubits in range(len(forms.partial)):
        if ones_in(qubits) == len(rows):
            members(qubits, forms.lists[1])
            value = minor(rows, forms.lists[0], forms.lists[1], len(rows), forms.partial)
            if value:
                found, first = forms.minors[half, count], delay_of(value)
                found[SET], found[CORE] = qubits, value >> 2 * first
                found[FIRST], found[LAST] = first, degree_of(value)
                count += 1
    forms.counts[half] = count


@device
def _span(half: int, delayed: int, forms: Forms) -> tuple[int, int]:
    """The first frame and the degree of a half's minors, if a set of qubits were delayed by one frame."""
    first, last = FAR, -FAR
    for found in forms.minors[half, : forms.counts[half]]:
        delay = ones_in(found[SET] & delayed)
        first, last = min(first, found[FIRST] + delay), max(last, found[LAST] + delay)
    return first, last - first


@device
def _delay_some(fixed: int, change: int, forms: Forms) -> bool:
    """Delay by one frame a set of qubits that raises the degree by at most `change`; False if there is none.

    The set holds no qubit of the mask `fixed`.

    The degree is an L-convex function of the delays (docs/methods/additive.md). So repeating this with a
    change of -1 ends at the least degree, and from there with 0 it ends at the one latest choice of delays.
    """
    allowed = _span(signed(0), signed(0), forms)[1] + _span(signed(1), signed(0), forms)[1] + change
    for qubits in range(1, len(forms.partial) - 1):
        if (
            not qubits & fixed
            and _span(signed(0), qubits, forms)[1] + _span(signed(1), qubits, forms)[1] <= allowed
        ):
            for half in range(2):
                for found in forms.minors[half, : forms.counts[half]]:
                    delay = ones_in(found[SET] & qubits)
                    found[FIRST], found[LAST] = found[FIRST] + delay, found[LAST] + delay
            return True
    return False


@device
def _find_summands(forms: Forms) -> None:
    """Write to `forms.summands`, for each qubit, the set of qubits of the direct summand that holds it.

    A set of qubits is a direct summand if, within each half, it shares equally many qubits with every minor.
    """
    summands = forms.summands
    for j in range(len(summands)):
        summands[j] = -1
    for qubits in range(1, len(forms.partial)):
        is_summand = True
        for half in range(2):
            met = ones_in(forms.minors[half, 0, SET] & qubits)
            for found in forms.minors[half, : forms.counts[half] * is_summand]:
                is_summand &= ones_in(found[SET] & qubits) == met
        for j in range(len(summands) * is_summand):
            summands[j] &= qubits if qubits >> j & 1 else -1


@device
def _label_and_reverse(labels: Ints, forms: Forms) -> None:
    """Write the qubits' labels (2, n) for the present direction of time, and then reverse all the minors."""
    for j in range(labels.shape[1]):
        labels[0, j] = labels[1, j] = 0
    for half in range(2):
        for found in forms.minors[half, : forms.counts[half]]:
            as_z, as_x = mix(2 * found[CORE]), mix(2 * found[CORE] + 1)
            for j in range(labels.shape[1]):
                labels[half, j] += as_z * (found[SET] >> j & 1)
                labels[1 - half, j] += as_x * (found[SET] >> j & 1)
            found[CORE] = reverse(found[CORE], found[LAST] - found[FIRST])
            found[FIRST], found[LAST] = -found[LAST], -found[FIRST]


@device
def _find_least_form(orders: Ints, forms: Forms) -> int:
    """Write the form with the least hash to `forms.least`, and return which half, 0 or 1, it calls Z."""
    n, least_label = len(forms.summands), (1 << 63) - 1
    _find_summands(forms)
    for direction in range(2):
        _label_and_reverse(forms.labels[direction], forms)
        for z in range(2):
            least_label = min(least_label, _code_label(forms.labels[direction, z]))
    least_hash, least_z = (1 << 63) - 1, 0
    for direction in range(2):
        for z in range(2):
            labels, settled = forms.labels[direction, z], 0
            for order in orders[: len(orders) * (_code_label(labels) == least_label)]:
                place = 1
                while place < n and labels[order[place - 1]] <= labels[order[place]]:
                    place += 1
                if place < n:
                    continue
                fixed = 0
                for j in order[:n]:
                    fixed |= (fixed & forms.summands[j] == 0) << j
                while fixed != settled and _delay_some(fixed, signed(0), forms):
                    pass
                settled, form_hash = fixed, _form(order, z, forms.least[:0], forms)
                if form_hash < least_hash:
                    least_hash, least_z = _form(order, z, forms.least, forms), z
        _label_and_reverse(forms.labels[direction], forms)
    return least_z


@device
def _code_label(labels: Ints) -> int:
    """A hash of all the qubits' labels that does not depend on their order."""
    total = 0
    for label in labels:
        total += mix(label)
    return total


@device
def _form(order: Ints, z: int, table: Ints, forms: Forms) -> int:
    """The hash of the form with this order of the qubits and the half `z` called Z, at the present delays.

    The form itself is written to `table`, unless `table` has no rows.
    """
    total = 0
    for role in range(2):
        half, is_written = z ^ role, len(table) > 0
        for qubits in range(table.shape[1] * is_written):
            table[role, qubits] = 0
        first = _span(half, signed(0), forms)[0]
        for found in forms.minors[half, : forms.counts[half]]:
            qubits, value = 0, found[CORE] << 2 * (found[FIRST] - first)
            for place in range(len(forms.summands)):
                qubits |= (found[SET] >> order[place] & 1) << place
            total += mix(value + mix(2 * qubits + role + 1))
            if is_written:
                table[role, qubits] = value
    return total


@device
def _write_rows(minors: Ints, rows: Ints, letter: int, forms: Forms) -> bool:
    """Write into `rows` the Popov form of the half with these minors; False if its degree is too high.

    Each 1 of the binary matrix is written as `letter`.

    By Cramer's rule, each qubit outside the set of one non-zero minor gives a vector orthogonal to the half.
    """
    n, basis, support = rows.shape[1], 0, 0
    for qubits in range(len(minors)):
        basis, support = qubits if minors[qubits] else basis, support | minors[qubits]
    if len(rows) == 1:
        for j in range(n):
            rows[0, j] = minors[1 << j]
    elif degree_of(support) > MAX_HALF_DEGREE:
        return False
    else:
        count = members(len(minors) - 1 ^ basis, forms.lists[0])
        for index in range(count):
            circuit = basis | 1 << forms.lists[0, index]
            for j in range(n):
                forms.dual[index, j] = minors[circuit ^ 1 << j] * (circuit >> j & 1)
        null_space(forms.dual[:count], forms.echelon, rows)
    for row in range(len(rows)):
        for j in range(n):
            rows[row, j] *= letter
    return True
