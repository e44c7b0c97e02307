"""`eaqcc best`: the best code found for each rate pair and number of states."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.filters import Query, note_no_blocks, note_nothing_found, note_show_command, query_command
from ..arguments.options import Against, AllSizes, Blocks, By, Json, check_block_options, rank_of
from ..output import note, plural, print_json, print_table, wrapped
from ..views.code_table import print_codes

if TYPE_CHECKING:
    from ...storage import BestCode

_CODE_WIDTH = 44
_BUILD_AGAIN = "--json gives each code in full, for `eaqcc block CODE --frames L --tail-biting`."

Pareto = Annotated[
    bool, typer.Option("--pareto", help="Drop rows dominated in distance, states, rate and entanglement.")
]


@query_command
def command(
    query: Query,
    by: By = "distance",
    pareto: Pareto = False,
    all_sizes: AllSizes = False,
    blocks: Blocks = False,
    against: Against = None,
    json: Json = False,
) -> None:
    """The best code found for each rate pair and number of states.

    Linear, CSS and other additive codes compete, by distance, then logical
    multiplicity. Beside each stand the greatest distance that a rival of its n
    can have, and what is proved of it. Distance ranks codes for weak
    depolarizing noise and perfect ebits. For other links, see `eaqcc tailor`.

    With --blocks, the best block code for each N, K and c.

    Example: eaqcc best --atlas --min-rate 2/3 --max-frame 16
    """
    check_block_options(blocks, against, pareto, all_sizes, by)
    if blocks:
        _print_blocks(query, against, as_json=json)
        return
    with query.open() as catalog:
        rows = catalog.best(query.filters, pareto=pareto, by=rank_of(by), all_sizes=all_sizes)
        if not rows:
            note_nothing_found(catalog, query)
        elif json:
            for row in rows:
                print_json(row.to_json())
        else:
            print_codes([row.record for row in rows], rank_of(by), rows)
            if sentences := " ".join(_hidden(rows)):
                note(wrapped(sentences))
            note_show_command(query)


def _print_blocks(query: Query, against: str | None, *, as_json: bool) -> None:
    from ..views.blocks import block_cells, block_headers, block_legend

    compared = against is not None
    with query.open() as catalog:
        rows = catalog.best_blocks(query.filters, against=against)
        if not rows:
            note_no_blocks(catalog, query)
        elif as_json:
            for row in rows:
                print_json(row.to_json(compared=compared))
        else:
            cells = [[*block_cells(row, compared=compared), _clipped(row.code)] for row in rows]
            print_table([*block_headers(compared=compared), "code"], cells)
            note(wrapped(f"{block_legend(rows, compared=compared)} {_BUILD_AGAIN}"))


def _clipped(code: str) -> str:
    return code if len(code) <= _CODE_WIDTH else code[: _CODE_WIDTH - 3] + "..."


def _hidden(rows: Sequence["BestCode"]) -> Iterator[str]:
    """Sentences that name the flags which show the codes that lost their row to another n or kind."""
    losers = [(row.record, record) for row in rows for record in row.hidden]
    if others := [record for winner, record in losers if record.n != winner.n]:
        sizes = ", ".join(map(str, sorted({record.n for record in others})))
        yield f"--all-sizes shows the codes with n = {sizes} that lost their row to a code of another n."
    if linear := sum(record.n == winner.n and record.k is not None for winner, record in losers):
        yield f"--alphabet gf4 shows the linear codes, which other codes beat in {plural(linear, 'row')}."
