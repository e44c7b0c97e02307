"""`eaqcc report`: a catalog's best codes as one HTML page."""

import sys
from typing import Annotated

import typer

from ..arguments.filters import Query, note_nothing_found, query_command
from ..arguments.options import AllSizes, By, rank_of
from ..output import note, plural

Output = Annotated[
    str, typer.Option("--output", "-o", metavar="FILE", help="The page to write, or - for standard output.")
]
Title = Annotated[str | None, typer.Option("--title", metavar="TEXT", help="The page's heading.")]
NoStudy = Annotated[
    bool, typer.Option("--no-study", help="Leave out the study's plots, which read every census code.")
]


@query_command
def command(
    query: Query,
    output: Output = "report.html",
    title: Title = None,
    by: By = "distance",
    all_sizes: AllSizes = False,
    no_study: NoStudy = False,
) -> None:
    """Write one self-contained HTML page of the best codes found.

    Example: eaqcc report --atlas --output atlas.html
    """
    from ..export.report import write_report

    destination = sys.stdout if output == "-" else output
    with query.open() as catalog:
        listed = write_report(
            catalog,
            destination,
            filters=query.filters,
            title=title,
            study=not no_study,
            by=rank_of(by),
            all_sizes=all_sizes,
        )
        if not listed:
            note_nothing_found(catalog, query)
    if output != "-":
        note(f"Wrote {plural(listed, 'code')} to {output}. Open it in a browser.")
