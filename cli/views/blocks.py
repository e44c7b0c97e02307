"""The table of `eaqcc best --blocks`, whose cells and legend the exports share."""

from collections.abc import Sequence

from ...storage import BestBlock
from ..output import plural

LEGEND = (
    "Each row is a block code [[N, K, d; c]] with an exact distance d. No stabilizer code of that size, "
    "degenerate or not, has a distance above the limit. The code is tail-biting on L frames."
)
_TABLE_LEGEND = (
    "For a size that the table does not list, its distance is in brackets, and is that of its best code with "
    "no more qubits or ebits and no fewer information qubits."
)


def block_headers(*, compared: bool) -> list[str]:
    """The names of the columns of `block_cells`."""
    return ["N", "K", "d", "c", "limit", *["table"] * compared, "L"]


def block_cells(row: BestBlock, *, compared: bool) -> list[str]:
    """A block code's numbers, with the table's distance if it is `compared` with one."""
    known = "-" if not row.table else row.table.lower if row.table.listed else f"({row.table.lower})"
    return list(
        map(str, [row.n, row.k, row.distance, row.ebits, row.distance_limit, *[known] * compared, row.frames])
    )


def block_legend(rows: Sequence[BestBlock], *, compared: bool) -> str:
    """The text under a table of block codes. It sums up any comparison."""
    if not compared:
        return LEGEND
    listed = [(row.distance, row.table) for row in rows if row.table and row.table.listed]
    above, below = sum(d > each.lower for d, each in listed), sum(d < each.lower for d, each in listed)
    sentences = [
        LEGEND,
        f"The table lists {len(listed):,} of these sizes: d is above that table in {above:,}, equal to it in "
        f"{len(listed) - above - below:,}, and below it in {below:,}. Other literature is not compared.",
    ]
    if len(listed) < len(rows):
        sentences.append(_TABLE_LEGEND)
    if impossible := sum(each.upper is not None and d > each.upper for d, each in listed):
        sentences.append(
            f"In {plural(impossible, 'row')} d exceeds the table's upper bound, so one of the two is wrong."
        )
    return " ".join(sentences)
