"""`eaqcc simulate`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.code_argument import announce, takes_codes
from ..arguments.decoding_options import (
    DEFAULT_MEGABYTES,
    MaxMegabytes,
    entries,
    read_count,
    read_noise,
    read_probability,
)
from ..arguments.options import DEFAULT_DB, Db, Json
from ..arguments.run_options import Address, Engine, TimeLimit, Workers, leave, run_options
from ..output import note
from .reduce import Expansion

if TYPE_CHECKING:
    from ...core.notation.reading import Reading

Levels = Annotated[
    list[str],
    typer.Option("--noise", metavar="P,P...", help="Each qubit's error probability, such as 0.02,0.05."),
]
Windows = Annotated[
    list[str] | None,
    typer.Option("--frames", metavar="L,L...", help="A window of L frames, in place of the endless stream."),
]
Biases = Annotated[
    list[str] | None,
    typer.Option("--bias", metavar="B,B...", help="pZ / (pX + pY), or ratios X:Y:Z; even by default."),
]
EbitLevels = Annotated[
    list[str] | None,
    typer.Option(
        "--ebit-noise", metavar="P,P...", help="The error probability of Bob's halves; 0 by default."
    ),
]
Margin = Annotated[
    int | None,
    typer.Option("--margin", metavar="M", help="The stream's margin in frames; by default from the code."),
]
MaxShots = Annotated[
    str | None, typer.Option("--max-shots", metavar="N", help="End a point after so many shots, such as 1e6.")
]
MaxErrors = Annotated[
    str | None, typer.Option("--max-errors", metavar="N", help="End a point after so many failures.")
]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="Another seed adds new shots to the counts.")]
Csv = Annotated[
    str | None, typer.Option("--csv", metavar="FILE", help="Add this seed's counts to a file for sinter.")
]
Plot = Annotated[
    str | None, typer.Option("--plot", metavar="FILE", help="Draw the rates: .svg, .png or .pdf.")
]


@takes_codes
def command(
    codes: Sequence[Reading],
    noise: Levels,
    frames: Windows = None,
    bias: Biases = None,
    ebit_noise: EbitLevels = None,
    expansion: Expansion = None,
    margin: Margin = None,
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

    A shot is one frame of the endless stream, or a whole window. With no
    limit given, a point ends at 1000 errors, or at 1e7 shots of the stream
    or 1e6 of a window. With --max-errors alone it may take 100 times as many.

    Example: eaqcc simulate "111|1wW" --noise 0.01,0.02
    """
    from ...search.runner.driver import run_jobs
    from ...search.simulation.simulate import plan_points
    from ..export.error_rates import write_rate_plot
    from ..export.figures import plot_format
    from ..export.sinter_csv import read_rows, write_sinter_csv
    from ..views.error_rates import print_simulation
    from ..views.progress_bar import progress_bar

    noises = [read_noise(level, each) for each in entries(bias) or ["0.5"] for level in entries(noise)]
    windows = [read_count(length, "--frames") for length in entries(frames)] or None
    on_bob = [read_probability(level, "the ebit noise") for level in entries(ebit_noise)] or 0
    limits = read_count(max_shots, "--max-shots"), read_count(max_errors, "--max-errors")
    options = run_options(engine, workers, address, time_limit)
    if plot is not None:
        plot_format(plot)
    if csv is not None:
        read_rows(csv)
    for reading in codes:
        announce(reading, as_json=json)
    points = [each.code for each in codes], noises, windows, *limits, seed, max_megabytes
    plan = partial(plan_points, *points, on_bob, expansion, margin)
    with progress_bar() as report:
        ending = run_jobs(plan, db, options, report)
    print_simulation(ending, seed, as_json=json)
    if rates := [job.rate for job in ending.jobs if job.rate.shots]:
        if plot is not None:
            write_rate_plot(rates, plot)
            note(f"Wrote {plot}.")
        if csv is not None:
            write_sinter_csv(rates, csv, seed=seed)
            note(f"Wrote the shots of seed {seed} to {csv}.")
    leave(ending)
