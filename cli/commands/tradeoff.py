"""`eaqcc tradeoff`: the ebits that a code needs at each size of frame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.code_argument import takes_code
from ..arguments.options import Json, MaxFrame
from ..output import note, print_json

if TYPE_CHECKING:
    from ...core.code import Code

Plot = Annotated[
    str | None, typer.Option("--plot", metavar="FILE", help="Draw the rate pairs: .svg, .png or .pdf.")
]


@takes_code
def command(code: Code, max_frame: MaxFrame = 64, plot: Plot = None, json: Json = False) -> None:
    """The ebits that a code needs in each frame up to the cap.

    Example: eaqcc tradeoff "WW|0w" --max-frame 24 --plot tradeoff.svg
    """
    from ...core.reduction.tradeoff import tradeoff
    from ..views.tradeoff import print_tradeoff

    rows = tradeoff(code, max_frame=max_frame)
    if plot is not None:
        from ..export.tradeoff_plot import write_plot

        write_plot(code, rows, plot)
        note(f"Wrote {plot}.")
    if json:
        for row in rows:
            print_json(row.to_json())
    else:
        print_tradeoff(code, rows)
