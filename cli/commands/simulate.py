"""`eaqcc simulate`: measuring how often a code's decoder fails under noise."""

from __future__ import annotations

from collections.abc import Sequence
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
from ..arguments.run_options import Address, Engine, TimeLimit, Workers, leave, read_time_limit
from ..output import note
from .block import TailBiting
from .reduce import Expansion

if TYPE_CHECKING:
    from ...core import Circuit, Code
    from ...core.notation.reading import Reading
    from ...search import Ending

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
Erasures = Annotated[
    list[str] | None,
    typer.Option("--erasure", metavar="P,P...", help="The probability that a qubit is lost; 0 by default."),
]
Margin = Annotated[
    int | None,
    typer.Option("--margin", metavar="M", help="The stream's margin in frames; by default from a trial."),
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
LimitPlot = Annotated[
    str | None,
    typer.Option("--limit-plot", metavar="FILE", help="Draw the p that each code stands, against its rate."),
]
Target = Annotated[
    float, typer.Option("--target", metavar="RATE", help="The failures per qubit for --limit-plot.")
]


@takes_codes
def command(
    codes: Sequence[Reading],
    noise: Levels,
    frames: Windows = None,
    tail_biting: TailBiting = False,
    bias: Biases = None,
    erasure: Erasures = None,
    ebit_noise: EbitLevels = None,
    expansion: Expansion = None,
    margin: Margin = None,
    max_shots: MaxShots = None,
    max_errors: MaxErrors = None,
    seed: Seed = 0,
    csv: Csv = None,
    plot: Plot = None,
    limit_plot: LimitPlot = None,
    target: Target = 1e-4,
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
    from ...search import simulate
    from ..export.error_rates import write_rate_plot
    from ..export.figures import plot_format
    from ..export.limit_plot import checked_target, write_limit_plot
    from ..export.sinter_csv import read_rows, write_sinter_csv
    from ..views.error_rates import print_simulation
    from ..views.progress_bar import progress_bar

    noises = [read_noise(level, each) for each in entries(bias) or ["0.5"] for level in entries(noise)]
    checked_target(target)
    for path in (plot, limit_plot):
        if path is not None:
            plot_format(path)
    if csv is not None:
        read_rows(csv)
    for reading in codes:
        announce(reading, as_json=json)
    endings: list[Ending] = []
    with progress_bar() as report:
        found = simulate(
            [_as_measured(each, is_least_circuit=expansion is None and not tail_biting) for each in codes],
            db,
            noise=noises,
            erasure=[read_probability(level, "the erasure probability") for level in entries(erasure)] or 0,
            frames=[read_count(length, "--frames") for length in entries(frames)] or None,
            ebit_noise=[read_probability(level, "the ebit noise") for level in entries(ebit_noise)] or 0,
            expansion=expansion,
            margin=margin,
            tail_biting=tail_biting,
            max_shots=read_count(max_shots, "--max-shots"),
            max_errors=read_count(max_errors, "--max-errors"),
            seed=seed,
            max_megabytes=max_megabytes,
            engine=engine,
            workers=workers,
            address=address,
            time_limit=read_time_limit(time_limit),
            progress=report,
            on_end=endings.append,
        )
    print_simulation(found, endings[0], seed, as_json=json)
    if rates := [rate for rate in found if rate.shots]:
        if plot is not None:
            write_rate_plot(rates, plot)
            note(f"Wrote {plot}.")
        if limit_plot is not None:
            write_limit_plot(rates, limit_plot, target=target)
            note(f"Wrote {limit_plot}.")
        if csv is not None:
            write_sinter_csv(rates, csv, seed=seed)
            note(f"Wrote the shots of seed {seed} to {csv}.")
    leave(endings[0])


def _as_measured(reading: Reading, *, is_least_circuit: bool) -> Code | Circuit:
    """The code or, if a tailoring chose Bob's columns for it, the circuit that has those columns."""
    from ...core import build_circuit
    from ..arguments.code_sources import chosen_gates

    gates = chosen_gates(reading, is_least_circuit=is_least_circuit)
    return build_circuit(reading.code, bob_gates=gates) if gates else reading.code
