"""Reading syndromes in Stim's 01 format: a line of 0 and 1 for each shot."""

import codecs
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import BinaryIO

from ...core.decoding import Decoder
from ...core.errors import InputError

_BYTES_PER_BATCH = 1 << 20
# Of a line that is too long, so much more is read, to tell what it may have been meant for.
_SLACK = 1 << 22


def source_name(name: str) -> str:
    return "standard input" if name == "-" else name


def syndrome_batches(name: str, decoder: Decoder) -> Iterator[dict[int, bytes]]:
    """The syndromes of a file or of `-`, by line number, in batches of about a megabyte."""
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as stream:
            yield from _batches(stream, source_name(name), decoder)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; give a file in Stim's 01 format") from None


def _batches(stream: BinaryIO, source: str, decoder: Decoder) -> Iterator[dict[int, bytes]]:
    length = decoder.syndrome_length
    size = max(32, _BYTES_PER_BATCH // (length + decoder.frames * decoder.code.n))
    batch: dict[int, bytes] = {}
    for number, text in enumerate(iter(lambda: stream.readline(length + _SLACK), b""), 1):
        line = text.removeprefix(codecs.BOM_UTF8).strip()
        if not line:
            continue
        if len(line) != length or line.strip(b"01"):
            raise InputError(f"{source}, line {number}: {_fault(line, decoder)}")
        if len(batch) == size:
            yield batch
            batch = {}
        batch[number] = line
    if not batch:
        raise InputError(f"{source} holds no syndrome; give a line of {length} bits for each shot")
    yield batch


def _fault(line: bytes, decoder: Decoder) -> str:
    if strays := line.strip(b"01"):
        return f"it holds {chr(strays[0])!a}, but a syndrome has only 0 and 1; use Stim's --out_format 01"
    return (
        f"the syndrome has {len(line)} bits, but {decoder.frames} frames of this code have "
        f"{decoder.syndrome_length}; {'. '.join(_remedies(len(line) - decoder.syndrome_length, decoder))}"
    )


def _remedies(extra: int, decoder: Decoder) -> Iterator[str]:
    """What may explain a syndrome that is `extra` bits too long, with the likeliest cause first."""
    code, frames = decoder.code, decoder.frames
    if extra == code.rate * code.n * frames:
        yield (
            f"the {extra} extra bits are as many as the circuit's observables, so run `stim detect` without "
            "--append_observables"
        )
        return
    more, rest = divmod(extra, len(code.rows))
    fits = not rest and frames + more > 0
    yield f"it would fit --frames {frames + more}" if fits else "check the code and --frames"
    yield "For the shots of a circuit, give the --frames, --basis and any --expansion that made it"
    if extra > 0:
        yield f"A row that was dropped as dependent has no bits either, and {len(code.rows)} rows are left"
