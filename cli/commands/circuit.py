"""`eaqcc circuit`: a code's encoder and decoder, as gates and as a Stim circuit."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..arguments.code_argument import takes_code
from ..arguments.options import Json, MaxFrame
from ..output import note, print_json
from .reduce import Expansion, Method

if TYPE_CHECKING:
    from ...core.code import Code

_option = partial(typer.Option, rich_help_panel="Unrolling for Stim")
Stim = Annotated[Path | None, _option("--stim", metavar="FILE", help="Write a Stim circuit.")]
Diagram = Annotated[Path | None, _option("--diagram", metavar="FILE.svg", help="Draw that circuit.")]
Frames = Annotated[int | None, _option("--frames", metavar="L", help="Frames of data; 4 by default.")]
Noise = Annotated[
    float | None, _option("--noise", metavar="P", help="Depolarize Alice's qubits with this probability.")
]
Basis = Annotated[
    Literal["Z", "X"] | None,
    _option("--basis", case_sensitive=False, help="The basis of the data; Z by default."),
]


def experiment_options(
    frames: int | None, noise: float | None, basis: Literal["Z", "X"] | None, missing: str | None
) -> tuple[int, float, Literal["Z", "X"]]:
    """The checked values of `--frames`, `--noise` and `--basis`, with their defaults filled in.

    These options shape an output file. If no file was asked for, `missing` names the flags that ask for one,
    and giving any of the options is an error.
    """
    from ...core.circuits.experiment import Channel, check_request
    from ...core.errors import InputError

    options = 4 if frames is None else frames, noise or 0, basis or "Z"
    check_request(options[0], options[2])
    Channel(options[1])
    if missing and (frames, noise, basis) != (None, None, None):
        raise InputError(f"--frames, --noise and --basis shape a file; add {missing}")
    return options


@takes_code
def command(
    code: Code,
    method: Method = "least",
    max_frame: MaxFrame = 64,
    expansion: Expansion = None,
    stim: Stim = None,
    diagram: Diagram = None,
    frames: Frames = None,
    noise: Noise = None,
    basis: Basis = None,
    json: Json = False,
) -> None:
    """Build a code's encoder and decoder, and unroll them for Stim.

    Example: eaqcc circuit "1W10|1101" --stim code.stim --frames 10 --noise 0.01
    """
    from ...core.circuits import build_circuit
    from ...core.errors import InputError
    from ..atomic_write import replacing
    from ..views.circuit import print_circuit

    flags = "--stim FILE or --diagram FILE.svg"
    frames, noise, basis = experiment_options(frames, noise, basis, None if stim or diagram else flags)
    if diagram and diagram.suffix.lower() not in ("", ".svg"):
        raise InputError(f"the diagram is an SVG drawing, but its name is {diagram}; end the name in .svg")
    if stim and diagram and stim.resolve() == diagram.resolve():
        raise InputError(f"--stim and --diagram both name {stim}; give two files")

    circuit = build_circuit(code, method=method, max_frame=max_frame, expansion=expansion)
    # Neither file takes its place unless both can be made.
    with ExitStack() as files:
        if diagram:
            files.enter_context(replacing(diagram)).write(circuit.to_svg(frames, noise=noise, basis=basis))
        if stim:
            print(
                circuit.to_stim(frames, noise=noise, basis=basis), file=files.enter_context(replacing(stim))
            )
    for path in filter(None, (stim, diagram)):
        note(f"Wrote {path}.")
    if json:
        print_json(circuit.to_json())
    else:
        print_circuit(circuit)
