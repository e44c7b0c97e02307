"""A worker's part: draw a range of a series' shots, decode them, and count the failures."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING

from ...core.code import Code
from ...core.decoding import Decoder
from ...storage.tally import Series

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Raise it with any change to which shots fail: to the drawing below, or to how the decoder breaks ties.
SERIES_LAYOUT = 1

_LETTERS_PER_BATCH = 1 << 19
_DRAWS_PER_CALL = 1 << 15
_LEAST_BATCH = 32


@dataclass(frozen=True)
class Count:
    """The failures among `shots` shots. If a limit may cut them short, `failing` says which they are."""

    shots: int
    errors: int
    failing: NDArray[np.intp] | None = None

    def up_to(self, errors: int | None) -> Count:
        """As if the shots had stopped on reaching so many errors."""
        if errors is None or self.failing is None or self.errors < errors:
            return self
        return Count(int(self.failing[errors - 1]) + 1, errors, self.failing[:errors])


@dataclass(frozen=True)
class ShotsTask:
    """These `shots` of the series `subject`, or as many of them as it takes to reach `max_errors`."""

    subject: Series
    index: int
    code: Code
    max_megabytes: int
    shots: range
    max_errors: int | None

    def warm_up(self) -> None:
        # The width of the metrics, and so the kernel, depends on the code, the frames and the noise.
        decoder = self._decoder()
        decoder.decode(decoder.syndromes(""))

    def run(self) -> Count:
        import numpy as np

        decoder = self._decoder()
        batch = max(1, _LETTERS_PER_BATCH // (decoder.frames * self.code.n) // _LEAST_BATCH) * _LEAST_BATCH
        shots, errors, failing = 0, 0, []
        while shots < len(self.shots) and (self.max_errors is None or errors < self.max_errors):
            drawn = draw(self.subject, self.code.n, self.shots[shots : shots + batch])
            failures = _failures(decoder, drawn)
            if self.max_errors is not None:
                failing.append(shots + failures)
            shots, errors = shots + len(drawn), errors + len(failures)
        return Count(shots, errors, np.concatenate(failing) if failing else None).up_to(self.max_errors)

    def _decoder(self) -> Decoder:
        series = self.subject
        return Decoder(self.code, _window(series), series.noise, max_megabytes=self.max_megabytes)


def draw(series: Series, n: int, shots: range) -> NDArray[np.uint8]:
    """The errors of these shots, of shape (shots, frames, n).

    Every qubit of every shot has its own place in the series' stream of random numbers, so a shot is the
    same however the series is cut. NumPy promises that the raw stream is the same in all its versions.
    """
    import numpy as np

    frames = _window(series)
    stream = np.random.PCG64DXSM(int(series.id, 16))
    stream.advance(shots.start * frames * n)
    # The numbers below these three give Z; Z or Y; and Z, Y or X.
    limits = [np.uint64(round(p * 2**64)) for p in accumulate(series.noise.probabilities[:0:-1])]
    letters = np.zeros(len(shots) * frames * n, np.uint8)
    for first in range(0, len(letters), _DRAWS_PER_CALL):
        part = letters[first : first + _DRAWS_PER_CALL]
        numbers = stream.random_raw(len(part))
        for limit in limits:
            part += (numbers < limit).view(np.uint8)
    return letters.reshape(len(shots), frames, n)


def _window(series: Series) -> int:
    """The frames of a shot. A plain window is the only experiment that this module runs."""
    assert series.frames is not None and series.is_plain_window
    return series.frames


def _failures(decoder: Decoder, errors: NDArray[np.uint8]) -> NDArray[np.intp]:
    import numpy as np

    # At low noise most shots have no error. If I is the likeliest letter, those cannot fail.
    none, *others = decoder.noise.probabilities
    struck = np.flatnonzero(errors.any(axis=(1, 2)) | (none <= max(others)))
    errors = errors[struck]
    return struck[decoder.failed(errors, decoder.decode(decoder.syndromes(errors)))]
