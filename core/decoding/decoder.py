"""The decoder as users meet it: what it takes, and what it refuses."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex

from ..as_code import as_code
from ..block import check_block_frames
from ..code import Code, check_memory
from ..errors import InputError
from ..noise import Noise

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

LETTERS = "IXYZ"
MAX_QUBITS = 1_000_000
DEFAULT_MEGABYTES = 1024
# A branch holds its state and its letter in 32 bits.
_MAX_STATE_BITS = 30


class ImpossibleSyndromeError(InputError):
    """Raised for a syndrome that no error within the frames has. `shot` is its place in the batch."""

    fault = (
        "no error within the frames has this syndrome; check the code and the order of the bits, and that "
        "the measurements had no noise"
    )

    def __init__(self, shot: int) -> None:
        super().__init__(shot)
        self.shot = shot

    def __str__(self) -> str:
        return f"shot {self.shot}: {self.fault}"


class Decoder:
    """Finds a most probable error on `frames` frames of an endless stream, whose other frames have none.

    An error is an array of shape (frames, n) with 0, 1, 2, 3 for I, X, Y, Z, or text such as "IXI|IIZ". A
    syndrome has a bit for each shift of a generator that meets the frames, by shift and then by generator.
    Erasures are flags of shape (frames, n), with 1 for each qubit that is known to be lost, or text such as
    "010|000". A batch of any of these has one more dimension in front.

    Args:
        code: The code, or text that `parse` reads.
        frames: The number of frames that may hold errors.
        noise: A Noise, or the p of depolarizing noise. Every such p gives an error of least weight.
            Where qubits differ, give a list: one for each qubit of a frame, or of all the frames.
        max_megabytes: A decoder that would need more memory than this is refused.
        tail_biting: Join the frames into a ring, as `block_code` does. A syndrome then has a bit for each of
            the `frames` wrapped shifts of each generator.

    >>> decoder = Decoder("111|1wW", frames=3)
    >>> syndrome = decoder.syndromes("III|IYI")
    >>> syndrome.tolist(), decoder.decode(syndrome).tolist()
    ([0, 0, 1, 0, 1, 1, 0, 0], [[0, 0, 0], [0, 2, 0], [0, 0, 0]])
    """

    _SHORTER = "fewer frames"

    def __init__(
        self,
        code: Code | str,
        frames: int,
        noise: Noise | float | Iterable[Noise | float] = 0.01,
        *,
        max_megabytes: int = DEFAULT_MEGABYTES,
        tail_biting: bool = False,
    ) -> None:
        from .ring import ring_code
        from .viterbi import Viterbi
        from .window import WindowCode

        self.code = as_code(code)
        self.noise = tuple(map(Noise.of, noise)) if isinstance(noise, Iterable) else Noise.of(noise)
        self.frames = (check_block_frames if tail_biting else check_frames)(frames, self.code.n)
        self.tail_biting = tail_biting
        if not isinstance(max_megabytes, SupportsIndex) or max_megabytes < 1:
            raise InputError(f"the memory limit is {max_megabytes!r} MB; give a whole number from 1 up")
        check_memory(self.code)
        if tail_biting:
            self._window = WindowCode(ring_code(self.code, self.frames), 1)
        else:
            self._window = WindowCode(self.code, self.frames)
        self._viterbi = Viterbi(self._window, self._noises())
        self._check_size(int(max_megabytes))

    def __repr__(self) -> str:
        return f"<Decoder of {self.code} on {'a ring of ' * self.tail_biting}{self.frames} frames>"

    @property
    def syndrome_length(self) -> int:
        """The number of bits in a syndrome."""
        return self._window.syndrome_length

    @property
    def states(self) -> int:
        """The most states that the trellis has between two qubits."""
        return 1 << self._window.profile.state_bits

    @property
    def branches(self) -> int:
        """The number of branches in the trellis. The time for a shot is proportional to it."""
        return int(self._window.profile.branches)

    def decode(
        self, syndromes: ArrayLike | str, erasures: ArrayLike | str | None = None
    ) -> NDArray[np.uint8]:
        """A most probable error for one syndrome, or for each of a batch.

        Args:
            syndromes: Bits of shape (syndrome_length,) or (shots, syndrome_length), or text of 0 and 1.
            erasures: Flags of shape (shots, frames, n), or (frames, n) for all shots alike, or text. I, X, Y
                and Z are equally likely on an erased qubit, whatever the noise.

        >>> decoder = Decoder("111|1wW", frames=2)
        >>> decoder.decode(decoder.syndromes("XXI"), erasures="110").tolist()
        [[1, 1, 0], [0, 0, 0]]
        """
        given = self._bits(syndromes)
        if given.ndim not in (1, 2) or given.shape[-1] != self.syndrome_length:
            raise InputError(
                f"the syndromes have the shape {given.shape}, but {self.frames} frames of this code have "
                f"{self.syndrome_length} syndrome bits; give the shape (shots, {self.syndrome_length})"
            )
        erased = None if erasures is None else self._erasures(erasures, given.shape[:-1])
        corrections, shot = self._viterbi.decode(given.reshape(-1, self.syndrome_length), erased)
        if shot is not None:
            raise ImpossibleSyndromeError(shot)
        return corrections.reshape(*given.shape[:-1], self.frames, self.code.n)

    def syndromes(self, errors: ArrayLike | str) -> NDArray[np.uint8]:
        """The syndrome of one error, or of each of a batch.

        Args:
            errors: An array of shape (frames, n) or (shots, frames, n), or one error as text.
        """
        given = self.errors(errors)
        found = self._window.syndromes(given.reshape(-1, self._window.qubits))
        return found.reshape(*given.shape[:-2], self.syndrome_length)

    def failed(self, errors: ArrayLike | str, corrections: ArrayLike | str) -> NDArray[np.bool_]:
        """Whether an error and its correction differ by more than a stabilizer, for one pair or a batch.

        Args:
            errors: An array of shape (frames, n) or (shots, frames, n), or one error as text.
            corrections: One correction for each error, in the same shape.
        """
        first, second = self.errors(errors), self.errors(corrections)
        if first.shape != second.shape:
            raise InputError(
                f"the errors have the shape {first.shape} and the corrections {second.shape}; "
                "give one correction for each error"
            )
        left = (first ^ second).reshape(-1, self._window.qubits)
        return self._window.is_harmful(left).reshape(first.shape[:-2])

    def errors(self, errors: ArrayLike | str) -> NDArray[np.uint8]:
        """One error or a batch, as a checked array.

        Args:
            errors: An array of shape (frames, n) or (shots, frames, n), or one error as text.
        """
        shape = self.frames, self.code.n
        if isinstance(errors, str):
            errors = _read_frames(errors, *shape, "the error", LETTERS)
        given = _small_integers(errors, 3, "an error holds only 0, 1, 2 and 3, for I, X, Y and Z")
        if given.ndim > 3 or given.shape[-2:] != shape:
            raise InputError(
                f"the errors have the shape {given.shape}; give the shape (shots, frames, n), which is "
                f"(shots, {self.frames}, {self.code.n}) here"
            )
        return given

    @staticmethod
    def _bits(syndromes: ArrayLike | str) -> NDArray[np.uint8]:
        """The syndromes as an array of 0 and 1, whose shape is not yet checked."""
        if isinstance(syndromes, str):
            if stray := re.search("[^01]", syndromes):
                raise InputError(f"the syndrome holds {stray[0]!r}; write it with 0 and 1 alone")
            syndromes = list(map(int, syndromes))
        return _small_integers(syndromes, 1, "a syndrome holds only 0 and 1")

    def _erasures(self, erasures: ArrayLike | str, batch: tuple[int, ...]) -> NDArray[np.uint8]:
        """The checked flags in the shape (shots, qubits). `batch` is (shots,), or () for a single shot."""
        import numpy as np

        shape = self.frames, self.code.n
        if isinstance(erasures, str):
            erasures = _read_frames(erasures, *shape, "the erasure pattern", "01")
        given = _small_integers(erasures, 1, "erasures are flags of 0 and 1")
        if given.shape not in (shape, batch + shape):
            raise InputError(
                f"the erasures have the shape {given.shape}; give a flag for each qubit of each shot, "
                f"which is the shape {batch + shape} here"
            )
        each = given if given.ndim > 2 else np.tile(given, (*batch, 1, 1))
        return each.reshape(-1, self._window.qubits)

    def _noises(self) -> tuple[Noise, ...]:
        if isinstance(self.noise, Noise):
            return (self.noise,)
        if len(self.noise) not in (1, self.code.n, self.code.n * self.frames):
            raise InputError(
                f"the list of noises has {len(self.noise)} entries; give one for each of a frame's "
                f"{self.code.n} qubits, or for each of all {self.code.n * self.frames}"
            )
        return self.noise

    def _check_size(self, limit: int) -> None:
        bits, megabytes = self._window.profile.state_bits, self._viterbi.bytes_needed / 2**20
        trellis = f"the trellis of {_shortened(self.code)} on {self._extent()} has up to 2^{bits} states"
        if bits > _MAX_STATE_BITS:
            raise InputError(
                f"{trellis}, and no memory limit allows more than 2^{_MAX_STATE_BITS}; "
                f"give a code of lower degree, or {self._SHORTER}"
            )
        if megabytes > limit:
            raise InputError(
                f"{trellis} and needs {int(megabytes) + 1:,} MB, past the memory limit of {limit:,} MB; "
                f"raise --max-megabytes, or give a code of lower degree or {self._SHORTER}"
            )

    def _extent(self) -> str:
        return "a ring of " * self.tail_biting + f"{self.frames} frames"


def check_frames(frames: SupportsIndex, n: int) -> int:
    """The frames of a window as an int, if a decoder can take so many frames of n qubits."""
    if not isinstance(frames, SupportsIndex) or not 1 <= int(frames) <= MAX_QUBITS // n:
        raise InputError(
            f"{frames!r} frames were asked for, and the decoder's limit is {MAX_QUBITS:,} qubits; "
            f"give a whole number from 1 to {MAX_QUBITS // n}"
        )
    return int(frames)


def _shortened(code: Code) -> str:
    return str(code) if len(str(code)) <= 60 else f"code {code.id}"


def _small_integers(values: Any, highest: int, rule: str) -> NDArray[np.uint8]:
    """The values as a contiguous array of bytes. One outside 0 to `highest` is refused, citing `rule`."""
    import numpy as np

    try:
        given = np.asarray(values)
    except ValueError:
        raise InputError("the rows of the array differ in length; give every shot the same length") from None
    if given.dtype.kind not in "buif":
        raise InputError(f"the array holds {given.dtype} values, but {rule}; give it as numbers")
    if given.dtype == np.bool_:
        given = given.view(np.uint8)
    if given.size and (given.dtype != np.uint8 or given.max() > highest):
        strays = given[~np.isin(given, range(highest + 1))]
        if strays.size:
            raise InputError(f"the array holds {strays[0]}, but {rule}; give one entry for each, unpacked")
    return np.require(given, np.uint8, ["C_CONTIGUOUS", "WRITEABLE"])


def _read_frames(text: str, frames: int, n: int, name: str, alphabet: str) -> list[list[int]]:
    """The place in `alphabet` of each letter of a text such as "IXI|IIZ", padded with 0 to `frames` frames.

    Without bars, the letters fill one frame after another. Messages call the text by `name`.
    """
    letters = re.sub(r"\s", "", text).upper().replace("_", alphabet[0]).lstrip("+-")
    if stray := re.search(rf"[^{alphabet}|]", letters):
        allowed = f"{', '.join(alphabet[:-1])} and {alphabet[-1]}"
        raise InputError(f"{name} holds {stray[0]!r}; write it with {allowed}, and | between frames")
    parts = letters.split("|") if "|" in letters else [letters[i : i + n] for i in range(0, len(letters), n)]
    for number, part in enumerate(parts, 1):
        if len(part) > n or (len(part) < n and number < len(parts)):
            raise InputError(
                f"frame {number} of {name} is {part!r}, but the code has {n} qubits in a frame; "
                f"give each frame {n} letters"
            )
    if len(parts) > frames:
        raise InputError(
            f"{name} has {len(parts)} frames, but only {frames} are decoded; shorten it, or decode more"
        )
    parts += [""] * (frames - len(parts))
    return [[alphabet.index(letter) for letter in part.ljust(n, alphabet[0])] for part in parts]
