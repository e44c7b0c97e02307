"""`eaqcc study`: how the paper's procedure converges over a catalog's censuses."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..arguments.filters import open_catalog
from ..arguments.options import DEFAULT_DB, Atlas, Caption, Db, Format, Json, catalog_flag, chosen_format
from ..output import note

Plot = Annotated[str | None, typer.Option("--plot", metavar="FILE", help="Write plots: .svg, .png or .pdf.")]
Output = Annotated[
    str | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write one table, with a row for each census."),
]


def command(
    db: Db = DEFAULT_DB,
    atlas: Atlas = False,
    plot: Plot = None,
    json: Json = False,
    output: Output = None,
    format: Format = None,
    caption: Caption = None,
) -> None:
    """How the paper's procedure converges, over the catalog's census runs.

    Example: eaqcc study --db conjecture.db --plot study.svg
    """
    from ...core.errors import InputError
    from ...search.convergence.study import study
    from ...storage.database.location import locate
    from ..export.figures import plot_format
    from ..export.study_plots import write_plots
    from ..export.tables import export_study, table_format
    from ..views.study import print_study

    if plot is not None:
        plot_format(plot)
    destination, format = sys.stdout if output in (None, "-") else output, chosen_format(format, json)
    if output is not None or format:
        format = table_format(destination, format)
    elif caption is not None:
        raise InputError("--caption is the title of an exported table; give --output or --format too")
    if not atlas and isinstance(place := locate(db), Path) and not os.path.lexists(place):
        raise InputError(f"there is no catalog at {place}; name another with --db, or {_make_census(db)}")
    with open_catalog(db, atlas) as catalog:
        studies = study(catalog)
        if studies and format:
            export_study(catalog, destination, format=format, caption=caption, studies=studies)
    if not studies:
        writable = DEFAULT_DB if atlas or db.endswith(".jsonl") else db
        note(f"{catalog.name} holds no census that met a code, and runs that keep only the best are biased.")
        note(f"To study convergence, {_make_census(writable)}")
        return
    if plot is not None:
        write_plots(studies, plot)
        note(f"Wrote the plots to {plot}.")
    if not format:
        print_study(studies)
    elif destination is not sys.stdout:
        note(f"Wrote the table to {output}.")


def _make_census(db: str) -> str:
    """The end of a message that gives a command to put a small census into the catalog `db`."""
    family = "--alphabet pauli --n 2 --generators 2 --memory 1"
    return f"make a census with\n  eaqcc search {family} --keep counts{catalog_flag(db)}"
