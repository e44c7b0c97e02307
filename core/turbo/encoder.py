"""A block's encoder as layers of Clifford gates, and what it makes of errors and of syndromes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..algebra.bit_vectors import Span, units
from ..errors import InputError
from ..kernels.words import Bytes, Ints
from ..seeds.seed import Seed, images_of
from .kernels.gates import conjugate

# A gate, as the images of X and Y on each of its inputs, with two bits for the letter on each output.
Images = tuple[int, ...]


@dataclass(frozen=True)
class Layer:
    """A sequence of gates. Gate i is `gates[kinds[i]]`, on the qubits `places[i]`."""

    gates: Sequence[Images]
    kinds: Ints
    places: Ints

    def inverse(self) -> Layer:
        spans = ((Span(gate, units(len(gate))), units(len(gate))) for gate in self.gates)
        gates = [tuple(map(span.image, outputs)) for span, outputs in spans]
        return Layer(gates, self.kinds[::-1].copy(), self.places[::-1].copy())

    def apply(self, letters: Bytes) -> None:
        """Take errors of shape (qubits, shots) through the gates, in place."""
        images = np.array(self.gates, np.uint32).view(np.int32).reshape(len(self.gates), -1, 2)
        conjugate(letters, self.places, self.kinds, images, np.empty(letters.shape[1], np.int32))


@dataclass(frozen=True)
class BlockEncoder:
    """An encoder that works in place on the qubits that Alice sends. Each starts as one of three kinds.

    A syndrome has the X part of the error on each of the `ancillas`, then the X part on each of the `ebits`,
    and then their Z parts, all taken after the encoder has been undone.
    """

    layers: tuple[Layer, ...]
    information: Ints
    ancillas: Ints
    ebits: Ints

    @staticmethod
    def of(seed: Seed, information: int, qubits: Ints) -> BlockEncoder:
        """The encoder of a seed that runs along these qubits, for so many information qubits.

        The memory starts as ancillas on the first qubits and ends on the last ones. Ancillas also fill any
        places for information that are left over.
        """
        windows = np.lib.stride_tricks.sliding_window_view(qubits, seed.memory + seed.frame)[:: seed.frame]
        logical, ancillas, ebits = np.split(
            windows[:, seed.memory :], [seed.information, seed.frame - seed.ebits], axis=1
        )
        layer = Layer([sliding_gate(seed)], np.zeros(len(windows), np.int64), windows.copy())
        used, spare = np.split(logical.ravel(), [information])
        return BlockEncoder(
            (layer,), used, np.r_[qubits[: seed.memory], ancillas.ravel(), spare], ebits.ravel()
        )

    @property
    def qubits(self) -> int:
        return len(self.information) + len(self.ancillas) + len(self.ebits)

    def measure(self, errors: ArrayLike) -> tuple[Bytes, Bytes]:
        """The syndromes of errors of shape (shots, qubits), and their letters on the information qubits."""
        letters = checked(errors, "errors", self.qubits, 3).T.copy()
        for layer in reversed(self.layers):
            layer.inverse().apply(letters)
        measured = letters[np.r_[self.ancillas, self.ebits]]
        syndromes: Bytes = np.concatenate([(measured ^ measured >> 1) & 1, letters[self.ebits] >> 1])
        return syndromes.T, letters[self.information].T

    def guesses(self, syndromes: ArrayLike) -> Bytes:
        """For each syndrome, an error that has it and is I on the information, of shape (qubits, shots)."""
        measured = np.r_[self.ancillas, self.ebits]
        bits = checked(syndromes, "syndromes", len(measured) + len(self.ebits), 1).T
        letters = np.zeros((self.qubits, bits.shape[1]), np.uint8)
        letters[measured] = bits[: len(measured)]
        letters[self.ebits] ^= 3 * bits[len(measured) :]
        for layer in self.layers:
            layer.apply(letters)
        return letters


def single_qubit_layer(qubits: Ints, cliffords: Ints) -> Layer:
    """A gate on each of these qubits, given by its images of I, X, Y and Z."""
    gates, kinds = np.unique(cliffords[:, 1] * 4 + cliffords[:, 2], return_inverse=True)
    return Layer([divmod(gate, 4) for gate in gates.tolist()], kinds, qubits.reshape(-1, 1))


def sliding_gate(seed: Seed) -> Images:
    """The seed with its outputs in the order frame, memory. So the memory moves on by a frame each time."""
    bits, low = 2 * seed.memory, int("01" * (seed.memory + seed.frame), 2)
    # A seed's own letters are z + 2x.
    packed = [(each ^ each >> 1) & low | (each & low) << 1 for each in images_of(seed.integers)]
    moved = [each >> bits | each % 2**bits << 2 * seed.frame for each in packed]
    return tuple(image for z, x in zip(moved[::2], moved[1::2], strict=True) for image in (x, x ^ z))


def checked(given: ArrayLike, name: str, length: int, most: int) -> Bytes:
    """The array, which must have a row of `length` whole numbers from 0 to `most` for each shot."""
    array = np.asarray(given)
    if array.ndim != 2 or array.shape[1] != length:
        raise InputError(f"the {name} have the shape {array.shape}; give the shape (shots, {length})")
    if array.dtype.kind not in "biu" or array.min(initial=0) < 0 or array.max(initial=0) > most:
        raise InputError(f"the {name} hold other values than 0 to {most}; give only those, as integers")
    return array.astype(np.uint8, copy=False)
