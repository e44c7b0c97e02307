"""`eaqcc tailor`: the codes that fail least on a link."""

from __future__ import annotations

from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.code_argument import may_take_code
from ..arguments.decoding_options import read_noise, read_probability
from ..arguments.filters import Query, as_flags, query_command
from ..arguments.options import Json
from ..arguments.run_options import Address, Engine, TimeLimit, Workers, leave, read_time_limit

if TYPE_CHECKING:
    from ...core.code import Code
    from ...search import Ending

Level = Annotated[str, typer.Option("--noise", metavar="P", help="Each qubit's error probability.")]
Bias = Annotated[str | None, typer.Option("--bias", metavar="B", help="pZ / (pX + pY), or ratios X:Y:Z.")]
Erasure = Annotated[str, typer.Option("--erasure", metavar="P", help="The probability that a qubit is lost.")]
EbitLevel = Annotated[
    str, typer.Option("--ebit-noise", metavar="P", help="The error probability of Bob's halves.")
]
Effort = Annotated[int, typer.Option("--explore", metavar="N", help="The effort: rounds of about 3 s each.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="Fixes the random choices and the shots.")]


@may_take_code
@query_command
def command(
    query: Query,
    code: Code | None,
    noise: Level = "0",
    bias: Bias = None,
    erasure: Erasure = "0",
    ebit_noise: EbitLevel = "0",
    explore: Effort = 16,
    seed: Seed = 0,
    engine: Engine = "auto",
    workers: Workers = None,
    address: Address = None,
    time_limit: TimeLimit = None,
    json: Json = False,
) -> None:
    """Find the code that fails least on your link, or resume that.

    It searches among all codes that pass the filters, with 256 states unless
    --max-states says otherwise. With a CODE, it ranks that code's variants
    under single-qubit gates. The results go to --db, also with --atlas.

    Example: eaqcc tailor --atlas --n 3 --min-rate 2/3 --noise 0.03 --bias 100
    """
    from ...core import InputError, Link
    from ...search import tailor
    from ...storage import Catalog
    from ..views.finalists import print_finalists
    from ..views.progress_bar import progress_bar

    if code and (flags := as_flags(query.filters)):
        raise InputError(f"the variants of one code all pass the same filters; drop {flags[0]}, or the code")
    link = Link(
        read_noise(noise, bias),
        erasure=read_probability(erasure, "the erasure probability"),
        ebit_noise=read_probability(ebit_noise, "the ebit noise"),
    )
    endings: list[Ending] = []
    with Catalog.atlas() if query.atlas and not code else nullcontext() as source, progress_bar() as report:
        finalists = tailor(
            code or query.filters,
            query.db,
            link=link,
            source=source,
            explore=explore,
            seed=seed,
            engine=engine,
            workers=workers,
            address=address,
            time_limit=read_time_limit(time_limit),
            progress=report,
            on_end=endings.append,
        )
    print_finalists(finalists, endings[0], query.db, is_given=code is not None, as_json=json)
    leave(endings[0])
