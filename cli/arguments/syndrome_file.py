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
    more, rest = divmod(len(line) - decoder.syndrome_length, len(decoder.code.rows))
    remedy = "check the code and --frames, and leave out any observables"
    if not rest and decoder.frames + more > 0:
        remedy = (
            f"it would fit --frames {decoder.frames + more}. For a circuit with expansion l, give l times "
            "its frames, and leave out any observables"
        )
    return (
        f"the syndrome has {len(line)} bits, but {decoder.frames} frames of this code have "
        f"{decoder.syndrome_length}; {remedy}"
    )
