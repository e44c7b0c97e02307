"""What the Stim experiments of circuits and of seeds share: the limits, the channel and the detectors."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import SupportsIndex

from ..algebra import packing
from ..algebra.rational_matrix import Matrix
from ..errors import InputError
from ..link import Link

MAX_FRAMES = 10_000
MAX_OPERATIONS = 5_000_000
MAX_DRAWN_OPERATIONS = 20_000


@dataclass(frozen=True)
class QubitGrid:
    """The numbering of a Stim experiment's qubits, by frame and by place within the frame.

    Attributes:
        frames: The experiment's frames, guard frames included. The data starts in frame 0.
        size: The number of qubits in a frame: Bob's, then those that Alice sends, and then any others.
        alice: The places within a frame of the qubits that Alice sends.
    """

    frames: range
    size: int
    alice: range

    @property
    def qubits(self) -> int:
        """The number of qubits in all the frames."""
        return len(self.frames) * self.size

    def index(self, frame: int, qubit: int) -> int:
        """Stim's number for a qubit of a frame."""
        return (frame - self.frames.start) * self.size + qubit

    def targets(self, frames: Iterable[int], qubits: Sequence[int]) -> str:
        """Stim's numbers for these qubits in each of these frames, as the targets of one instruction."""
        return " ".join(str(self.index(frame, qubit)) for frame in frames for qubit in qubits)

    def coordinate_lines(self) -> list[str]:
        return [f"QUBIT_COORDS({t},{q}) {self.index(t, q)}" for t in self.frames for q in range(self.size)]


@dataclass(frozen=True)
class Stabilizer:
    """A stabilizer that Bob measures.

    `letters` holds (frame, qubit, letter) wherever the stabilizer is not I. `first` and `last` are the first
    and the last frame in which it acts on Alice's qubits.
    """

    letters: tuple[tuple[int, int, str], ...]
    first: int
    last: int


def stabilizers_of(measured: Matrix, ebits: int) -> list[Stabilizer]:
    """The `Stabilizer` of each measured row [Z | X], whose first `ebits` qubits are Bob's."""
    size, found = len(measured[0]) // 2, []
    for row in measured:
        packed, start = packing.from_vector(row, size)
        letters = tuple(
            (start + place // size, place % size, letter) for place, letter in packing.letters(packed)
        )
        alice = [frame for frame, qubit, _ in letters if qubit >= ebits]
        found.append(Stabilizer(letters, alice[0], alice[-1]))
    return found


def noise_lines(link: Link, targets: str) -> Iterator[str]:
    """Yield the Stim lines that apply a link's noise and erasures to these qubits."""
    if link.noise.p and link.noise.depolarizing:
        yield f"DEPOLARIZE1({link.noise.p}) {targets}"
    elif link.noise.p:
        yield f"PAULI_CHANNEL_1({','.join(str(float(p)) for p in link.noise.probabilities[1:])}) {targets}"
    if link.erasure:
        yield f"HERALDED_ERASE({link.erasure}) {targets}"


def check_request(frames: int, basis: str) -> None:
    """Raise InputError if an experiment's number of frames or its basis is not valid."""
    if not isinstance(frames, SupportsIndex) or not 1 <= frames <= MAX_FRAMES:
        raise InputError(
            f"{frames!r} frames were asked for; give a whole number from 1 to the limit of {MAX_FRAMES}"
        )
    check_basis(basis)


def check_basis(basis: str) -> None:
    if basis not in ("Z", "X"):
        raise InputError(f"the basis is {basis!r}; give 'Z' or 'X'")


def check_size(operations: Callable[[int], int], frames: int, guard: int, limit: int) -> None:
    """Raise InputError if an experiment has more than `limit` operations.

    `operations` gives the number of operations for a number of data frames.
    """
    if (total := operations(frames)) > limit:
        most = bisect_right(range(1, frames), limit, key=operations)
        raise InputError(
            f"{frames} frames and {guard} guard frames take {total} operations, past the limit of {limit}; "
            + (f"ask for at most {most} frames" if most else "use the gate lists of this encoder instead")
        )


def negative_signs(stabilizers: Sequence[Stabilizer], encoder: Iterable[str], grid: QubitGrid) -> list[bool]:
    """For each stabilizer, whether its eigenvalue after encoding is −1.

    All shifts of a stabilizer have the same eigenvalue, so `encoder` needs to cover only one data frame.
    """
    import stim

    gates, signs = stim.Circuit("\n".join(encoder)), []
    for row in stabilizers:
        encoded = stim.PauliString(max(grid.qubits, gates.num_qubits))
        for frame, qubit, letter in row.letters:
            encoded[grid.index(frame - row.first, qubit)] = letter
        # A Bell pair has +1 for XX and ZZ, and so −1 for YY.
        yy_pairs = sum(letter == "Y" and qubit < grid.alice.start for _, qubit, letter in row.letters)
        signs.append(encoded.before(gates).sign != (-1) ** yy_pairs)
    return signs


def transmission_lines(
    stabilizers: Sequence[Stabilizer],
    negative: Sequence[bool],
    frames: int,
    link: Link,
    grid: QubitGrid,
) -> Iterator[str]:
    """Yield the Stim lines between encoder and decoder: the noise, and the stabilizer measurements.

    The detectors of any heralds follow those of the stabilizers, so that a shot starts with its syndrome.
    """
    measurements = 0
    yield "TICK"
    yield from noise_lines(link, grid.targets(range(frames), grid.alice))
    yield "TICK"
    for shift in range(-max(row.last for row in stabilizers), frames):
        for index, row in enumerate(stabilizers):
            if -row.last <= shift < frames - row.first:
                terms = (f"{letter}{grid.index(t + shift, qubit)}" for t, qubit, letter in row.letters)
                yield f"MPP {'!' if negative[index] else ''}{'*'.join(terms)}"
                yield f"DETECTOR({shift},{index}) rec[-1]"
                measurements += 1
    if link.erasure:
        first = -measurements - frames * len(grid.alice)
        for record, (t, qubit) in enumerate(product(range(frames), grid.alice), first):
            yield f"DETECTOR({t},{qubit},1) rec[{record}]"
    yield "TICK"
