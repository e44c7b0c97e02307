"""Options that commands of every kind share."""

from typing import Annotated

import typer

DEFAULT_DB = "eaqcc.db"

Db = Annotated[str, typer.Option("--db", envvar="EAQCC_DB", help="The catalog: a path or a database URL.")]
Atlas = Annotated[bool, typer.Option("--atlas", help="Use the catalog that ships with eaqcc.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object per line.")]
MaxFrame = Annotated[int, typer.Option("--max-frame", min=1, help="The cap, in qubits per expanded frame.")]
