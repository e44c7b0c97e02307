"""`eaqcc list`: every code of a catalog that passes the filters."""

from typing import Annotated

import typer

from ..arguments.filters import Query, note_nothing_found, note_show_command, query_command
from ..arguments.options import Json
from ..output import note, print_json
from ..views.code_table import print_codes

TABLE_ROWS = 40

Limit = Annotated[
    int | None,
    typer.Option(
        "--limit", min=1, metavar="N", help=f"At most N codes. Without it a table has {TABLE_ROWS}."
    ),
]


@query_command
def command(query: Query, limit: Limit = None, json: Json = False) -> None:
    """Every code that passes the filters.

    Codes come by n, k, entanglement and degree, and then best first.

    Example: eaqcc list --n 3 --ebits 1 --min-distance 4 --limit 10
    """
    with query.open() as catalog:
        shown = 0
        if json:
            for record in catalog.records(query.filters, limit=limit):
                print_json(record.to_json())
                shown += 1
        elif records := list(catalog.records(query.filters, limit=limit or TABLE_ROWS)):
            print_codes(records)
            note_show_command(query)
            shown = len(records)
            if (total := catalog.count(query.filters)) > shown:
                note(f"Showing {shown:,} of {total:,} codes. Raise --limit, or use --json for all.")
        if not shown:
            note_nothing_found(catalog, query)
