"""`eaqcc seed`: a code's encoder as a seed transformation."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..arguments.code_argument import takes_code
from ..arguments.options import Json, MaxFrame
from ..output import note, print_json
from .circuit import Basis, Bias, Erasure, Frames, Noise, Stim, experiment_options
from .reduce import Expansion

if TYPE_CHECKING:
    from ...core.code import Code


@takes_code
def command(
    code: Code,
    max_frame: MaxFrame = 64,
    expansion: Expansion = None,
    stim: Stim = None,
    frames: Frames = None,
    noise: Noise = None,
    bias: Bias = None,
    erasure: Erasure = None,
    basis: Basis = None,
    json: Json = False,
) -> None:
    """Build an encoder that holds few qubits between frames: a seed transformation.

    Example: eaqcc seed "111|1wW" --stim seed.stim --frames 10 --noise 0.01
    """
    from ...core.circuits import build_seed
    from ..atomic_write import replacing
    from ..views.circuit import print_seed

    options = experiment_options(frames, noise, bias, erasure, basis, None if stim else "--stim FILE")
    seed = build_seed(code, max_frame=max_frame, expansion=expansion)
    if stim:
        with replacing(stim) as file:
            print(seed.to_stim(**options), file=file)
        note(f"Wrote {stim}.")
    if json:
        print_json(seed.to_json())
    else:
        print_seed(seed)
