"""`eaqcc turbo`: simulating a turbo code, searching for pairs of seeds, and listing those that are stored."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..arguments.code_argument import announce, may_take_codes
from ..arguments.decoding_options import entries, read_count, read_noise, read_probability
from ..arguments.filters import open_catalog, read_states
from ..arguments.options import DEFAULT_DB, Atlas, Db, Json
from ..arguments.run_options import Address, Engine, TimeLimit, Workers, leave, read_time_limit
from ..output import note
from .circuit import Basis, Stim
from .simulate import Biases, Csv, Erasures, MaxErrors, MaxShots, Plot

if TYPE_CHECKING:
    from pathlib import Path

    from ...core import Link, Reading, Seed, TurboCode, TurboPair
    from ...search import Ending

USUAL_INFORMATION = 1200

_searching = partial(typer.Option, rich_help_panel="Searching for seeds")
Information = Annotated[
    str | None, typer.Option("--information", metavar="K", help="The qubits of a message; 1200 by default.")
]
Levels = Annotated[
    list[str] | None, typer.Option("--noise", metavar="P,P...", help="Each qubit's error probability.")
]
Iterations = Annotated[int, typer.Option("--iterations", metavar="N", help="The most for each word.")]
Interleaver = Annotated[
    int | None, typer.Option("--interleaver", metavar="N", help="Fix the interleaver, whatever --seed is.")
]
RandomSeed = Annotated[int, typer.Option("--seed", metavar="N", help="Fixes the interleaver and the shots.")]
ExitPlot = Annotated[str | None, typer.Option("--exit-plot", metavar="FILE", help="Draw the EXIT chart.")]
Rate = Annotated[str | None, _searching("--rate", metavar="R", help="Information for each qubit, as 1/4.")]
Entanglement = Annotated[
    str | None, _searching("--entanglement", metavar="E", help="The most ebits for each.")
]
Effort = Annotated[
    int | None, _searching("--explore", metavar="N", help="Rounds of about 5 s; 20 by default.")
]
States = Annotated[str | None, _searching("--max-states", metavar="N", help="For each seed; 64 by default.")]


@may_take_codes
def command(
    seeds: Sequence[Reading],
    information: Information = None,
    noise: Levels = None,
    bias: Biases = None,
    erasure: Erasures = None,
    iterations: Iterations = 30,
    interleaver: Interleaver = None,
    max_shots: MaxShots = None,
    max_errors: MaxErrors = None,
    seed: RandomSeed = 0,
    rate: Rate = None,
    entanglement: Entanglement = None,
    explore: Effort = None,
    max_states: States = None,
    csv: Csv = None,
    plot: Plot = None,
    exit_plot: ExitPlot = None,
    stim: Stim = None,
    basis: Basis = None,
    engine: Engine = "auto",
    workers: Workers = None,
    address: Address = None,
    time_limit: TimeLimit = None,
    db: Db = DEFAULT_DB,
    atlas: Atlas = False,
    json: Json = False,
) -> None:
    """Measure a turbo code, or search for one near the hashing limit.

    Two CODEs, an outer and an inner seed, are simulated in series. --rate
    with --entanglement searches for such a pair, or with --atlas looks one up.
    With neither, it lists the pairs that the catalog has measured.

    Example: eaqcc turbo --rate 1/4 --entanglement 1/2 --information 1200
    """
    from ...core import InputError, TurboCode
    from ...search import search_turbo, simulate_turbo
    from ..export.figures import plot_format
    from ..export.sinter_csv import read_rows
    from ..export.turbo_files import write_files
    from ..views.progress_bar import progress_bar
    from ..views.turbo import print_pairs, print_turbo_rates

    searching = {"explore": explore, "max_states": read_states(max_states)}
    measuring = {"noise": noise, "interleaver": interleaver, "max_shots": max_shots, "max_errors": max_errors}
    if seeds:
        _refuse("a search for seeds, and two were given", rate=rate, entanglement=entanglement, **searching)
    else:
        _refuse("two given seeds", **measuring, stim=stim, basis=basis)
    if (rate is None) != (entanglement is None):
        raise InputError("--rate and --entanglement go together; give both, such as 1/4 and 1/2")
    for path in filter(None, (plot, exit_plot)):
        plot_format(path)
    if csv is not None:
        read_rows(csv)
    links = _read_links(noise, bias, erasure)
    if len(links) > 1 and (stim or not seeds):
        raise InputError(
            f"{len(links)} links were given, but --stim or a search takes one; give one value each"
        )
    given = read_count(information, "--information")
    length = USUAL_INFORMATION if given is None else given
    endings: list[Ending] = []
    running: dict[str, Any] = {
        "engine": engine,
        "workers": workers,
        "address": address,
        "on_end": endings.append,
    }
    running |= {"iterations": iterations, "seed": seed, "time_limit": read_time_limit(time_limit)}
    if seeds:
        code = TurboCode(
            *_two_seeds(seeds, as_json=json), length, seed if interleaver is None else interleaver
        )
        if not (noise or erasure or stim):
            raise InputError("there is no link to measure the code on; give --noise or --erasure")
        shots, errors = read_count(max_shots, "--max-shots"), read_count(max_errors, "--max-errors")
        _write_stim(code, links[0], stim, basis)
        if not (noise or erasure):
            return
        with progress_bar() as report:
            rates = simulate_turbo(
                code, db, noise=links, max_shots=shots, max_errors=errors, progress=report, **running
            )
        print_turbo_rates(rates, endings[0], seed, as_json=json)
    else:
        if rate is None or entanglement is None or atlas:
            _refuse("a search, and the stored pairs were asked for", explore=explore)
            link = links[0] if bias or erasure else None
            pairs = _stored(db, atlas, (rate, entanglement), given, searching["max_states"], link)
        else:
            running |= {name: value for name, value in searching.items() if value is not None}
            with progress_bar() as report:
                pairs = search_turbo(
                    rate, entanglement, length, db, link=links[0], progress=report, **running
                )
        print_pairs(pairs, next(iter(endings), None), as_json=json)
        rates = tuple(each for pair in pairs for each in (pair.rate, *pair.floor))
    write_files([each for each in rates if each.shots], plot=plot, exit_plot=exit_plot, csv=csv, seed=seed)
    for ending in endings:
        leave(ending)


def _refuse(meant_for: str, **options: object) -> None:
    from ...core import InputError

    if name := next((name for name, value in options.items() if value is not None), None):
        raise InputError(f"--{name.replace('_', '-')} is for {meant_for}; drop it")


def _read_links(noise: Levels, bias: Biases, erasure: Erasures) -> list[Link]:
    """A link for each combination of the values that were given."""
    from ...core import Link

    return [
        Link(read_noise(level, each), erasure=read_probability(lost, "the erasure probability"))
        for each in entries(bias) or ["0.5"]
        for lost in entries(erasure) or ["0"]
        for level in entries(noise) or ["0"]
    ]


def _two_seeds(readings: Sequence[Reading], *, as_json: bool) -> tuple[Seed, Seed]:
    """The outer and the inner seed. A code that is given as a matrix gets the seed of `eaqcc seed`."""
    from ...core import InputError, build_seed

    if len(readings) != 2:
        raise InputError(
            f"a turbo code takes two seeds, the outer and then the inner, but got {len(readings)}"
        )
    for reading in (each for each in readings if not each.seed):
        announce(reading, as_json=as_json)
        note(f"note: {reading.code.id[:8]} is no seed, so it is encoded as by `eaqcc seed`")
    outer, inner = (each.seed or build_seed(each.code) for each in readings)
    return outer, inner


def _write_stim(code: TurboCode, link: Link, path: Path | None, basis: Basis) -> None:
    from ..atomic_write import replacing

    if not path:
        return _refuse("the file of --stim", basis=basis)
    with replacing(path) as file:
        print(code.to_stim(noise=link.noise, erasure=link.erasure, basis=basis or "Z"), file=file)
    return note(f"Wrote {path}.")


def _stored(
    db: str,
    atlas: bool,
    wanted: tuple[str | None, str | None],
    information: int | None,
    states: int | None,
    link: Link | None,
) -> tuple[TurboPair, ...]:
    """The catalog's pairs that meet those of the conditions that are not None."""
    from ...core.turbo.code import qualifies
    from ...search.turbo.search import read_rate_pair

    rate_pair = None if wanted[0] is None or wanted[1] is None else read_rate_pair(wanted[0], wanted[1])

    def passes(pair: TurboPair) -> bool:
        code, measured = pair.rate.turbo_code, pair.rate.link
        return (
            (not rate_pair or qualifies(pair.rate.rate_pair, *rate_pair))
            and information in (None, code.information)
            and (states is None or 4 ** max(code.outer.memory, code.inner.memory) <= states)
            and (not link or (link.noise.bias, link.erasure) == (measured.noise.bias, measured.erasure))
        )

    with open_catalog(db, atlas) as catalog:
        return tuple(filter(passes, catalog.turbo_pairs()))
