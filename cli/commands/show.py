"""`eaqcc show`: one code of a catalog in full."""

from typing import Annotated

import typer

from ..arguments.filters import open_catalog
from ..arguments.options import DEFAULT_DB, Atlas, Db, Json
from ..output import print_json
from ..views.error_rates import print_rates
from ..views.record import print_record

Id = Annotated[str, typer.Argument(metavar="ID", help="A code's id, or any unique start of it.")]


def command(prefix: Id, db: Db = DEFAULT_DB, atlas: Atlas = False, json: Json = False) -> None:
    """One code of the catalog in full, with its measured failure rates.

    Example: eaqcc show 3fa9
    """
    with open_catalog(db, atlas) as catalog:
        record = catalog.get(prefix)
        rates = catalog.error_rates(record.id)
    if json:
        print_json(record.to_json() | ({"error_rates": [rate.to_json() for rate in rates]} if rates else {}))
    else:
        print_record(record)
        print_rates(rates)
