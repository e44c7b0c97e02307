"""A code's encoder as a seed transformation, with as little memory as can be found."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal

from ..algebra import packing
from ..algebra.rational_matrix import Matrix, to_text
from ..as_code import as_code
from ..code import Code
from ..errors import JobError
from ..link import Link
from ..noise import Noise
from ..record import DEFAULT_MAX_FRAME
from ..reduction.completion import complete
from ..seeds.construction import construct
from ..seeds.joint_trellis import JointTrellis
from ..seeds.memory_search import MAX_STATE_BITS, choose
from ..seeds.seed import Seed
from ..seeds.unencoder import Unencoder
from .circuit import build_circuit, encoder_expansion, least_expanded
from .encoding import observable_rows
from .experiment import check_request
from .seed_stream import unroll

if TYPE_CHECKING:
    import stim


@dataclass(frozen=True)
class SeedEncoder(Seed):
    """A seed transformation that encodes a given code, as `build_seed` returns it.

    It is never catastrophic. Besides the attributes of `Seed`, it has the following.

    Attributes:
        code: The code as it was given.
        expansion: The number of the code's frames that make one frame of the seed.
        completed: What is encoded, as a code of `frame` qubits: the expanded generators, then any added ones.
        memory_limit: A proved lower bound on the memory of every seed for `completed`.

    >>> encoder = build_seed("111|1wW")
    >>> encoder.memory, encoder.information, encoder.ancillas, encoder.least
    (1, 1, 2, True)
    """

    code: Code
    expansion: int
    completed: Code
    memory_limit: int

    @property
    def least(self) -> bool:
        """Whether the memory is proved least, by meeting `memory_limit`. With no ebits it always is."""
        return self.memory == self.memory_limit

    @property
    def added(self) -> int:
        """The number of generators that the expansion needed beside the code's own."""
        return len(self.completed.rows) - self.expansion * len(self.code.rows)

    @cached_property
    def measured(self) -> Matrix:
        """The finite-weight stabilizers that Bob measures, as rows [Z | X] with his qubits first.

        On Alice's qubits they are the rows of the completed code, in order.
        """
        unencoder, width = Unencoder(self), 2 * self.frame
        bob, rows = 2 * self.ebits, []
        for sent in map(packing.from_row, self.completed.rows):
            packed, start = 0, 0
            for start, _, inputs in unencoder.trace(sent):
                alice = sent >> start * width & (1 << width) - 1 if start >= 0 else 0
                # Before encoding, a stabilizer has the same letter on both halves of a Bell pair.
                packed = (packed << width | alice) << bob | inputs >> width - bob
            rows.append(packing.to_vector(packed, bob + width, start))
        return tuple(rows)

    def to_stim(
        self,
        frames: int,
        *,
        noise: Noise | float = 0,
        erasure: float = 0,
        basis: Literal["Z", "X"] = "Z",
    ) -> stim.Circuit:
        """A Stim memory experiment, with the same detectors and observables as `Circuit.to_stim` gives.

        Args:
            frames: The number of frames that get noise. Guard frames are added at both ends.
            noise: The Noise on each of Alice's qubits in those frames, or the p of depolarizing noise.
            erasure: The probability that such a qubit is erased. If it is not 0, a detector for each qubit's
                herald follows the stabilizers' detectors.
            basis: Which of the circuit's logical operators are the observables.

        >>> experiment = build_seed("111|1wW").to_stim(4, noise=0.01)
        >>> experiment.num_detectors, experiment.num_observables
        (10, 4)
        """
        check_request(frames, basis)
        logical = observable_rows(build_circuit(self.code, expansion=self.expansion), basis)
        return unroll(self, self.completed, self.measured, logical, int(frames), Link(noise, erasure=erasure))

    def to_json(self) -> dict[str, Any]:
        """The seed as the dictionary that `eaqcc seed --json` prints."""
        numbers = "frame", "memory", "memory_limit", "least", "information", "ancillas", "ebits"
        return {
            "code": str(self.code),
            "seed": list(self.integers),
            "text": str(self),
            **{name: getattr(self, name) for name in ("expansion", *numbers, "catastrophic", "recursive")},
            "gates": str(self.to_tableau().to_circuit()),
            "measured": [list(row) for row in to_text(self.measured)],
            "added": self.added,
            "completed": self.completed.pauli,
        }


def build_seed(
    code: Code | str, *, max_frame: int = DEFAULT_MAX_FRAME, expansion: int | None = None
) -> SeedEncoder:
    """A seed transformation that encodes a code, with as few memory qubits as a bounded search finds.

    A seed transformation is one Clifford that is applied in every frame, to a memory and to the frame's
    qubits. The result is not catastrophic, is checked before it is returned, and by default acts on the
    code's least frame. Its `least` says whether its memory is proved to be the least possible.

    Args:
        code: The code, or text that `parse` reads.
        max_frame: The largest frame to accept, in qubits.
        expansion: If given, the number of the code's frames to merge into one. Up to two generators are added
            where the code's own have no standard form there.

    >>> seed = build_seed("1W10|1101")
    >>> seed.frame, seed.memory, seed.least, seed.ebits, seed.catastrophic
    (4, 2, True, 1, False)
    """
    code = as_code(code)
    l = encoder_expansion(code, "least", max_frame, expansion, "seeds")
    _check_state_bits(code, "the code")
    completed = complete(code, l)
    source, factor = least_expanded(code, completed)
    _check_state_bits(source, "with its added generators, the code")
    joint = JointTrellis(source, factor)
    choice = choose(joint)
    seed = construct(joint, choice.states)
    counts = seed.memory, seed.information, seed.ancillas, seed.ebits
    encoder = SeedEncoder(*counts, seed.integers, code, l, completed, choice.memory_limit)
    if fault := _fault(encoder):
        raise JobError(f"the seed for {code} failed its check: {fault}; please report this code")
    return encoder


def _check_state_bits(code: Code, name: str) -> None:
    if code.state_bits > MAX_STATE_BITS:
        raise JobError(
            f"{name} has {code.state_bits} state bits, and the limit for seeds is {MAX_STATE_BITS}; "
            "use `eaqcc circuit`"
        )


def _fault(seed: SeedEncoder) -> str | None:
    """A sentence that says what is wrong with the seed, or None if the seed encodes its code properly.

    The seed is run backward on each generator, which must come from the ancillas' and ebits' stabilizers.
    """
    rows, width = seed.completed.rows, 2 * seed.frame
    if (seed.frame, seed.ancillas + 2 * seed.ebits) != (seed.completed.n, len(rows)):
        return "its qubits do not match the generators"
    # The generators are independent, so with the right count, lying in the seed's code means spanning it.
    ancillas = range(seed.information, seed.information + seed.ancillas)
    stray = (1 << 2 * seed.information) - 1 | sum(2 << 2 * qubit for qubit in ancillas)
    unencoder = Unencoder(seed)
    for sent in map(packing.from_row, rows):
        # If the memory has not become I within 2m frames before the generator, it never becomes I.
        steps = list(islice(unencoder.trace(sent), packing.last_frame(sent, width) + 1 + 2 * seed.memory))
        if steps[-1].memory or any(step.inputs & stray for step in steps):
            return "a generator is not a finite product of its stabilizers"
    if seed.catastrophic:
        return "it is catastrophic"
    if seed.memory < seed.memory_limit:
        return "its memory is below the lower bound"
    return None
