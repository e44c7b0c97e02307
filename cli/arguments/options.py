"""Options that commands of every kind share."""

import os
import shlex
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from ...core.record import Rank

DEFAULT_DB = "eaqcc.db"

Db = Annotated[
    str,
    typer.Option(
        "--db", envvar="EAQCC_DB", metavar="PATH|URL", help="The catalog: a path or a database URL."
    ),
]
Atlas = Annotated[bool, typer.Option("--atlas", help="Use the catalog that ships with eaqcc.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object per line.")]
MaxFrame = Annotated[
    int, typer.Option("--max-frame", min=1, metavar="N", help="The cap, in qubits per expanded frame.")
]
Ranking = Literal["distance", "free-distance", "free_distance"]
By = Annotated[
    Ranking,
    typer.Option("--by", metavar="RANKING", help="distance or free-distance, each then by its multiplicity."),
]
AllSizes = Annotated[
    bool, typer.Option("--all-sizes", help="Give each n rows of its own, even where rate pairs agree.")
]
Blocks = Annotated[
    bool,
    typer.Option("--blocks", help="Block codes: --n, --k and --ebits are then those of the whole block."),
]
Against = Annotated[
    str | None,
    typer.Option(
        "--against", metavar="FILE", help="With --blocks, a CSV table: n, k, c, lower, perhaps upper."
    ),
]
TableFormat = Literal["csv", "jsonl", "markdown", "latex"]
Format = Annotated[
    TableFormat | None,
    typer.Option(
        "--format", metavar="NAME", help="csv, jsonl, markdown or latex. By default FILE's suffix, or csv."
    ),
]
Caption = Annotated[
    str | None, typer.Option("--caption", metavar="TEXT", help="The title of a Markdown or LaTeX table.")
]


def chosen_format(format: TableFormat | None, json: bool) -> TableFormat | None:
    """The format of table that `--format` and `--json` ask for. They must not disagree."""
    from ...core.errors import InputError

    if json and format not in (None, "jsonl"):
        raise InputError(f"--json writes JSON Lines, but --format is {format}; drop one of them")
    return "jsonl" if json else format


def check_block_options(blocks: bool, against: object, pareto: bool, all_sizes: bool, by: str) -> None:
    """Raise InputError if options for block codes are mixed with those for convolutional codes."""
    from ...core.errors import InputError

    if against is not None and not blocks:
        raise InputError(f"--against compares block codes with the table {against}; add --blocks")
    if blocks and (pareto or all_sizes or by != "distance"):
        flag = "--pareto" if pareto else "--all-sizes" if all_sizes else "--by"
        raise InputError(f"{flag} is for convolutional codes; drop it, or drop --blocks")


def rank_of(by: Ranking) -> "Rank":
    """The library's name for the ranking that `--by` names."""
    return "distance" if by == "distance" else "free_distance"


def catalog_flag(db: str, atlas: bool = False) -> str:
    """The flag that a suggested command needs to reach the same catalog, such as " --db codes.db".

    It is empty for the default catalog.
    """
    if atlas:
        return " --atlas"
    if db == (os.environ.get("EAQCC_DB") or DEFAULT_DB):
        return ""
    # A URL may hold a password.
    return " --db URL" if "://" in db else f" --db {shlex.quote(db)}"
