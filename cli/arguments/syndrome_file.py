"""Reading the syndromes and erasures for `decode` in batches, and explaining those of the wrong length."""

import io
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, cast

from ...core.decoding import Decoder
from ...core.errors import InputError
from .shot_formats import ShotLayout, Shots, read_shots

_BYTES_PER_BATCH = 1 << 20


def source_name(name: str) -> str:
    return "standard input" if name == "-" else name


def read_syndromes(
    name: str, format: str | None, decoder: Decoder, *, heralds: bool, appended: bool
) -> Shots:
    """Stream the syndromes in a file, or on standard input for `-`.

    With `heralds`, a flag for each qubit follows each syndrome, and is kept. If `appended`, the circuit's
    observables come last, and are skipped.
    """
    qubits = decoder.frames * decoder.code.n
    flags = {
        "--appended-observables if observables end each shot": appended,
        "--heralds if the circuit has erasures": heralds,
    }
    layout = ShotLayout(
        length=decoder.syndrome_length + heralds * qubits,
        observables=int(decoder.code.rate * qubits),
        appended=appended,
        flags=tuple(flag for flag, given in flags.items() if not given),
    )
    return _read(name, format, layout, "syndrome", lambda length: _wrong_length(length, layout, decoder))


def with_erasures(syndromes: Shots, name: str, format: str | None, decoder: Decoder) -> Shots:
    """The syndromes, each followed by the flags of the same shot in the file of erasures `name`."""
    qubits = decoder.frames * decoder.code.n

    def wrong_length(length: int) -> str:
        return f"the shot has {length} flags, but the frames have {qubits} qubits; give a bit for each qubit"

    layout = ShotLayout(qubits, shape=(decoder.frames, decoder.code.n))
    erasures = _read(name, format, layout, "erasure", wrong_length)
    for count, (syndrome, erased) in enumerate(zip_longest(syndromes, erasures)):
        if syndrome is None or erased is None:
            ended, other = ("erasures", "syndromes") if syndrome else ("syndromes", "erasures")
            raise InputError(
                f"the {ended} end after {count} shots, and the {other} go on; give both for every shot"
            )
        yield syndrome[0], syndrome[1] + erased[1]


def in_batches(shots: Shots, decoder: Decoder) -> Iterator[dict[str, bytes]]:
    """The shots in batches of about a megabyte. A batch maps a place, such as "line 3", to its bits."""
    size = max(32, _BYTES_PER_BATCH // (decoder.syndrome_length + decoder.frames * decoder.code.n))
    return iter(lambda: dict(islice(shots, size)), {})


def _read(
    name: str, format: str | None, layout: ShotLayout, kind: str, wrong_length: Callable[[int], str]
) -> Shots:
    """Stream the wanted bits of each shot in a file. A bad shot is refused, as is an empty file.

    `kind` is "syndrome" or "erasure", and `wrong_length` gives the message for a shot of so many bits.
    """
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
            place = None
            for place, bits in read_shots(io.BufferedReader(cast(Any, file)), name, format, layout):
                if strays := bits.strip(b"01"):
                    raise InputError(
                        f"{place}: it holds {chr(strays[0])!a}, but {kind}s have only 0 and 1; for Stim's "
                        f"b8, ptb64, r8 or hits, give --{kind}-format the name that the file was written with"
                    )
                if len(bits) != layout.width:
                    raise InputError(f"{place}: {wrong_length(len(bits))}")
                yield place, bits[: layout.length]
            if place is None:
                raise InputError(f"it holds no {kind}s; give a line of {layout.width} bits for each shot")
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; give a file of {kind}s") from None
    except InputError as error:
        raise InputError(f"{source_name(name)}: {error}") from None


def _wrong_length(length: int, layout: ShotLayout, decoder: Decoder) -> str:
    """The message that says why a shot of `length` bits is no syndrome for `decoder`, and what to do."""
    if layout.width > decoder.syndrome_length:
        return (
            f"the shot has {length} bits, and not {layout.length} detectors and "
            f"{layout.width - layout.length} observables; {layout.advice}; or drop a flag that does not apply"
        )
    return (
        f"the syndrome has {length} bits, but {decoder.frames} frames of this code have "
        f"{decoder.syndrome_length}; {'. '.join(_remedies(length - layout.length, layout, decoder))}"
    )


def _remedies(extra: int, layout: ShotLayout, decoder: Decoder) -> Iterator[str]:
    """Sentences of advice on a syndrome that is `extra` bits too long, with the likeliest cause first."""
    code, frames = decoder.code, decoder.frames
    if decoder.tail_biting:
        yield f"a ring has a bit for each of the {len(code.rows)} generators in each frame, so check --frames"
    elif extra == layout.observables:
        yield f"the {extra} extra bits are as many as the circuit's observables; add --appended-observables"
    else:
        more, rest = divmod(extra, len(code.rows))
        fits = not rest and frames + more > 0
        yield f"it would fit --frames {frames + more}" if fits else "check the code and --frames"
        yield "For the shots of a circuit, give the --frames, --basis and any --expansion that made it"
    if extra - frames * code.n in (0, layout.observables):
        yield f"If the circuit has erasures, {frames * code.n} of the extra bits are heralds; add --heralds"
    if extra > 0:
        yield (
            "If a row of the code was dropped as dependent, its bits were dropped with it: give those of the "
            f"{len(code.rows)} rows that are left"
        )
