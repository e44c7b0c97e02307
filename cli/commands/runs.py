"""`eaqcc runs`: a catalog's runs and their progress."""

from typing import TYPE_CHECKING

from ..arguments.filters import open_catalog
from ..arguments.options import DEFAULT_DB, Atlas, Db, Json
from ..output import note, print_json, print_table
from ..views.entries import SHORT_ID, codes_kept, progress_text

if TYPE_CHECKING:
    from ...storage import Run


def command(db: Db = DEFAULT_DB, atlas: Atlas = False, json: Json = False) -> None:
    """The catalog's runs, with their progress and what they covered.

    Example: eaqcc runs --db demo.db
    """
    with open_catalog(db, atlas) as catalog:
        runs = catalog.runs()
    if not runs:
        note(f"There are no runs in {catalog.name}. `eaqcc search` makes one.")
    elif json:
        for run in runs:
            print_json(run.to_json())
    else:
        print_table(("id", "family", "shards", "progress", "codes", "coverage", "version"), map(_cells, runs))
        if not all(run.finished for run in runs):
            note("Repeat an unfinished run's command to resume it.")


def _cells(run: "Run") -> tuple[object, ...]:
    shards = f"{run.shards_done}/{run.shard_count}"
    return (
        run.id[:SHORT_ID],
        run.label,
        shards,
        progress_text(run),
        codes_kept(run),
        run.coverage,
        run.version,
    )
