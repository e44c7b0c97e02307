"""`eaqcc block`: a block code made by terminating or tail-biting a convolutional code."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.code_argument import takes_code
from ..arguments.options import Json
from ..output import note, plural, print_json

if TYPE_CHECKING:
    from ...core.block import BlockCode
    from ...core.code import Code

Frames = Annotated[int, typer.Option("--frames", metavar="L", help="The frames of the code in the block.")]
TailBiting = Annotated[
    bool, typer.Option("--tail-biting", help="Wrap the rows round the frames, into a ring.")
]
MatrixMarket = Annotated[
    Path | None,
    typer.Option("--mtx", metavar="FILE", help="Write the stabilizers as MatrixMarket, for QDistRnd."),
]


@takes_code
def command(
    code: Code, frames: Frames, tail_biting: TailBiting = False, mtx: MatrixMarket = None, json: Json = False
) -> None:
    """Cut or wrap a code into a block code: the fallback when no frame fits.

    Example: eaqcc block "111|1wW" --frames 3 --tail-biting
    """
    from ...core.block import block_code
    from ..atomic_write import replacing

    block = block_code(code, frames, tail_biting=tail_biting)
    if mtx:
        with replacing(mtx) as stream:
            stream.write(block.to_matrix_market())
        note(f"Wrote {mtx}.")
        if block.ebits:
            note("note: QDistRnd counts errors on Bob's qubits too, so it may find a lower distance")
    if json:
        print_json(block.to_json())
    else:
        _print_block(block)


def _print_block(block: BlockCode) -> None:
    length = plural(block.frames, "frame")
    print(f"{'Tail-biting on' if block.tail_biting else 'Terminated to'} {length}: {block}")
    if block.distance_bounds:
        print("The distance was not proved within the budget.")
    elif block.witness:
        print(f"A lightest logical error, on Alice's qubits: {block.witness}")
    else:
        print("There is no information qubit, and so no distance.")
    if not block.stabilizers:
        print("Every row cancels when it is wrapped, so there are no stabilizers.")
        return
    print(
        f"Stabilizers, on {block.ebits} of Bob's qubits and then Alice's:" if block.ebits else "Stabilizers:"
    )
    for stabilizer in block.stabilizers:
        print(f"  {stabilizer}")
