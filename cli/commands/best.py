"""`eaqcc best`."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.filters import Query, note_nothing_found, query_command
from ..arguments.options import AllSizes, By, Json, rank_of
from ..output import note, plural, print_json, wrapped
from ..views.code_table import print_codes

if TYPE_CHECKING:
    from ...storage import BestCode

Pareto = Annotated[
    bool, typer.Option("--pareto", help="Drop rows dominated in distance, degree, rate and entanglement.")
]


@query_command
def command(
    query: Query, by: By = "distance", pareto: Pareto = False, all_sizes: AllSizes = False, json: Json = False
) -> None:
    """The best code found for each rate, entanglement and degree.

    Codes rank by distance, then logical multiplicity, then least frame. Each
    is marked as proved optimal in its family, or as only the best found.

    Example: eaqcc best --atlas --min-rate 2/3 --max-frame 16
    """
    with query.open() as catalog:
        rows = catalog.best(query.filters, pareto=pareto, by=rank_of(by), all_sizes=all_sizes)
        if not rows:
            note_nothing_found(catalog, query)
        elif json:
            for row in rows:
                print_json(row.to_json())
        else:
            print_codes([row.record for row in rows], query.flag, [row.status for row in rows], rank_of(by))
            note("\n".join([*_legend(rows, "dist" if by == "distance" else "free"), *_hidden(rows)]))


def _legend(rows: Sequence["BestCode"], ranked: str) -> Iterator[str]:
    proofs = [row.proof for row in rows if row.proof]
    if proofs:
        yield f"proved: no code of this n, k, ent and at most this deg beats its {ranked} and mult."
    if any(proof.by == "free_distance" for proof in proofs):
        yield "  free: by free distance only. A degenerate code may have a greater distance."
    if any(proof.max_frame for proof in proofs):
        yield "  frame<=F: only among codes whose least frame is at most F."
    if any(proof.finite_depth for proof in proofs):
        yield "  finite depth: only among codes with a finite-depth encoder."
    if len(proofs) < len(rows):
        yield "best found: not proved optimal among the codes of at most this degree."


def _hidden(rows: Sequence["BestCode"]) -> Iterator[str]:
    hidden = [record for row in rows for record in row.hidden]
    if hidden:
        sizes = sorted({(record.n, record.k or 0) for record in hidden})
        names = ", ".join(f"({n},{k or '-'})" for n, k in sizes)
        yield wrapped(
            f"Hidden by another (n,k) with the same rate, ent and deg: {plural(len(hidden), 'row')}, of "
            f"{names}. --all-sizes shows every (n,k)."
        )
