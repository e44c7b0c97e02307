"""Predicting the observables of an exported Stim circuit from its detectors."""

from __future__ import annotations

from copy import copy
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..algebra import packing
from ..circuits import Circuit, build_circuit
from ..circuits.encoding import observable_rows
from ..circuits.experiment import check_basis
from ..code import Code
from ..errors import InputError
from ..noise import Noise
from . import parity_checks
from .decoder import DEFAULT_MEGABYTES, Decoder
from .error_model import Symptoms
from .window import products

if TYPE_CHECKING:
    import stim

_SHOTS_PER_READ = 4096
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
            Under sinter the error model's probabilities take its place.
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
        self._max_megabytes = int(max_megabytes)
        if Noise.of(noise).depolarizing and (twins := self._twins()).any():
            # One more letter costs more than any choice of twins can save.
            letters = twins.size * twins.max() + 1 - twins
            self._viterbi.set_costs(np.pad(letters, ((0, 0), (1, 0))))
            self._check_size(self._max_megabytes)

    def predict(
        self, syndromes: ArrayLike | str, erasures: ArrayLike | str | None = None
    ) -> NDArray[np.uint8]:
        """The observables that a most probable error flips, as 0 and 1, for one shot or for each of a batch.

        Args:
            syndromes: The detectors, of shape (syndrome_length,) or (shots, syndrome_length). Those of a
                circuit with erasures end in a herald for each qubit, and the heralds are used.
            erasures: Flags as for `decode`, where the detectors have no heralds.
        """
        given, length = self._bits(syndromes), self.syndrome_length
        if erasures is None and given.shape[-1:] == (length + self._window.qubits,):
            erasures = given[..., length:].reshape(*given.shape[:-1], self.frames, self.code.n)
            given = given[..., :length]
        return self.observables(self.decode(given, erasures))

    def observables(self, errors: ArrayLike | str) -> NDArray[np.uint8]:
        """The observables that an error flips, as 0 and 1, for one error or for each of a batch.

        Args:
            errors: An array of shape (frames, n) or (shots, frames, n), or one error as text.
        """
        given = self.errors(errors)
        flips = products(self._to_observables, given.reshape(-1, self.frames * self.code.n))
        return flips.reshape(*given.shape[:-2], flips.shape[1])

    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel) -> Self:
        """For sinter: a copy of this decoder that goes by the model's probabilities, and not by `noise`.

        The probabilities may differ from qubit to qubit. The model of another experiment is refused.

        Args:
            dem: The detector error model of the circuit that will be sampled.
        """
        probabilities = self._symptoms.probabilities(dem)
        if probabilities is None:
            raise InputError(
                f"the error model, of {dem.num_detectors} detectors and {dem.num_observables} observables, "
                f"is not that of {self.frames} frames of {self.circuit.code} in the {self.basis} basis; "
                "give the decoder the code, expansion, frames and basis with which the circuit was exported, "
                "and keep the circuit's noise to single qubits at the place of its channel"
            )
        compiled = copy(self)
        compiled._viterbi = copy(self._viterbi)
        compiled._viterbi.set_probabilities(probabilities)
        compiled._check_size(self._max_megabytes)
        return compiled

    def decode_via_files(
        self,
        *,
        num_shots: int,
        num_dets: int,
        num_obs: int,
        dem_path: Path,
        dets_b8_in_path: Path,
        obs_predictions_b8_out_path: Path,
        tmp_dir: Path,
    ) -> None:
        """For sinter: `compile_decoder_for_dem` and then `decode_shots_bit_packed`, from file to file.

        Args:
            num_shots: The number of shots to read.
            num_dets: The number of detectors in a shot.
            num_obs: Not used, since the model says it.
            dem_path: The file of the detector error model.
            dets_b8_in_path: The file or pipe of the detectors, in Stim's b8 format.
            obs_predictions_b8_out_path: Where to write the predictions, in the same format.
            tmp_dir: Not used.
        """
        import stim

        compiled = self.compile_decoder_for_dem(dem=stim.DetectorErrorModel.from_file(dem_path))
        width = (num_dets + 7) // 8
        with Path(dets_b8_in_path).open("rb") as shots, Path(obs_predictions_b8_out_path).open("wb") as out:
            for first in range(0, num_shots, _SHOTS_PER_READ):
                count = min(_SHOTS_PER_READ, num_shots - first)
                packed = np.frombuffer(shots.read(count * width), np.uint8).reshape(count, width)
                out.write(compiled.decode_shots_bit_packed(bit_packed_detection_event_data=packed).tobytes())

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: ArrayLike) -> NDArray[np.uint8]:
        """For sinter: `predict`, with eight bits to a byte on both sides and the first bit lowest.

        Args:
            bit_packed_detection_event_data: A row of packed detectors for each shot.
        """
        packed, length = np.asarray(bit_packed_detection_event_data), self.syndrome_length
        # Unpacking pads with 0, so a shot without heralds has no erasures.
        bits = np.unpackbits(packed, axis=1, count=length + self._window.qubits, bitorder="little")
        predicted = self.predict(bits if bits[:, length:].any() else bits[:, :length])
        return np.packbits(predicted, axis=1, bitorder="little")

    @cached_property
    def _to_observables(self) -> parity_checks.Xors:
        """An observable flips if the error anticommutes with Alice's part of the logical operator."""
        rows = [packing.from_vector(row, self.code.n) for row in observable_rows(self.circuit, self.basis)]
        return parity_checks.to_products(rows, 2 * self.code.n, self.frames)

    @cached_property
    def _symptoms(self) -> Symptoms:
        return Symptoms(self._window.qubits, self._window.to_syndrome, self._to_observables)

    def _twins(self) -> NDArray[np.int64]:
        """How many twins X, Y and Z have on each qubit, up to `_MOST_TWINS`."""
        _, kinds, counts = np.unique(self._symptoms.letters, return_inverse=True, return_counts=True)
        return np.minimum(counts[kinds] - 1, _MOST_TWINS).reshape(-1, 3)
