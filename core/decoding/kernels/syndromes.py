"""The kernels that turn errors into syndromes and back, for LANES shots at a time.

`bits` has the shape (xors.size, LANES): a column of 0 and 1 for each shot, laid out as in parity_checks.py.
Outside the kernels a letter is 0, 1, 2 or 3 for I, X, Y or Z, as in Stim. Inside it is 2x + z.
"""

from typing import Any

from numba import uintp

from ...jit import device, lean_kernel
from . import LANES
from .lanes import gather_bit, load, store

Array = Any


@device
def transpose(source: Array, target: Array, rows: int, columns: int) -> None:
    """Copy the corner of `source` that has so many rows and columns, with the two exchanged."""
    for row in range(rows):
        for column in range(columns):
            target[column, row] = source[row, column]


@device
def _apply(xors: Any, bits: Array) -> None:
    steps, taps = xors.steps, xors.taps
    for step in range(len(steps)):
        target, offset = steps[step, 0], steps[step, 1]
        total = load(bits, target)
        for tap in range(steps[step, 2], steps[step, 3]):
            total = total ^ load(bits, offset + taps[uintp(tap)])
        store(bits, target, total)


@lean_kernel
def find_syndromes(xors: Any, errors: Array, bits: Array, syndromes: Array) -> None:
    """Fill `syndromes` (shots, checks) from `errors` (shots, qubits), with the XORs of `to_syndrome`."""
    shots, qubits = errors.shape
    for first in range(0, shots, LANES):
        lanes = min(LANES, shots - first)
        transpose(errors[first:], bits, lanes, qubits)
        for qubit in range(qubits - 1, -1, -1):
            letters = load(bits, qubit)
            z = letters >> 1
            store(bits, 2 * qubit, z)
            store(bits, 2 * qubit + 1, (letters ^ z) & 1)
        for spare in range(2 * qubits, xors.size):
            store(bits, spare, 0)
        _apply(xors, bits)
        transpose(bits[2 * qubits :], syndromes[first:], syndromes.shape[1], lanes)


@device
def find_errors(xors: Any, syndromes: Array, qubits: int, bits: Array) -> int:
    """Put into `bits` some error for each of `syndromes` (≤ LANES, checks), with the XORs of `to_error`.

    Returns a bit for each lane, which is set if no error has its syndrome.
    """
    for row in range(xors.size):
        store(bits, row, 0)
    for check in range(syndromes.shape[1]):
        row = bits[xors.places[check]]
        for lane in range(len(syndromes)):
            row[lane] = syndromes[lane, check]
    _apply(xors, bits)
    impossible = 0
    for spare in range(2 * qubits, xors.size):
        impossible |= gather_bit(load(bits, spare), 0)
    return impossible
