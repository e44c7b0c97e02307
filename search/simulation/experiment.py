"""The seam of the simulation: what an experiment must provide to be run, resumed, stored and plotted."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ...core.link import Link
from ...storage.tally import Series

Letters = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Counts = NDArray[np.int_]

# The bit that is added to the letter of an erased qubit.
ERASED = 4

_DRAWS_PER_CALL = 1 << 15


@dataclass(frozen=True)
class Experiment(ABC):
    """A way to draw random errors, decode them, and judge the corrections.

    Errors are drawn and decoded in blocks, and a block gives one shot or several. An experiment travels to
    the workers as a pickle. Each shard works on a fresh copy, so large tables belong in cached properties.

    Attributes:
        series: The name under which the counts are stored. It holds every choice that bears on them, so that
            counts which rest on other choices are never added to them.
        settled: Whether the counts can be trusted to measure the rate that the series names.
        usual_shots: The limit on shots where the user gives none.
        letters_per_batch: About how many letters are drawn and decoded at a time.
    """

    series: Series
    settled: bool = field(default=True, kw_only=True)
    usual_shots: ClassVar[int] = 10**6
    letters_per_batch: ClassVar[int] = 1 << 19

    @property
    @abstractmethod
    def qubits(self) -> int:
        """The number of qubits in a block."""

    @property
    def shots(self) -> int:
        """The number of shots that a block gives."""
        return 1

    @property
    def states(self) -> int | None:
        """The most states in the decoder's trellis, or None if the decoder has no one trellis."""
        return None

    @property
    def links(self) -> tuple[Link, ...]:
        """What happens to each qubit of a block. The tuple starts again after its last entry."""
        return (self.series.link,)

    @abstractmethod
    def block_seconds(self) -> float:
        """A rough time for a block, which sizes the shards. Raises InputError if none can be decoded."""

    def draw(self, blocks: range) -> Letters:
        """The errors of these blocks, of shape (blocks, qubits), with 0, 1, 2 and 3 for I, X, Y and Z.

        An erased qubit's letter has ERASED added. Every qubit of every block has its own place in the series'
        stream of random numbers, so a shot is the same however the series is cut. NumPy promises that the raw
        stream is the same in all its versions.
        """
        stream, links = np.random.PCG64DXSM(int(self.series.id, 16)), self.links
        stream.advance(blocks.start * self.qubits)
        limits_of = {link: _limits(link) for link in set(links)}
        limits = np.array([limits_of[link] for link in links], np.uint64).T
        repeats = max(1, _DRAWS_PER_CALL // len(links))
        if len(limits_of) > 1:
            limits = np.tile(limits, repeats)
        letters = np.zeros(len(blocks) * self.qubits, np.uint8)
        for first in range(0, len(letters), step := repeats * len(links)):
            part = letters[first : first + step]
            numbers = stream.random_raw(len(part))
            *pauli, last_kept = limits[:, : len(part) if len(limits_of) > 1 else 1]
            for limit in pauli:
                part += (numbers < limit).view(np.uint8)
            if self.series.link.erasure:
                part += (numbers > last_kept) * (numbers.astype(np.uint8) & 3 | ERASED)
        return letters.reshape(len(blocks), self.qubits)

    @abstractmethod
    def measure(self, errors: Letters) -> Any:
        """All that Bob learns about these errors, such as their syndromes and which qubits are erased."""

    @abstractmethod
    def decode(self, measured: Any) -> Letters:
        """Bob's correction for each block, from what he has measured."""

    @abstractmethod
    def judge(self, errors: Letters, corrections: Letters) -> tuple[Flags | Counts, Flags | bool]:
        """Which shots fail, and which do not count, each of shape (blocks, shots). False discards none.

        The errors come without the marks of erased qubits. In place of a flag for a failure, an experiment
        may give the number of wrong information qubits.
        """

    def outcomes(self, blocks: range) -> NDArray[Any]:
        """Two rows with an entry for each shot of the blocks: its failure, and whether it is discarded."""
        errors = self.draw(blocks)
        # At low noise most blocks have no error. If I is the likeliest letter, those cannot fail.
        chances = (link.noise.probabilities for link in set(self.links))
        may_fail_unstruck = any(clean <= max(others) for clean, *others in chances)
        struck = np.flatnonzero(errors.any(axis=1) | may_fail_unstruck)
        errors = errors[struck]
        failed, discarded = self.judge(errors & np.uint8(3), self.decode(self.measure(errors)))
        flags = np.zeros((2, len(blocks), self.shots), failed.dtype)
        flags[0, struck], flags[1, struck] = failed, discarded
        return flags.reshape(2, -1)

    def warm_up(self) -> None:
        """Compile or load the kernels that the shots will need."""
        self.decode(self.measure(np.zeros((1, self.qubits), np.uint8)))


def _limits(link: Link) -> list[int]:
    """The random words below the first three limits give Z; Z or Y; Z, Y or X. Those above the last erase."""
    kept = 2**64 * (1 - Fraction(link.erasure))
    return [*(round(p * kept) for p in accumulate(link.noise.probabilities[:0:-1])), max(0, round(kept) - 1)]
