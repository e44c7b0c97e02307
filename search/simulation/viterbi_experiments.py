"""The experiments that Viterbi's algorithm decodes: a window of frames, a ring, and the endless stream."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

from ...core.code import Code, code_id
from ...core.decoding import Decoder, Noise
from ...core.decoding.measured_rows import MeasuredRows
from ...core.decoding.stream import StreamDecoder
from ...core.errors import InputError
from ...core.link import Link
from .experiment import ERASED, Experiment, Flags, Letters

# From benchmarks/bench_decoding.py. They size the shards and choose the engine, and bear on no count.
_SECONDS_TO_DRAW_A_QUBIT = 7e-9
_SECONDS_TO_DECODE_A_QUBIT = 8e-9
_SECONDS_PER_BRANCH = {"depolarizing": 4e-11, "uneven": 1e-10}


@dataclass(frozen=True)
class ViterbiExperiment(Experiment):
    """An experiment on the `rows` that Bob measures, whose decoder may take `max_megabytes` of memory."""

    rows: MeasuredRows
    max_megabytes: int

    @property
    @abstractmethod
    def decoder(self) -> Decoder:
        """The decoder of one block."""

    @property
    def code(self) -> Code:
        """The code that is decoded. With noisy ebits it has Bob's qubits among Alice's."""
        return self.rows.in_trellis_order

    @property
    def noises(self) -> list[Noise]:
        """The noise that the decoder expects on each qubit that is not erased."""
        return [link.noise for link in self.links]

    @property
    def qubits(self) -> int:
        return self.decoder.frames * self.code.n

    @property
    def states(self) -> int:
        return self.decoder.states

    def branches(self) -> int:
        """The number of branches in the trellis of a block. Raises InputError if the decoder is too large."""
        try:
            return self.decoder.branches
        except InputError as error:
            if self.series.expansion is None:
                raise
            rows = f"the rows that Bob measures at expansion {self.series.expansion}"
            raise InputError(
                f"code {code_id(self.series.code)} is decoded as the code of {rows}, and {error}"
            ) from None

    def block_seconds(self) -> float:
        branches = self.branches()
        noise, *others = set(self.noises)
        per_branch = _SECONDS_PER_BRANCH["depolarizing" if noise.depolarizing and not others else "uneven"]
        unerased = (1 - self.series.link.erasure) ** self.qubits
        struck = 1 - (1 - max(each.p for each in (noise, *others))) ** self.qubits * unerased
        decoding = self.qubits * _SECONDS_TO_DECODE_A_QUBIT + branches * per_branch
        return self.qubits * _SECONDS_TO_DRAW_A_QUBIT + struck * decoding

    def measure(self, errors: Letters) -> tuple[Letters, Flags | None]:
        errors = self._in_frames(errors)
        if self.series.link.erasure:
            return self.decoder.syndromes(errors & 3), errors >= ERASED
        return self.decoder.syndromes(errors), None

    def decode(self, measured: tuple[Letters, Flags | None]) -> Letters:
        return self.decoder.decode(*measured)

    def _in_frames(self, errors: Letters) -> Letters:
        return errors.reshape(len(errors), self.decoder.frames, self.code.n)


@dataclass(frozen=True)
class WindowExperiment(ViterbiExperiment):
    """A shot is a window of `frames` frames of the rows, outside which there is no noise."""

    frames: int

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return self.rows.links(self.series.link, self.frames)

    @cached_property
    def decoder(self) -> Decoder:
        frames = self.frames + self.rows.delay
        return Decoder(self.code, frames, self.noises, max_megabytes=self.max_megabytes)

    def judge(self, errors: Letters, corrections: Letters) -> tuple[Flags, bool]:
        return self.decoder.failed(self._in_frames(errors), corrections)[:, None], False


@dataclass(frozen=True)
class RingExperiment(WindowExperiment):
    """A shot is a ring of `frames` frames of the rows. With Bob's qubits the whole block is one frame."""

    @cached_property
    def decoder(self) -> Decoder:
        return Decoder(
            self.code, self.frames, self.noises, max_megabytes=self.max_megabytes, tail_biting=True
        )


@dataclass(frozen=True)
class StreamExperiment(ViterbiExperiment):
    """A shot is one frame of the rows, in a block of `frames` frames and a `margin` away from its ends."""

    frames: int
    margin: int
    # A shot is a single frame, so it takes more of them.
    usual_shots = 10**7

    @property
    def shots(self) -> int:
        return self.frames - 2 * self.margin

    @cached_property
    def links(self) -> tuple[Link, ...]:
        return self.rows.links(self.series.link, None)

    @cached_property
    def decoder(self) -> StreamDecoder:
        return StreamDecoder(
            self.code, self.frames, self.noises, margin=self.margin, max_megabytes=self.max_megabytes
        )

    def judge(self, errors: Letters, corrections: Letters) -> tuple[Flags, Flags]:
        return self.decoder.judge(self.left_over(errors, corrections))

    def left_over(self, errors: Letters, corrections: Letters) -> Letters:
        """What the corrections leave of the errors, of shape (blocks, frames, n)."""
        return self._in_frames(errors) ^ corrections
