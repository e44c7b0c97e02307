"""Reading the syndromes for `decode` in batches, and explaining those of the wrong length."""

import io
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any, cast

from ...core.decoding import Decoder
from ...core.errors import InputError
from .shot_formats import ShotLayout, Shots, read_shots

_BYTES_PER_BATCH = 1 << 20


def source_name(name: str) -> str:
    return "standard input" if name == "-" else name


def syndrome_batches(
    name: str, format: str | None, decoder: Decoder, *, appended: bool
) -> Iterator[dict[str, bytes]]:
    """Stream the syndromes in a file, or on standard input for `-`, in batches of about a megabyte.

    A batch maps each syndrome's place, such as "line 3", to its bits as the characters 0 and 1. If
    `appended`, the circuit's observables follow each syndrome in the file, and are skipped.
    """
    code = decoder.code
    layout = ShotLayout(decoder.syndrome_length, int(code.rate * code.n * decoder.frames), appended)
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
            stream: io.BufferedReader = io.BufferedReader(cast(Any, file))
            yield from _batches(read_shots(stream, name, format, layout), layout, decoder)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; give a file of syndromes") from None
    except InputError as error:
        raise InputError(f"{source_name(name)}: {error}") from None


def _batches(shots: Shots, layout: ShotLayout, decoder: Decoder) -> Iterator[dict[str, bytes]]:
    """The shots in batches. A shot that is no syndrome for `decoder` is refused, as is an empty file."""
    length = layout.length
    size = max(32, _BYTES_PER_BATCH // (length + decoder.frames * decoder.code.n))
    batch: dict[str, bytes] = {}
    for place, bits in shots:
        if len(bits) != layout.width or bits.strip(b"01"):
            raise InputError(f"{place}: {_fault(bits, layout, decoder)}")
        if len(batch) == size:
            yield batch
            batch = {}
        batch[place] = bits[:length]
    if not batch:
        raise InputError(f"it holds no syndrome; give a line of {length} bits for each shot")
    yield batch


def _fault(line: bytes, layout: ShotLayout, decoder: Decoder) -> str:
    """The message that says why `line` is not a syndrome for `decoder`, and what to do about it."""
    if strays := line.strip(b"01"):
        return (
            f"it holds {chr(strays[0])!a}, but a syndrome has only 0 and 1; "
            "for Stim's b8, ptb64, r8 or hits, give --syndrome-format the name that the file was written with"
        )
    if layout.appended:
        return (
            f"the shot has {len(line)} bits, and not {layout.length} and then {layout.observables} "
            "observables; check the code, --frames and --appended-observables"
        )
    return (
        f"the syndrome has {len(line)} bits, but {decoder.frames} frames of this code have "
        f"{decoder.syndrome_length}; {'. '.join(_remedies(len(line) - layout.length, layout, decoder))}"
    )


def _remedies(extra: int, layout: ShotLayout, decoder: Decoder) -> Iterator[str]:
    """Sentences of advice on a syndrome that is `extra` bits too long, with the likeliest cause first."""
    code, frames = decoder.code, decoder.frames
    if extra == layout.observables:
        yield f"the {extra} extra bits are as many as the circuit's observables; add --appended-observables"
    else:
        more, rest = divmod(extra, len(code.rows))
        fits = not rest and frames + more > 0
        yield f"it would fit --frames {frames + more}" if fits else "check the code and --frames"
        yield "For the shots of a circuit, give the --frames, --basis and any --expansion that made it"
    if extra > 0:
        yield (
            "If a row of the code was dropped as dependent, its bits were dropped with it: give those of the "
            f"{len(code.rows)} rows that are left"
        )
