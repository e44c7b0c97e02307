"""Where output goes: results to stdout, notes to stderr, and no colour or markup in a pipe."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from textwrap import fill
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

WIDTH = 80


def console(*, stderr: bool = False) -> Console:
    """A console that prints text as it is: brackets in a code are never taken for markup."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def note(message: str) -> None:
    """Print a message on stderr. In a terminal it is folded between words, to the terminal's width."""
    with suppress(OSError):  # Only a terminal has a size.
        message = wrapped(message, os.get_terminal_size(sys.stderr.fileno()).columns or WIDTH)
    print(message, file=sys.stderr)


def wrapped(text: str, width: int = WIDTH) -> str:
    """The text folded between words to `width`. An indented line is meant for pasting, and stays whole."""
    return "\n".join(
        line if line.startswith(" ") else fill(line, width, break_long_words=False, break_on_hyphens=False)
        for line in text.split("\n")
    )


def plural(count: int, noun: str) -> str:
    """A count with its noun, such as "1 code" or "2,000 codes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def print_json(value: Mapping[str, object]) -> None:
    print(json.dumps(value))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]], *, tight: bool = False) -> None:
    """Print a table that fits the terminal. A long cell is folded, never cut, and None shows as a dash.

    Args:
        headers: The columns' names.
        rows: Each row's cells.
        tight: Whether one space separates the columns, in place of two.
    """
    cells = [["-" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(headers, *cells, strict=True)]
    gap, screen = " " if tight else "  ", console()
    lines = [gap.join(map(str.ljust, row, widths)) for row in (headers, *cells)]
    # rich takes over a millisecond for each row, so it lays out only the tables that have cells to fold.
    if len(lines[0]) <= screen.width and screen.encoding == "utf-8" and "\n" not in "".join(lines):
        screen.print(lines[0].rstrip(), style="bold")
        print("─" * len(lines[0]), *map(str.rstrip, lines[1:]), sep="\n")
        return

    from rich import box
    from rich.table import Table

    padding = (0, 0 if tight else 1)
    table = Table(
        box=box.SIMPLE_HEAD, show_edge=False, padding=padding, pad_edge=False, collapse_padding=True
    )
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in cells:
        table.add_row(*row)
    screen.print(table)
