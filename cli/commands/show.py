"""`eaqcc show`: one code of a catalog in full."""

from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.filters import open_catalog
from ..arguments.options import DEFAULT_DB, Atlas, Db, Json, catalog_flag
from ..output import print_json, wrapped
from ..views.error_rates import print_rates
from ..views.proof import proved_text
from ..views.record import print_record

if TYPE_CHECKING:
    from ...storage import BestCode

Id = Annotated[str, typer.Argument(metavar="ID", help="A code's id, or any unique start of it.")]


def command(prefix: Id, db: Db = DEFAULT_DB, atlas: Atlas = False, json: Json = False) -> None:
    """One code of the catalog in full, with what is proved of it and its measured failure rates.

    Example: eaqcc show 3fa9
    """
    with open_catalog(db, atlas) as catalog:
        record = catalog.get(prefix)
        rates = catalog.error_rates(record.id)
        row = None if json else catalog.status(record)
    if row is None:
        print_json(record.to_json() | ({"error_rates": [rate.to_json() for rate in rates]} if rates else {}))
    else:
        print_record(record)
        _print_proof(row, catalog_flag(db, atlas))
        print_rates(rates)


def _print_proof(row: "BestCode", flag: str) -> None:
    """Print the code's status, and the command that repeats any run behind it. `flag` names the catalog."""
    print(wrapped(f"\nStatus: {row.status}. {proved_text(row)}"))
    if row.proving_run:
        print(f"That rests on run {row.proving_run}. To repeat it:")
        print(f"  eaqcc verify {row.record.id} --proof{flag}")
