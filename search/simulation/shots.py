"""A worker's part: draw a range of a series' shots, decode them, and count the failures."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ...core.decoding import Decoder
from ...core.decoding.stream import StreamDecoder
from ...core.decoding.window import LANES
from ...storage.tally import Series
from .experiment import Experiment

_LETTERS_PER_BATCH = 1 << 19
_DRAWS_PER_CALL = 1 << 15


@dataclass(frozen=True)
class Count:
    """The failures and discards among `shots` shots.

    If a limit may cut them short, `failing` has a row for each failure: the shots up to and including it,
    and the discards among those.
    """

    shots: int
    errors: int
    discards: int
    failing: NDArray[np.intp] | None = None

    def up_to(self, errors: int | None) -> Count:
        """As if the shots had stopped on reaching so many errors."""
        if errors is None or self.failing is None or self.errors < errors:
            return self
        shots, discards = self.failing[errors - 1].tolist()
        return Count(shots, errors, discards, self.failing[:errors])


@dataclass(frozen=True)
class ShotsTask:
    """These `shots` of the series `subject`, or as many of them as it takes to reach `max_errors`."""

    subject: Series
    index: int
    max_megabytes: int
    shots: range
    max_errors: int | None

    def warm_up(self) -> None:
        # The width of the metrics, and so the kernel, depends on the code, the frames and the noise.
        decoder = Experiment.of(self.subject).decoder(self.max_megabytes)
        decoder.decode(np.zeros((1, decoder.syndrome_length), np.uint8))

    def run(self) -> Count:
        experiment = Experiment.of(self.subject)
        decoder, per_block = experiment.decoder(self.max_megabytes), experiment.shots
        batch = max(1, _LETTERS_PER_BATCH // experiment.qubits // LANES) * LANES
        shots, errors, discards, failing = 0, 0, 0, []
        while (left := self.shots[shots:]) and (self.max_errors is None or errors < self.max_errors):
            first, skipped = divmod(left.start, per_block)
            drawn = draw(self.subject, range(first, -(-left.stop // per_block))[:batch])
            failed, discarded = (flags[skipped:][: len(left)] for flags in _judge(experiment, decoder, drawn))
            failures, dropped = np.flatnonzero(failed), np.flatnonzero(discarded)
            if self.max_errors is not None:
                failing.append(np.c_[shots + failures + 1, discards + np.searchsorted(dropped, failures)])
            shots, errors, discards = shots + len(failed), errors + len(failures), discards + len(dropped)
        return Count(shots, errors, discards, np.concatenate(failing) if failing else None).up_to(
            self.max_errors
        )


def draw(series: Series, blocks: range) -> NDArray[np.uint8]:
    """The errors of these blocks, of shape (blocks, frames, n).

    Every qubit of every block has its own place in the series' stream of random numbers, so a shot is the
    same however the series is cut. NumPy promises that the raw stream is the same in all its versions.
    """
    experiment = Experiment.of(series)
    stream = np.random.PCG64DXSM(int(series.id, 16))
    stream.advance(blocks.start * experiment.qubits)
    # The numbers below a qubit's three limits give Z; Z or Y; and Z, Y or X.
    limits_of = {
        noise: [round(p * 2**64) for p in accumulate(noise.probabilities[:0:-1])]
        for noise in set(experiment.noises)
    }
    limits = np.array([limits_of[noise] for noise in experiment.noises], np.uint64).T
    repeats = max(1, _DRAWS_PER_CALL // len(experiment.noises))
    if len(limits_of) > 1:
        limits = np.tile(limits, repeats)
    letters = np.zeros(len(blocks) * experiment.qubits, np.uint8)
    for first in range(0, len(letters), step := repeats * len(experiment.noises)):
        part = letters[first : first + step]
        numbers = stream.random_raw(len(part))
        for limit in limits[:, : len(part) if len(limits_of) > 1 else 1]:
            part += (numbers < limit).view(np.uint8)
    return letters.reshape(len(blocks), experiment.frames, -1)


def _judge(experiment: Experiment, decoder: Decoder, errors: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """Two rows with a flag for each shot of the blocks: whether it fails, and whether it is discarded."""
    # At low noise most blocks have no error. If I is the likeliest letter, those cannot fail.
    may_fail_unstruck = any(
        noise.probabilities[0] <= max(noise.probabilities[1:]) for noise in set(experiment.noises)
    )
    struck = np.flatnonzero(errors.any(axis=(1, 2)) | may_fail_unstruck)
    flags = np.zeros((2, len(errors), experiment.shots), np.bool_)
    errors = errors[struck]
    corrections = decoder.decode(decoder.syndromes(errors))
    if isinstance(decoder, StreamDecoder):
        flags[0, struck], flags[1, struck] = decoder.judge(errors ^ corrections)
    else:
        flags[0, struck, 0] = decoder.failed(errors, corrections)
    return flags.reshape(2, -1)
