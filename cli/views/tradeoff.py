"""Printing the trade-off between a code's frame and its ebits as text for people."""

from collections.abc import Sequence

from ...core.code import Code
from ...core.reduction.least_expansion import least_frame
from ...core.reduction.tradeoff import Tradeoff
from ..output import wrapped

_HEADERS = ("l", "frame", "ebits", "ancillas", "information", "added", "rate", "entanglement", "")


def print_tradeoff(code: Code, rows: Sequence[Tradeoff]) -> None:
    """Print a line for each expansion, and then the frame that the code's own rate pair needs."""
    table = [_HEADERS, *map(_cells, rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    print()
    for cells in table:
        print("  ".join(map(str.rjust, cells, widths)).rstrip())
    print()
    if any(row.frontier for row in rows):
        print("* No smaller frame matches this rate.")
    least = least_frame(code)
    print(
        wrapped(
            f"The code's own rate pair, ({code.rate}, {code.entanglement}), needs a frame of {least.frame} "
            f"(l = {least.expansion}). `eaqcc reduce` and `eaqcc circuit` take a row as --expansion L."
        )
    )


def _cells(row: Tradeoff) -> tuple[str, ...]:
    counts = row.expansion, row.frame, row.ebits, row.ancillas, row.information, row.added
    return (*map(str, (*counts, row.rate, row.entanglement)), "*" if row.frontier else "")
