"""What `eaqcc decode` prints."""

import sys
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...core.decoding.decoder import LETTERS, Decoder
from ...core.decoding.observables import ObservableDecoder
from ..output import print_json

Errors = NDArray[np.uint8]


def print_shot(decoder: Decoder, text: str, erasures: str | None, *, as_json: bool) -> None:
    """Decode the error written in `text`, and print its syndrome, the correction and the outcome."""
    error = decoder.errors(text)
    bits = decoder.syndromes(error)
    correction = decoder.decode(bits, erasures)
    both = np.stack([error, correction, error ^ correction])
    (given, found, left), weights = _frames(both), _weights(both)
    syndrome, failed = "".join(map(str, bits)), bool(decoder.failed(error, correction))
    predicted = _observables(decoder, correction[None])
    if as_json:
        fields = {"syndrome": syndrome, "correction": found, "weight": weights[1], "failed": failed}
        print_json(fields | ({"observables": predicted[0]} if predicted else {}))
        return
    print(f"Error       {given}  weight {weights[0]}")
    print(f"Syndrome    {syndrome}")
    print(f"Correction  {found}  weight {weights[1]}")
    if predicted:
        print(f"Observables {predicted[0]}")
    if weights[2]:
        print(f"Left over   {left}  weight {weights[2]}")
        print("Failed: that is a logical error." if failed else "Corrected: that is a stabilizer.")
    else:
        print("Corrected.")


def print_corrections(
    decoder: Decoder, syndromes: Iterable[bytes], corrections: Errors, *, as_json: bool
) -> None:
    """Print a line for each correction of a batch, with any observables that it predicts."""
    lines, predicted = _frames(corrections), _observables(decoder, corrections)
    if as_json:  # Nothing here needs escaping, and json.dumps would take longer than the decoding.
        ends = [f', "observables": "{flips}"' for flips in predicted] or [""] * len(lines)
        lines = [
            f'{{"syndrome": "{syndrome.decode()}", "correction": "{correction}", "weight": {weight}{end}}}'
            for syndrome, correction, weight, end in zip(
                syndromes, lines, _weights(corrections), ends, strict=True
            )
        ]
    elif predicted:
        lines = [f"{correction} {flips}" for correction, flips in zip(lines, predicted, strict=True)]
    sys.stdout.write("\n".join(lines) + "\n")


def _observables(decoder: Decoder, corrections: Errors) -> list[str]:
    """The flips that each correction predicts, as 0 and 1, or nothing if the decoder has no observables."""
    if not isinstance(decoder, ObservableDecoder):
        return []
    digits = decoder.observables(corrections) + ord("0")
    return np.pad(digits, ((0, 0), (0, 1)), constant_values=ord("\n")).tobytes().decode().splitlines()


def _frames(errors: Errors) -> list[str]:
    """Each error of a batch as text such as `IXI|III`."""
    shots, frames, n = errors.shape
    text = np.full((shots, frames, n + 1), ord("|"), np.uint8)
    text[:, :, :n] = np.frombuffer(LETTERS.encode(), np.uint8)[errors]
    text[:, -1, n] = ord("\n")
    return text.tobytes().decode().splitlines()


def _weights(errors: Errors) -> list[int]:
    weights: list[int] = np.count_nonzero(errors, axis=(1, 2)).tolist()
    return weights
