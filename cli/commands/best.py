"""`eaqcc best`."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.filters import Query, note_nothing_found, query_command
from ..arguments.options import Json
from ..output import note, print_json
from ..views.code_table import print_codes

if TYPE_CHECKING:
    from ...storage import BestCode

Pareto = Annotated[
    bool, typer.Option("--pareto", help="Drop rows dominated in distance, degree, rate and entanglement.")
]


@query_command
def command(query: Query, pareto: Pareto = False, json: Json = False) -> None:
    """The best code for each rate, entanglement and degree.

    Codes rank by distance, then multiplicity, then least frame. Each is
    marked as proved optimal in its family, or as only the best found.

    Example: eaqcc best --atlas --min-rate 2/3 --max-frame 16
    """
    with query.open() as catalog:
        rows = catalog.best(query.filters, pareto=pareto)
        if not rows:
            note_nothing_found(catalog, query)
        elif json:
            for row in rows:
                print_json(row.to_json())
        else:
            print_codes([row.record for row in rows], query.flag, [row.status for row in rows])
            note("\n".join(_legend(rows)))


def _legend(rows: Sequence["BestCode"]) -> Iterator[str]:
    proofs = [row.proof for row in rows if row.proof]
    if proofs:
        yield "proved: no code of this n, k, ent and at most this deg beats its dist and mult."
    if any(proof.by == "free_distance" for proof in proofs):
        yield "  free: by free distance. A degenerate code may have a greater distance."
    if any(proof.max_frame for proof in proofs):
        yield "  frame<=F: only among codes whose least frame is at most F."
    if len(proofs) < len(rows):
        yield "best found: not proved optimal among the codes of at most this degree."
