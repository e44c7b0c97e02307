"""`eaqcc simulate`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.code_argument import announce, takes_codes
from ..arguments.decoding_options import DEFAULT_MEGABYTES, Bias, Frames, MaxMegabytes, read_count, read_noise
from ..arguments.options import DEFAULT_DB, Db, Json
from ..arguments.run_options import Address, Engine, TimeLimit, Workers, leave, run_options
from ..output import note

if TYPE_CHECKING:
    from ...core.notation.reading import Reading

Levels = Annotated[
    str, typer.Option("--noise", metavar="P,P...", help="Each qubit's error probability, such as 0.02,0.05.")
]
MaxShots = Annotated[
    str | None, typer.Option("--max-shots", metavar="N", help="End a point after so many shots, such as 1e6.")
]
MaxErrors = Annotated[
    str | None, typer.Option("--max-errors", metavar="N", help="End a point after so many failures.")
]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="Another seed adds new shots to the counts.")]
Csv = Annotated[str | None, typer.Option("--csv", metavar="FILE", help="Write the counts for sinter.")]
Plot = Annotated[
    str | None, typer.Option("--plot", metavar="FILE", help="Draw the rates: .svg, .png or .pdf.")
]


@takes_codes
def command(
    codes: Sequence[Reading],
    noise: Levels,
    frames: Frames,
    bias: Bias = None,
    max_shots: MaxShots = None,
    max_errors: MaxErrors = None,
    seed: Seed = 0,
    csv: Csv = None,
    plot: Plot = None,
    max_megabytes: MaxMegabytes = DEFAULT_MEGABYTES,
    engine: Engine = "auto",
    workers: Workers = None,
    address: Address = None,
    time_limit: TimeLimit = None,
    db: Db = DEFAULT_DB,
    json: Json = False,
) -> None:
    """Measure how often codes fail, into the catalog, or resume that.

    With no limit given, a point ends at 1e6 shots or 1000 errors. With
    --max-errors alone, it ends at 1e8 shots at the latest.

    Example: eaqcc simulate "111|1wW" --noise 0.01,0.02 --frames 20
    """
    from ...search.runner.driver import run_jobs
    from ...search.simulation.simulate import plan_points
    from ..export.error_rates import write_rate_plot, write_sinter_csv
    from ..export.figures import plot_format
    from ..views.error_rates import print_simulation
    from ..views.progress_bar import progress_bar

    noises = [read_noise(level, bias) for level in noise.split(",")]
    limits = read_count(max_shots, "--max-shots"), read_count(max_errors, "--max-errors")
    options = run_options(engine, workers, address, time_limit)
    if plot is not None:
        plot_format(plot)
    for reading in codes:
        announce(reading, as_json=json)
    plan = partial(plan_points, [each.code for each in codes], noises, frames, *limits, seed, max_megabytes)
    with progress_bar() as report:
        ending = run_jobs(plan, db, options, report)
    print_simulation(ending, seed, as_json=json)
    if rates := [job.rate for job in ending.jobs if job.rate.shots]:
        for path, write in (csv, write_sinter_csv), (plot, write_rate_plot):
            if path is not None:
                write(rates, path)
                note(f"Wrote {path}.")
    leave(ending)
