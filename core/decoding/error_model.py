"""Reading each qubit's noise from one of Stim's detector error models.

A model lists independent errors by their *symptom*: the detectors and observables that they flip. Symptoms
are compared by a hash of 64 bits, which is the XOR of a random number for each detector and observable.
The detectors of heralds, one for each qubit, may follow those of the syndrome. They are no part of a symptom.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .parity_checks import Xors

if TYPE_CHECKING:
    import stim


class Symptoms:
    """The symptoms of the single letters of a window, given its maps from errors to what they flip.

    Attributes:
        letters: The hashes of X, Y and Z, in a row for each qubit. A letter that flips nothing has 0.
    """

    def __init__(self, qubits: int, to_detectors: Xors, to_observables: Xors) -> None:
        self._detectors, self._observables = len(to_detectors.places), len(to_observables.places)
        numbers = np.random.PCG64DXSM(0).random_raw(self._detectors + self._observables)
        self._numbers: list[int] = numbers.tolist()
        hashes, unused = np.zeros(2 * qubits, np.uint64), iter(numbers)
        for xors in to_detectors, to_observables:
            for _, offset, first, end in xors.steps.tolist():
                hashes[offset + xors.taps[first:end]] ^= next(unused)
        z, x = hashes[::2], hashes[1::2]
        self.letters = np.c_[x, x ^ z, z]

    def probabilities(self, model: stim.DetectorErrorModel) -> NDArray[np.float64] | None:
        """The probabilities of I, X, Y and Z on each qubit, or None if the model is another experiment's.

        They are those of a qubit that is not erased.

        Letters with one symptom are one error of the model, and each of them gets its whole probability.
        Errors that are no single letter are left out with a warning, provided that the model lists every
        single letter and so is seen to belong to this experiment.
        """
        heralds = model.num_detectors - self._detectors
        if heralds not in (0, len(self.letters)) or model.num_observables != self._observables:
            return None
        listed: dict[int, float] = {}
        for line in model.flattened():
            if line.type != "error":
                continue
            symptom, erased = self._read(line)
            if not erased:
                p, earlier = line.args_copy()[0], listed.get(symptom, 0)
                listed[symptom] = p + earlier - 2 * p * earlier
            elif len(erased) > 1 or symptom not in (0, *self.letters[erased.pop()].tolist()):
                return None
        singles = self.letters.ravel().tolist()
        if others := listed.keys() - {0, *singles}:
            if set(singles) - {0, *listed}:
                return None
            warnings.warn(
                f"{len(others)} of the model's errors are no X, Y or Z on one qubit that is sent, and the "
                "decoder does not allow for them",
                stacklevel=3,
            )
        occurs = np.reshape([listed.get(symptom, 0.0) for symptom in singles], (-1, 3))
        # A qubit's three errors are independent, and any two of them make the third.
        causes = np.eye(4, 3, -1, np.bool_)[:, None]
        alone = np.where(causes, occurs, 1 - occurs).prod(axis=2)
        by_the_others = np.where(causes, 1 - occurs, occurs).prod(axis=2)
        return np.transpose(alone + by_the_others)

    def _read(self, error: stim.DemInstruction) -> tuple[int, set[int]]:
        """The hash of an error's symptom, and the qubits whose heralds it fires.

        Targets that the parts of a decomposed error share cancel.
        """
        symptom, erased = 0, set[int]()
        for target in error.targets_copy():
            if target.is_logical_observable_id():
                symptom ^= self._numbers[self._detectors + target.val]
            elif target.is_separator():
                continue
            elif target.val < self._detectors:
                symptom ^= self._numbers[target.val]
            else:
                erased ^= {target.val - self._detectors}
        return symptom, erased
