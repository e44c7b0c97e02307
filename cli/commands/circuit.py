"""`eaqcc circuit`: a code's encoder and decoder, as gates and as a Stim circuit."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, TypedDict

import typer

from ..arguments.code_argument import takes_reading
from ..arguments.decoding_options import read_noise
from ..arguments.options import Json, MaxFrame
from ..output import note, print_json
from .reduce import Expansion, Method

if TYPE_CHECKING:
    from ...core import noise as pauli
    from ...core.notation.reading import Reading

_option = partial(typer.Option, rich_help_panel="Unrolling for Stim")
Stim = Annotated[Path | None, _option("--stim", metavar="FILE", help="Write a Stim circuit.")]
Diagram = Annotated[Path | None, _option("--diagram", metavar="FILE.svg", help="Draw that circuit.")]
Frames = Annotated[int | None, _option("--frames", metavar="L", help="Frames of data; 4 by default.")]
Noise = Annotated[
    float | None, _option("--noise", metavar="P", help="The error probability of Alice's qubits.")
]
Bias = Annotated[
    str | None,
    _option("--bias", metavar="ETA|X:Y:Z", help="pZ / (pX + pY), or three ratios; even by default."),
]
Erasure = Annotated[
    float | None, _option("--erasure", metavar="P", help="Erase them with this probability, and herald it.")
]
Basis = Annotated[
    Literal["Z", "X"] | None,
    _option("--basis", case_sensitive=False, help="The basis of the data; Z by default."),
]


class ExperimentOptions(TypedDict):
    """The arguments of `to_stim`."""

    frames: int
    noise: pauli.Noise
    erasure: float
    basis: Literal["Z", "X"]


def experiment_options(
    frames: int | None,
    noise: float | None,
    bias: str | None,
    erasure: float | None,
    basis: Literal["Z", "X"] | None,
    missing: str | None,
) -> ExperimentOptions:
    """The checked values of the flags that shape a Stim circuit, with their defaults filled in.

    If no file was asked for, `missing` names the flags that ask for one, and giving any of these is an error.
    """
    from ...core.circuits.experiment import check_request
    from ...core.errors import InputError
    from ...core.link import Link

    options = ExperimentOptions(
        frames=4 if frames is None else frames,
        noise=read_noise(str(noise or 0), bias),
        erasure=erasure or 0,
        basis=basis or "Z",
    )
    check_request(options["frames"], options["basis"])
    Link(options["noise"], erasure=options["erasure"])
    if missing and {frames, noise, bias, erasure, basis} != {None}:
        raise InputError(f"--frames, --noise, --bias, --erasure and --basis shape a file; add {missing}")
    if bias is not None and noise is None:
        raise InputError(
            f"--bias {bias} divides the noise among X, Y and Z, but there is none; add --noise P"
        )
    return options


@takes_reading
def command(
    code: Reading,
    method: Method = "least",
    max_frame: MaxFrame = 64,
    expansion: Expansion = None,
    stim: Stim = None,
    diagram: Diagram = None,
    frames: Frames = None,
    noise: Noise = None,
    bias: Bias = None,
    erasure: Erasure = None,
    basis: Basis = None,
    json: Json = False,
) -> None:
    """Build a code's encoder and decoder, and unroll them for Stim.

    Example: eaqcc circuit "1W10|1101" --stim code.stim --frames 10 --noise 0.01
    """
    from ...core.circuits import build_circuit
    from ...core.errors import InputError
    from ..arguments.code_sources import chosen_gates
    from ..atomic_write import replacing
    from ..views.circuit import print_circuit

    flags = "--stim FILE or --diagram FILE.svg"
    options = experiment_options(frames, noise, bias, erasure, basis, None if stim or diagram else flags)
    if diagram and diagram.suffix.lower() not in ("", ".svg"):
        raise InputError(f"the diagram is an SVG drawing, but its name is {diagram}; end the name in .svg")
    if stim and diagram and stim.resolve() == diagram.resolve():
        raise InputError(f"--stim and --diagram both name {stim}; give two files")

    gates = chosen_gates(code, is_least_circuit=method == "least" and expansion is None)
    circuit = build_circuit(
        code.code, method=method, max_frame=max_frame, expansion=expansion, bob_gates=gates
    )
    # Neither file takes its place unless both can be made.
    with ExitStack() as files:
        if diagram:
            files.enter_context(replacing(diagram)).write(circuit.to_svg(**options))
        if stim:
            print(circuit.to_stim(**options), file=files.enter_context(replacing(stim)))
    for path in filter(None, (stim, diagram)):
        note(f"Wrote {path}.")
    if json:
        print_json(circuit.to_json())
    else:
        print_circuit(circuit)
