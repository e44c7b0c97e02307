"""`eaqcc reduce`: a code's standard form of ebits and ancillas."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..arguments.code_argument import takes_code
from ..arguments.options import Json, MaxFrame
from ..output import print_json

if TYPE_CHECKING:
    from ...core.code import Code

Method = Annotated[
    Literal["least", "paper"],
    typer.Option("--method", help="least: the smallest frame. paper: the paper's procedure."),
]
Expansion = Annotated[
    int | None,
    typer.Option(
        "--expansion", min=1, metavar="L", help="Use this expansion, for at most one more ebit per frame."
    ),
]
Steps = Annotated[bool, typer.Option("--steps", help="Show each expansion and row operation.")]


@takes_code
def command(
    code: Code,
    method: Method = "least",
    max_frame: MaxFrame = 64,
    expansion: Expansion = None,
    steps: Steps = False,
    json: Json = False,
) -> None:
    """Reduce a code's generators to ebits and ancillas: the standard form.

    Example: eaqcc reduce "1W10|1101" --method paper --steps
    """
    from ...core.reduction.least_expansion import obstruction
    from ...core.reduction.reduce import reduce, reduction_steps
    from ..views.reduction import attempt_json, obstruction_json, print_attempt, print_form

    form, work = None, []
    for attempt in (
        reduction_steps(code, method=method, max_frame=max_frame, expansion=expansion) if steps else ()
    ):
        form = attempt.form
        if json:
            work.append(attempt_json(attempt))
        else:
            print_attempt(attempt)
    # Where the steps ended without a form, `reduce` says why.
    form = form or reduce(code, method=method, max_frame=max_frame, expansion=expansion)
    if json:
        extras = {"method": method, "obstruction": obstruction_json(obstruction(code.omega))}
        print_json(form.to_json() | extras | ({"steps": work} if steps else {}))
    else:
        print_form(form, code, by_paper=method == "paper", chosen=expansion is not None)
