"""Predicting the observables of an exported Stim circuit from its detectors."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..algebra import packing
from ..circuits import Circuit, build_circuit
from ..circuits.encoding import observable_rows
from ..circuits.experiment import check_basis
from ..code import Code
from ..errors import InputError
from . import parity_checks
from .decoder import DEFAULT_MEGABYTES, Decoder
from .noise import Noise
from .window import products

if TYPE_CHECKING:
    import stim

# The errors on so many of the first qubits are looked for in an error model, to tell whether it is ours.
_QUBITS_TO_COMPARE = 64
_MOST_TWINS = 3


class ObservableDecoder(Decoder):
    """A decoder of the experiment `circuit.to_stim(frames, basis=basis)`, and one that sinter can run.

    Its frames are the circuit's, and its syndromes are the circuit's detectors. Of several errors of least
    weight it prefers one whose letters have twins, which are other single letters with the same detectors and
    observables. Such an error's observables are the likelier.

    Args:
        circuit: The circuit, or a code to build it from at its least frame.
        frames: The circuit's frames of data.
        noise: A Noise, or the p of depolarizing noise. Every such p gives the same predictions.
        basis: The basis in which the information qubits are prepared and read.
        max_megabytes: A decoder that would need more memory than this is refused.

    >>> decoder = ObservableDecoder("111|1wW", frames=3, basis="Z")
    >>> decoder.predict(decoder.syndromes("III|IYI")).tolist() == decoder.observables("III|IYI").tolist()
    True
    """

    def __init__(
        self,
        circuit: Circuit | Code | str,
        frames: int,
        noise: Noise | float = 0.01,
        *,
        basis: Literal["Z", "X"] = "Z",
        max_megabytes: int = DEFAULT_MEGABYTES,
    ) -> None:
        check_basis(basis)
        self.circuit = circuit if isinstance(circuit, Circuit) else build_circuit(circuit)
        self.basis = basis
        super().__init__(self.circuit.completed, frames, noise, max_megabytes=max_megabytes)
        if Noise.of(noise).depolarizing and (twins := self._twins()).any():
            # One more letter costs more than any choice of twins can save.
            letters = twins.size * twins.max() + 1 - twins
            self._viterbi.set_costs(np.pad(letters, ((0, 0), (1, 0))))
            self._check_size(int(max_megabytes))

    def predict(self, syndromes: ArrayLike | str) -> NDArray[np.uint8]:
        """The observables that a most probable error flips, as 0 and 1, for one shot or for each of a batch.

        Args:
            syndromes: The detectors, of shape (syndrome_length,) or (shots, syndrome_length).
        """
        return self.observables(self.decode(syndromes))

    def observables(self, errors: ArrayLike | str) -> NDArray[np.uint8]:
        """The observables that an error flips, as 0 and 1, for one error or for each of a batch.

        Args:
            errors: An array of shape (frames, n) or (shots, frames, n), or one error as text.
        """
        given = self.errors(errors)
        flips = products(self._to_observables, given.reshape(-1, self.frames * self.code.n))
        return flips.reshape(*given.shape[:-2], flips.shape[1])

    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel) -> Self:
        """For sinter: this decoder, once the error model is seen to be that of its own experiment.

        Args:
            dem: The detector error model of the circuit that will be sampled.
        """
        sizes = self.syndrome_length, len(self._to_observables.places)
        if (dem.num_detectors, dem.num_observables) != sizes or not self._explains(dem):
            raise InputError(
                f"the error model, of {dem.num_detectors} detectors and {dem.num_observables} observables, "
                f"is not that of {self.frames} frames of {self.circuit.code} in the {self.basis} basis; "
                "give the decoder the code, expansion, frames and basis with which the circuit was exported"
            )
        return self

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: ArrayLike) -> NDArray[np.uint8]:
        """For sinter: `predict`, with eight bits to a byte on both sides and the first bit lowest.

        Args:
            bit_packed_detection_event_data: A row of packed detectors for each shot.
        """
        packed = np.asarray(bit_packed_detection_event_data)
        syndromes = np.unpackbits(packed, axis=1, count=self.syndrome_length, bitorder="little")
        return np.packbits(self.predict(syndromes), axis=1, bitorder="little")

    @cached_property
    def _to_observables(self) -> parity_checks.Xors:
        """An observable flips if the error anticommutes with Alice's part of the logical operator."""
        rows = [packing.from_vector(row, self.code.n) for row in observable_rows(self.circuit, self.basis)]
        return parity_checks.to_products(rows, 2 * self.code.n, self.frames)

    def _twins(self) -> NDArray[np.int64]:
        """How many twins X, Y and Z have on each qubit, up to `_MOST_TWINS`.

        Letters are compared by a hash: the XOR of a random number for each detector and observable flipped.
        """
        hashes, numbers = np.zeros(2 * self._window.qubits, np.uint64), np.random.PCG64DXSM(0)
        for xors in self._window.to_syndrome, self._to_observables:
            for _, offset, first, end in xors.steps.tolist():
                hashes[offset + xors.taps[first:end]] ^= numbers.random_raw()
        z, x = hashes[::2], hashes[1::2]
        _, kinds, counts = np.unique(np.c_[x, x ^ z, z], return_inverse=True, return_counts=True)
        return np.minimum(counts[kinds] - 1, _MOST_TWINS).reshape(-1, 3)

    def _explains(self, dem: stim.DetectorErrorModel) -> bool:
        """Whether the error model lists the detectors and observables of every letter on the first qubits."""
        listed: set[frozenset[str]] = {frozenset()}
        for line in dem.flattened():
            if line.type == "error":
                # The parts of a decomposed error may share targets, which then cancel.
                targets = [str(target) for target in line.targets_copy() if str(target) != "^"]
                listed.add(frozenset(target for target in targets if targets.count(target) % 2))
        qubits = self.frames * self.code.n
        singles = np.eye(min(qubits, _QUBITS_TO_COMPARE), qubits, dtype=np.uint8)
        errors = np.concatenate([letter * singles for letter in (1, 2, 3)]).reshape(
            -1, self.frames, self.code.n
        )
        return not dem.num_errors or all(
            {*(f"D{i}" for i in np.flatnonzero(fired)), *(f"L{i}" for i in np.flatnonzero(flipped))} in listed
            for fired, flipped in zip(self.syndromes(errors), self.observables(errors), strict=True)
        )
