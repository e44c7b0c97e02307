"""`eaqcc decode`: a most probable error for each syndrome."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..arguments.code_argument import takes_code
from ..arguments.decoding_options import DEFAULT_MEGABYTES, MaxMegabytes, read_noise
from ..arguments.options import Json
from .block import TailBiting
from .reduce import Expansion

if TYPE_CHECKING:
    from ...core.code import Code
    from ...core.decoding import Decoder
    from ..arguments.shot_formats import Shots

Format = Literal["01", "b8", "ptb64", "r8", "hits", "dets"]
Frames = Annotated[int, typer.Option("--frames", metavar="L", help="The frames that the noise acts on.")]
Basis = Annotated[
    Literal["Z", "X"] | None,
    typer.Option("--basis", case_sensitive=False, help="Predict the observables of `circuit --stim`."),
]
Bias = Annotated[
    str | None,
    typer.Option("--bias", metavar="ETA|X:Y:Z", help="pZ / (pX + pY), or three ratios; even by default."),
]
Error = Annotated[
    str | None,
    typer.Option("--error", metavar="FRAMES", help="One error, such as 'IXI|IIZ'; I fills the rest."),
]
Syndromes = Annotated[
    str | None,
    typer.Option("--syndromes", metavar="FILE", help="A file of shots: text, .npy or Stim's. Or -."),
]
SyndromeFormat = Annotated[
    Format | None,
    typer.Option(
        "--syndrome-format", metavar="NAME", help="01, b8, ptb64, r8, hits or dets; by default detected."
    ),
]
Erasures = Annotated[
    str | None,
    typer.Option(
        "--erasures", metavar="FILE", help="A bit for each qubit, 1 if erased. With --error, text: '010|001'."
    ),
]
ErasureFormat = Annotated[
    Format | None,
    typer.Option("--erasure-format", metavar="NAME", help="As --syndrome-format, for --erasures."),
]
Heralds = Annotated[
    bool, typer.Option("--heralds", help="The shots hold the erasures, as those of `circuit --erasure` do.")
]
Appended = Annotated[
    bool, typer.Option("--appended-observables", help="Skip the observables that end each shot.")
]
Level = Annotated[
    str | None,
    typer.Option("--noise", metavar="P", help="The error probability; it matters only with --bias."),
]


@takes_code
def command(
    code: Code,
    frames: Frames,
    tail_biting: TailBiting = False,
    error: Error = None,
    syndromes: Syndromes = None,
    syndrome_format: SyndromeFormat = None,
    erasures: Erasures = None,
    erasure_format: ErasureFormat = None,
    heralds: Heralds = False,
    appended: Appended = False,
    basis: Basis = None,
    expansion: Expansion = None,
    noise: Level = None,
    bias: Bias = None,
    max_megabytes: MaxMegabytes = DEFAULT_MEGABYTES,
    json: Json = False,
) -> None:
    """Find a most probable error for each syndrome.

    With --basis or --expansion, the frames and the syndromes are those of
    `circuit --stim` with the same flags.

    Example: eaqcc decode "111|1wW" --frames 4 --error "III|IYI"
    """
    from ...core.circuits import build_circuit
    from ...core.decoding import Decoder
    from ...core.decoding.observables import ObservableDecoder
    from ...core.errors import InputError
    from ..arguments.syndrome_file import read_syndromes, with_erasures
    from ..views.decoding import print_shot

    if (error is None) == (syndromes is None):
        raise InputError("there must be one thing to decode; give either --error FRAMES or --syndromes FILE")
    if (heralds or appended) and syndromes is None:
        raise InputError("--heralds and --appended-observables describe a file; give --syndromes FILE")
    if heralds and erasures is not None:
        raise InputError("--heralds and --erasures both say which qubits are erased; give one of them")
    if syndromes == erasures == "-":
        raise InputError("the syndromes and the erasures are both on standard input; put one in a file")
    if tail_biting and (basis or expansion is not None or appended):
        raise InputError(
            "--basis, --expansion and --appended-observables describe a circuit, which has no ring; "
            "drop them, or drop --tail-biting"
        )
    if bias is not None and noise is None:
        raise InputError(f"with --bias {bias} the likeliest error depends on the noise; add --noise P")
    channel = read_noise("0" if noise is None else noise, bias)
    if basis is None:
        decoded = code if expansion is None else build_circuit(code, expansion=expansion).completed
        decoder = Decoder(decoded, frames, channel, max_megabytes=max_megabytes, tail_biting=tail_biting)
    else:
        circuit = build_circuit(code, expansion=expansion)
        decoder = ObservableDecoder(circuit, frames, channel, basis=basis, max_megabytes=max_megabytes)
    if error is not None:
        print_shot(decoder, error, erasures, as_json=json)
    elif syndromes is not None:
        shots = read_syndromes(syndromes, syndrome_format, decoder, heralds=heralds, appended=appended)
        if erasures is not None:
            shots = with_erasures(shots, erasures, erasure_format, decoder)
        _decode_file(decoder, syndromes, shots, as_json=json)


def _decode_file(decoder: Decoder, name: str, shots: Shots, *, as_json: bool) -> None:
    """Decode the shots of the file `name`, each a syndrome and any erasures, and print the corrections."""
    import numpy as np

    from ...core.decoding.decoder import ImpossibleSyndromeError
    from ...core.errors import InputError
    from ..arguments.syndrome_file import in_batches, source_name
    from ..views.decoding import print_corrections

    length = decoder.syndrome_length
    for batch in in_batches(shots, decoder):
        bits = np.frombuffer(b"".join(batch.values()), np.uint8).reshape(len(batch), -1) & 1
        erased = bits[:, length:].reshape(len(batch), -1, decoder.code.n)
        try:
            corrections = decoder.decode(bits[:, :length], erased if erased.size else None)
        except ImpossibleSyndromeError as error:
            raise InputError(f"{source_name(name)}: {list(batch)[error.shot]}: {error.fault}") from None
        print_corrections(decoder, (shot[:length] for shot in batch.values()), corrections, as_json=as_json)
