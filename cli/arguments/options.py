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
