"""`eaqcc export`: a catalog's codes as CSV, JSON Lines, Markdown or LaTeX."""

import sys
from typing import Annotated

import typer

from ..arguments.filters import Query, note_no_blocks, note_nothing_found, query_command
from ..arguments.options import Against, Blocks, By, Caption, Format, chosen_format, rank_of
from ..export.tables import export_table
from ..output import note, plural

Output = Annotated[
    str, typer.Option("--output", "-o", metavar="FILE", help="The file to write, or - for standard output.")
]
Json = Annotated[bool, typer.Option("--json", help="The same as --format jsonl.")]
Best = Annotated[bool, typer.Option("--best", help="Only the rows of `eaqcc best`, with what is proved.")]
Pareto = Annotated[bool, typer.Option("--pareto", help="Only the rows of `eaqcc best --pareto`.")]
AllSizes = Annotated[bool, typer.Option("--all-sizes", help="Only the rows of `eaqcc best --all-sizes`.")]
Limit = Annotated[int | None, typer.Option("--limit", min=0, metavar="N", help="At most this many codes.")]


@query_command
def command(
    query: Query,
    output: Output = "-",
    format: Format = None,
    json: Json = False,
    best: Best = False,
    pareto: Pareto = False,
    all_sizes: AllSizes = False,
    by: By = "distance",
    limit: Limit = None,
    caption: Caption = None,
    blocks: Blocks = False,
    against: Against = None,
) -> None:
    """Write codes as CSV, JSON Lines, Markdown or a LaTeX table.

    Example: eaqcc export --atlas --best --n 3 --output best.tex
    """
    format = chosen_format(format, json)
    with query.open() as catalog:
        written = export_table(
            catalog,
            sys.stdout if output == "-" else output,
            format=format,
            filters=query.filters,
            best=best,
            pareto=pareto,
            limit=limit,
            caption=caption,
            by=rank_of(by),
            all_sizes=all_sizes,
            blocks=blocks,
            against=against,
        )
        if not written and limit != 0:
            (note_no_blocks if blocks else note_nothing_found)(catalog, query)
    if output != "-":
        note(f"Wrote {plural(written, 'code')} to {output}.")
