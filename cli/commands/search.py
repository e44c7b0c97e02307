"""`eaqcc search`: searching families of codes into a catalog."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..arguments.options import DEFAULT_DB, Db, Json
from ..arguments.run_options import Address, Engine, TimeLimit, Workers, leave, leave_if_busy, read_time_limit


def _key(flag: str, metavar: str, text: str) -> Any:
    """The typer option for a config key. Its value stays text, for the config reader to check."""
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Config keys")


def command(
    config: Annotated[Path | None, typer.Argument(metavar="CONFIG", help="A TOML file of families.")] = None,
    alphabet: Annotated[
        str | None, _key("--alphabet", "gf4|pauli", "Kind of code; --k or --generators implies it.")
    ] = None,
    n: Annotated[list[str] | None, _key("--n", "LIST", "Qubits per frame.")] = None,
    k: Annotated[list[str] | None, _key("--k", "LIST", "Classical dimension of linear codes.")] = None,
    degree: Annotated[
        list[str] | None, _key("--degree", "LIST", "Degree, at most: over GF(4) with --k, else GF(2).")
    ] = None,
    generators: Annotated[
        list[str] | None, _key("--generators", "LIST", "Generators of additive codes.")
    ] = None,
    memory: Annotated[
        list[str] | None, _key("--memory", "LIST", "In place of --degree: every matrix up to this memory.")
    ] = None,
    css: Annotated[bool | None, _key("--css/--no-css", "", "Only CSS codes, with --generators.")] = None,
    blocks: Annotated[
        bool | None, _key("--blocks/--no-blocks", "", "Block codes on --n qubits, with --explore.")
    ] = None,
    ebits: Annotated[
        list[str] | None, _key("--ebits", "LIST", "Only this many ebits per frame; may be a half.")
    ] = None,
    keep: Annotated[str | None, _key("--keep", "WHAT", "best; all, a census; or only its counts.")] = None,
    top: Annotated[str | None, _key("--top", "N", "Codes per ebit count; 10 by default.")] = None,
    rank: Annotated[
        str | None, _key("--rank", "NAME", "distance, the default, or only free_distance.")
    ] = None,
    max_frame: Annotated[str | None, _key("--max-frame", "N", "Cap on the frame; 64 by default.")] = None,
    fit_only: Annotated[
        bool | None, _key("--fit-only/--no-fit-only", "", "Only codes whose least frame fits the cap.")
    ] = None,
    finite_depth: Annotated[
        bool | None, _key("--finite-depth/--no-finite-depth", "", "Only codes with a finite-depth encoder.")
    ] = None,
    min_distance: Annotated[str | None, _key("--min-distance", "N", "Least free distance to keep.")] = None,
    sample: Annotated[str | None, _key("--sample", "N", "Draw this many codes at random.")] = None,
    explore: Annotated[
        str | None,
        _key("--explore", "N", "Climb for N rounds of about a second, where all codes are too many."),
    ] = None,
    seed: Annotated[str | None, _key("--seed", "N", "Seed of a sample or exploration; 0 by default.")] = None,
    engine: Engine = "auto",
    workers: Workers = None,
    address: Address = None,
    time_limit: TimeLimit = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only give sizes and a time estimate.")] = False,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Search families of codes into the catalog, or resume a search.

    Flags override the config. A LIST is 3, or 1,2,3, or 1..3.

    Example: eaqcc search --n 3 --k 2 --degree 1..3 --ebits 1
    """
    # A flag that takes a list may be repeated.
    given = {key: ",".join(value) if isinstance(value, list) else value for key, value in locals().items()}

    from ...search.config.read import read_config
    from ...search.config.values import KEYS
    from ...search.jobs.options import RunOptions
    from ...search.run.search import drive
    from ..views.progress_bar import progress_bar
    from ..views.search import print_dry_run, print_outcome

    families = read_config(config, **{key: given[key] for key in KEYS if given[key] is not None})
    options = RunOptions(
        engine=engine, workers=workers, address=address, time_limit=read_time_limit(time_limit)
    )
    if dry_run:
        print_dry_run(families, options, db, as_json=as_json)
        leave_if_busy(0)
        return
    with progress_bar() as report:
        outcome = drive(families, db, options, report)
    print_outcome(outcome, db, as_json=as_json)
    leave(outcome)
