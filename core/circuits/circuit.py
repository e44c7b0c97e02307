"""A code's encoder and decoder: Theorem 1 of Wilde and Brun."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from ..algebra import packing
from ..algebra.rational_matrix import to_text
from ..as_code import as_code
from ..code import Code
from ..errors import InputError, JobError
from ..link import Link
from ..noise import Noise
from ..record import DEFAULT_MAX_FRAME
from ..reduction.completion import complete
from ..reduction.frame_choice import (
    USE_BLOCK,
    ExpansionLimit,
    Method,
    check_request,
    chosen_frame,
    fallbacks,
    reduction_frame,
)
from ..reduction.least_expansion import least_frame
from ..reduction.paper_outcome import paper_result
from ..seeds.joint_trellis import JointTrellis
from ..seeds.memory_search import MAX_STATE_BITS, choose
from .check import check
from .encoding import Encoding, Qubits
from .experiment import MAX_DRAWN_OPERATIONS, MAX_OPERATIONS
from .gates import Gate
from .stream import unroll
from .synthesis import synthesize

if TYPE_CHECKING:
    import stim

MAX_FRAME = 64
MAX_MEMORY = 256


class Circuit(Encoding):
    """A code's encoder and decoder as lists of shift-invariant gates, as `build_circuit` returns them.

    A circuit can be written out as JSON, or as an experiment for Stim.

    Attributes:
        code: The code as it was given.
        expansion: The number of the code's frames that make one frame of the circuit.
        qubits: The role of each qubit of a frame before encoding. Bob's qubits are numbered first.
        encoder: Alice's gates, in the order in which they act.
        decoder: Bob's gates, in the order in which they act.
        added_rows: The generators [Z | X] that the expansion needed beside the code's own.

    >>> circuit = build_circuit("XX|ZZ")
    >>> circuit.frame, len(circuit.qubits.ancilla), circuit.decoder == circuit.encoder[::-1]
    (2, 1, True)
    """

    @cached_property
    def seed_memory(self) -> int | None:
        """The number of memory qubits in `build_seed`'s encoder at this expansion.

        It is None if the code has more state bits than a seed allows.
        """
        code, l = least_expanded(self.code, self.completed)
        return choose(JointTrellis(code, l)).memory if code.state_bits <= MAX_STATE_BITS else None

    def to_stim(
        self,
        frames: int,
        *,
        noise: Noise | float = 0,
        erasure: float = 0,
        basis: Literal["Z", "X"] = "Z",
    ) -> stim.Circuit:
        """A Stim circuit that prepares, encodes, adds noise, measures the stabilizers, decodes and reads out.

        Every stabilizer that meets the frames is a detector, and each information qubit is an observable.

        Args:
            frames: The number of frames that carry information qubits. Guard frames are added at both ends.
            noise: The Noise on each of Alice's qubits in those frames, or the p of depolarizing noise.
            erasure: The probability that such a qubit is erased. If it is not 0, a detector for each qubit's
                herald follows the stabilizers' detectors.
            basis: The basis in which the information qubits are prepared and read.

        >>> experiment = build_circuit("111|1wW").to_stim(4, noise=0.01)
        >>> experiment.num_detectors, experiment.num_observables
        (10, 4)
        """
        return unroll(self, frames, Link(noise, erasure=erasure), basis, MAX_OPERATIONS)

    def to_svg(
        self,
        frames: int,
        *,
        noise: Noise | float = 0,
        erasure: float = 0,
        basis: Literal["Z", "X"] = "Z",
    ) -> str:
        """The text of an SVG file with Stim's drawing of the experiment that `to_stim` gives.

        Args:
            frames: The number of frames that carry information qubits.
            noise: The Noise on each of Alice's qubits in those frames, or the p of depolarizing noise.
            erasure: The probability that such a qubit is erased. If it is not 0, a detector for each qubit's
                herald follows the stabilizers' detectors.
            basis: The basis in which the information qubits are prepared and read.
        """
        return str(
            unroll(self, frames, Link(noise, erasure=erasure), basis, MAX_DRAWN_OPERATIONS).diagram(
                "timeline-svg"
            )
        )

    def to_json(self) -> dict[str, Any]:
        """The circuit as the dictionary that `eaqcc circuit --json` prints."""
        return {
            "code": str(self.code),
            "expansion": self.expansion,
            "frame": self.frame,
            "finite_depth": self.finite_depth,
            "qubits": {role: list(indices) for role, indices in asdict(self.qubits).items()},
            "encoder": [gate.to_json() for gate in self.encoder],
            "decoder": [gate.to_json() for gate in self.decoder],
            "encoder_cost": asdict(self.encoder_cost),
            "decoder_cost": asdict(self.decoder_cost),
            "seed_memory": self.seed_memory,
            "measured": [list(row) for row in to_text(self.measured)],
            "logical": [list(row) for row in to_text(self.logical)],
            "added": self.added,
            "completed": self.completed.pauli,
        }


def build_circuit(
    code: Code | str,
    *,
    method: Method = "least",
    max_frame: int = DEFAULT_MAX_FRAME,
    expansion: int | None = None,
    bob_gates: Sequence[Gate] = (),
) -> Circuit:
    """An encoder and a decoder for a code, as in Theorem 1 of Wilde and Brun.

    The encoder acts on Alice's qubits alone, and takes the stabilizers of bare ebits and ancillas to the
    code's stabilizer. The decoder has finite depth, and returns the information qubits. Both are checked
    before they are returned. They act on the frame in which `method` finds the standard form.

    Args:
        code: The code, or text that `parse` reads.
        method: "least" for the smallest frame that has a standard form, or "paper" for the frame in which the
            paper's procedure finds one.
        max_frame: The largest frame to accept, in qubits.
        expansion: If given, the number of the code's frames to merge into one, whatever the method would
            choose. Up to two generators are added where the code's own have no standard form there.
        bob_gates: Finite-depth gates by which to change Bob's columns of the measured rows, as `tailor`
            chooses them. Alice applies their mirror image to her halves, so Bob stores his as they are.

    >>> circuit = build_circuit("1W10|1101")
    >>> circuit.frame, len(circuit.qubits.ebit), len(circuit.qubits.information), circuit.finite_depth
    (4, 1, 3, False)
    """
    code = as_code(code)
    l = encoder_expansion(code, method, max_frame, expansion, "circuits")
    completed = complete(code, l)
    added_rows = completed.rows[l * len(code.rows) :]
    encoder = synthesize(*least_expanded(code, completed))
    ebits = len(encoder.ebits)
    information = sorted(set(range(l * code.n)) - {*encoder.ebits, *encoder.ancillas})

    def after_bob(indices: Sequence[int]) -> tuple[int, ...]:
        return tuple(ebits + index for index in indices)

    qubits = Qubits(tuple(range(ebits)), *map(after_bob, (encoder.ebits, encoder.ancillas, information)))
    gates = tuple(replace(gate, qubits=after_bob(gate.qubits)) for gate in encoder.gates)
    if stray := [gate for gate in bob_gates if gate.name == "INVERSE" or {*gate.qubits} - {*qubits.bob}]:
        raise InputError(f"{stray[0]} is no finite-depth gate on Bob's {ebits} qubits, which count from 0")
    # A gate on one half of a Bell pair acts as its transpose does on the other, and each of these is its own.
    undone = tuple(reversed(bob_gates))
    mirrored = tuple(replace(gate, qubits=tuple(qubits.ebit[q] for q in gate.qubits)) for gate in undone)
    circuit = Circuit(code, l, qubits, mirrored + gates, undone + _decoder(gates, qubits), added_rows)
    check(circuit)
    return circuit


def least_expanded(code: Code, completed: Code) -> tuple[Code, int]:
    """A code and a factor l such that `completed` is the l-expansion of that code.

    The result is `code` itself if no generators were added, since bases are quicker to find before expanding.
    """
    l = completed.n // code.n
    return (code, l) if len(completed.rows) == l * len(code.rows) else (completed, 1)


def encoder_expansion(code: Code, method: Method, max_frame: int, chosen: int | None, kind: str) -> int:
    """The expansion at which to build an encoder. Raises an error if the encoder would be too large.

    `chosen` is the expansion that was asked for, if any. `kind` is "circuits" or "seeds", for the messages.

    The cheapest tests come first, so that a refusal comes at once.
    """
    limit = f"the limit for {kind} is {MAX_FRAME}"
    if code.n > MAX_FRAME:
        raise JobError(f"the code has {code.n} qubits in a frame, and {limit}; {USE_BLOCK}")
    rows = (packing.from_frame_zero(packing.from_row(row), 2 * code.n) for row in code.rows)
    if (memory := packing.total_degree(rows, 2 * code.n)) > MAX_MEMORY:
        raise JobError(
            f"the memories of the Pauli generators add up to {memory} frames, and the limit for {kind} is "
            f"{MAX_MEMORY}; {USE_BLOCK}"
        )
    check_request(code, method, max_frame)
    if chosen is not None:
        return chosen_frame(code, chosen, max_frame, ExpansionLimit(MAX_FRAME // code.n, limit)).expansion
    if (least := least_frame(code).frame) > MAX_FRAME:
        remedies = fallbacks(code, method, min(max_frame, MAX_FRAME))
        raise JobError(f"the code needs a frame of at least {least} qubits, and {limit}; {remedies}")
    if method == "paper" and paper_result(code, MAX_FRAME).outcome == "cap":
        raise JobError(
            f"the paper's procedure has not converged by a frame of {MAX_FRAME} qubits, the limit for "
            f"circuits; use --method least, which needs {least}"
        )
    return reduction_frame(code, method=method, max_frame=max_frame).expansion


def _decoder(encoder: Sequence[Gate], qubits: Qubits) -> tuple[Gate, ...]:
    """The decoder's gates: the encoder's in reverse order, with no gate of infinite depth.

    Where the encoder has INVERSE on Alice's half of a Bell pair, the decoder drops that gate and its H, and
    applies the qubit's remaining gates to Bob's half. In those gates Alice's half is only a control, and
    Bob's half controls them equally well.
    """
    stand_in: dict[int, int] = {}
    gates = []
    for gate in reversed(encoder):
        if gate.name == "INVERSE":
            stand_in[gate.qubits[0]] = qubits.bob[qubits.ebit.index(gate.qubits[0])]
        elif gate.name != "H" or gate.qubits[0] not in stand_in:
            gates.append(replace(gate, qubits=tuple(stand_in.get(qubit, qubit) for qubit in gate.qubits)))
    return tuple(gates)
