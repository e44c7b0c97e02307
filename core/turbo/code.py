"""A serial turbo code: its size, its interleaver and its encoder."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import permutations
from typing import TYPE_CHECKING, Any, Literal, Protocol, SupportsIndex

from ..errors import InputError
from ..link import Link
from ..noise import Noise
from ..seeds.seed import Seed

if TYPE_CHECKING:
    import stim

    from ..kernels.words import Bytes, Ints
    from .encoder import BlockEncoder, Layer

MAX_QUBITS, MAX_GATE_QUBITS, MAX_EDGE_BITS, MAX_MEGABYTES = 2 * 10**6, 16, 16, 4096
MAX_ITERATIONS = 10_000
# What stands between the two seeds in the text of a pair.
THEN = " then "


@dataclass(frozen=True)
class TurboCode:
    """Two seed transformations in series, with a random interleaver between them.

    The outer seed encodes the information qubits. The interleaver permutes its output and applies a Clifford
    gate to each qubit. The inner seed encodes those qubits, and its output is sent. Each seed's memory starts
    as ancillas and follows its last frame, and ancillas fill any places that are left in that frame.

    Attributes:
        outer: The outer seed.
        inner: The inner seed. It should be recursive and not catastrophic.
        information: The number of information qubits.
        interleaver: The number from which the interleaver is drawn.

    >>> outer = Seed(2, 1, 1, 0, (252, 227, 152, 98, 186, 16, 164, 204))
    >>> code = TurboCode(outer, Seed(1, 1, 0, 1, (20, 50, 46, 53, 13, 29)), 100)
    >>> code.n, code.ebits, str(code.rate), str(code.entanglement)
    (405, 202, '1/4', '1/2')
    """

    outer: Seed
    inner: Seed
    information: int
    interleaver: int = 0

    def __post_init__(self) -> None:
        vars(self).update(
            information=whole_number(self.information, "the number of information qubits", 1, MAX_QUBITS),
            interleaver=whole_number(self.interleaver, "the interleaver", 0, 2**63 - 1),
        )
        for seed, name in (self.outer, "the outer seed"), (self.inner, "the inner seed"):
            check_seed(seed, name)
            if not seed.information:
                raise InputError(f"{name} has k = 0, so it takes no qubit to encode; give one with k > 0")
        outer, inner = self._frames
        check_size(self.n, megabytes(self.inner, inner) + 2 * megabytes(self.outer, outer))

    @property
    def n(self) -> int:
        """The number of qubits that Alice sends."""
        return self.inner.memory + self.inner.frame * self._frames[1]

    @property
    def ebits(self) -> int:
        """The number of ebits that a word uses."""
        return self.outer.ebits * self._frames[0] + self.inner.ebits * self._frames[1]

    @property
    def rate(self) -> Fraction:
        """The information qubits for each qubit sent, without the ends."""
        return rate_pair(self.outer, self.inner)[0]

    @property
    def entanglement(self) -> Fraction:
        """The ebits for each qubit sent, without the ends."""
        return rate_pair(self.outer, self.inner)[1]

    def measure(self, errors: Bytes) -> tuple[Bytes, Bytes]:
        """The syndromes of errors, and the letters that the errors put on the information qubits.

        Args:
            errors: An array of shape (shots, n), with 0, 1, 2 and 3 for I, X, Y and Z.
        """
        return self._encoder.measure(errors)

    def to_stim(
        self, *, noise: Noise | float = 0, erasure: float = 0, basis: Literal["Z", "X"] = "Z"
    ) -> stim.Circuit:
        """A Stim experiment that encodes a word, sends it, undoes the encoder and measures every qubit.

        Its detectors are the syndrome, as `TurboDecoder` takes it. Observable i is information qubit i.

        Args:
            noise: The Noise on each qubit that is sent, or the p of depolarizing noise.
            erasure: The probability that a qubit is erased. If it is not 0, a detector for each qubit's
                herald follows the syndrome.
            basis: The basis of the information qubits. X and Y flip an observable of the basis Z.
        """
        from .stim_export import experiment

        return experiment(self._encoder, Link(noise, erasure=erasure), basis)

    @property
    def _frames(self) -> tuple[int, int]:
        """The frames of the outer seed and of the inner one."""
        outer = -(-self.information // self.outer.information)
        return outer, -(-(self.outer.memory + self.outer.frame * outer) // self.inner.information)

    @cached_property
    def _interleaving(self) -> tuple[Ints, Ints]:
        """For each output of the outer seed, the inner seed's input that it becomes, and its gate."""
        import numpy as np

        between = self.outer.memory + self.outer.frame * self._frames[0]
        # NumPy promises the same raw stream in all its versions, but not the same shuffles.
        order, gates = np.random.PCG64DXSM(self.interleaver).random_raw((2, between))
        cliffords = np.array([(0, *images) for images in permutations((1, 2, 3))])
        return order.argsort(kind="stable"), cliffords[gates % np.uint64(6)]

    @cached_property
    def _encoder(self) -> BlockEncoder:
        import numpy as np

        from .encoder import BlockEncoder, single_qubit_layer

        order, cliffords = self._interleaving
        inner = BlockEncoder.of(self.inner, len(order), np.arange(self.n))
        outer = BlockEncoder.of(self.outer, self.information, between := inner.information[order])
        layers: tuple[Layer, ...] = (*outer.layers, single_qubit_layer(between, cliffords), *inner.layers)
        ancillas, ebits = np.r_[outer.ancillas, inner.ancillas], np.r_[outer.ebits, inner.ebits]
        return BlockEncoder(layers, outer.information, ancillas, ebits)


class FrameCounts(Protocol):
    """The qubits in one frame of a seed: all of them, the information qubits and the ebits."""

    @property
    def frame(self) -> int: ...
    @property
    def information(self) -> int: ...
    @property
    def ebits(self) -> int: ...


def rate_pair(outer: FrameCounts, inner: FrameCounts) -> tuple[Fraction, Fraction]:
    """The rate and the entanglement of two seeds in series, without the ends."""
    share = Fraction(inner.information, inner.frame * outer.frame)
    return share * outer.information, share * outer.ebits + Fraction(inner.ebits, inner.frame)


def qualifies(own: tuple[Fraction, Fraction], rate: Fraction, entanglement: Fraction) -> bool:
    """Whether idle uses bring a code's `own` rate pair to this rate, with at most this entanglement."""
    return own[0] >= rate and own[1] * rate <= entanglement * own[0]


def pair_text(outer: Seed, inner: Seed) -> str:
    """The text under which a catalog keeps a pair of seeds."""
    return f"{outer}{THEN}{inner}"


def read_pair(text: str) -> tuple[Seed, Seed]:
    """The two seeds of a text that `pair_text` wrote."""
    numbers = (map(int, re.findall(r"\d+", part)) for part in text.split(THEN))
    outer, inner = (Seed(m, k, a, c, tuple(integers)) for m, k, a, c, *integers in numbers)
    return outer, inner


def stored_code(text: str, settings: Iterable[tuple[str, Any]]) -> TurboCode:
    """The code of a series of shots, from the text of its pair and from its settings."""
    return TurboCode(*read_pair(text), *map(dict(settings).__getitem__, ("information", "interleaver")))


def whole_number(value: object, name: str, least: int, most: int) -> int:
    """The value as an int. It is refused unless it is a whole number in this range."""
    if not isinstance(value, SupportsIndex) or not least <= int(value) <= most:
        raise InputError(f"{name} is {value!r}; give a whole number from {least} to {most:,}")
    return int(value)


def check_seed(seed: Seed, name: str) -> None:
    """Raise InputError for what is no seed, or one too large for the soft decoder."""
    if not isinstance(seed, Seed):
        raise InputError(f"{name} is of type {type(seed).__name__}; give a Seed, as `build_seed` returns")
    qubits, bits = seed.memory + seed.frame, 2 * (seed.memory + seed.information) + seed.ancillas
    if qubits > MAX_GATE_QUBITS or bits > MAX_EDGE_BITS:
        raise InputError(
            f"{name} acts on {qubits} qubits and has 2^{bits} edges, where the soft decoder's limits are "
            f"{MAX_GATE_QUBITS} and 2^{MAX_EDGE_BITS}; give a seed with less memory or a smaller frame"
        )


def megabytes(seed: Seed, frames: int) -> float:
    """About the memory that decoding so many frames of a seed takes, with 32-bit probabilities."""
    columns = seed.information + seed.frame
    return float(frames * columns * (300 + 64 * 4**seed.memory / max(16, columns)) / 2**20)


def check_size(qubits: int, needed: float) -> None:
    """Raise InputError if a word has too many qubits, or its decoder needs too many megabytes."""
    if qubits > MAX_QUBITS or needed > MAX_MEGABYTES:
        raise InputError(
            f"a word has {qubits:,} qubits and its decoder needs {needed:,.0f} MB, where the limits are "
            f"{MAX_QUBITS:,} and {MAX_MEGABYTES:,} MB; give a shorter message, or seeds with less memory"
        )
