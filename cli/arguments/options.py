"""Options that commands of every kind share."""

import os
import shlex
from typing import Annotated

import typer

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


def catalog_flag(db: str, atlas: bool = False) -> str:
    """What a suggested command needs at its end to reach the same catalog."""
    if atlas:
        return " --atlas"
    if db == (os.environ.get("EAQCC_DB") or DEFAULT_DB):
        return ""
    # A URL may hold a password.
    return " --db URL" if "://" in db else f" --db {shlex.quote(db)}"
