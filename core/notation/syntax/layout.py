"""Finding a matrix's rows among brackets, LaTeX arrays and line ends."""

import re
from itertools import pairwise, takewhile

from ..limits import MAX_ROWS
from ..reading import TextError, ambiguity
from .brackets import Group, Item, Items, count, leaves, split_at, strip
from .names import names_row
from .tokens import MARKDOWN_PIPE, TOO_MANY_ROWS, Token, empty_cell, exponent

Rows = list[list[Item]]

# The bar between two columns of an array that rules off every column.
GRID_LINE = "grid"
NAMES = ("label", "heading")

_BRACKETED = ("list", "array")
_LINE_ENDS = ("newline", "blank")


def lines_of(items: Items, *, wrapped: bool = False) -> list[Item]:
    """The items without the line ends that fall inside a row.

    If `wrapped` is set, as it is for LaTeX, no line end separates rows, so all are dropped.
    """
    if not count(items, "newline") and not count(items, "blank"):
        return list(items)
    wrapped = wrapped or any(item.text != ";" for item in items if item.kind == "row")
    has_arrays = count(items, "array")
    kept: list[Item] = []
    after_wrap = False
    for index, item in enumerate(items):
        if item.kind in _LINE_ENDS:
            before = kept[-1].kind if kept else ""
            after = items[index + 1].kind if index + 1 < len(items) else ""
            beside_bar = has_arrays and {before, after} & {"bar", "dots"}
            if wrapped or beside_bar or before in ("plus", "times", "over", *NAMES):
                after_wrap = True
                continue
        kept.append(item._replace(gap=1) if after_wrap else item)
        after_wrap = False
    return kept


def rows_of(items: Items, *, wrapped: bool = False, nested: bool = False) -> Rows:
    """The rows of a matrix, each a flat list of entries, commas and bars.

    `nested` says that the items lie inside a list of rows. `wrapped` says that line ends do not end rows.
    """
    lines = split_at(lines_of(items, wrapped=wrapped), "row", *_LINE_ENDS)
    lines = _unlabelled([part for line in lines for part in _equations(line)], wrapped)
    rows = [row for line in lines if strip(line, "comma") for row in _line_rows(line, nested)]
    if len(rows) > MAX_ROWS:
        raise TextError(rows[MAX_ROWS][0].start, TOO_MANY_ROWS)
    return rows


def _equations(line: list[Item]) -> Rows:
    """The parts of a line that names several rows, as `g1 = XX, g2 = ZZ` does, or else the whole line."""
    cuts = [index for index, item in enumerate(line) if item.kind == "label" and names_row(item.text)]
    if len(cuts) < 2 or any(item.kind not in (*NAMES, "comma") for item in line[: cuts[0]]):
        return [line]
    parts = [strip(line[start:end], "comma") for start, end in pairwise([*cuts, len(line)])]
    # Where & separates cells, one at the end of a part may be a blank cell.
    has_cells = any(item.text in ("&", MARKDOWN_PIPE) for part in parts for item in part)
    return [line] if has_cells else parts


def _unlabelled(lines: Rows, in_array: bool) -> Rows:
    """The lines without their labels, and without a leading & that only aligns equations."""
    lines = [line for line in lines if line]
    names = [[item for item in line if item.kind in NAMES] for line in lines]
    labels = ["".join(item.text for item in line) for line in names]
    lines = [_after_names(line) if named else line for line, named in zip(lines, names, strict=True)]
    has_ampersand = [bool(line) and line[0].text == "&" for line in lines]
    if any("&" in label for label in labels):
        aligns = [lead and "&" not in label for lead, label in zip(has_ampersand, labels, strict=True)]
    elif in_array and not any(labels):
        return lines
    elif all(lead for lead, line in zip(has_ampersand, lines, strict=True) if line) or not (
        in_array or any(item.text == "&" for line in lines for item in line[1:])
    ):
        aligns = has_ampersand
    else:
        return lines
    return [line[align:] for line, align in zip(lines, aligns, strict=True)]


def _after_names(line: list[Item]) -> list[Item]:
    """The line without the labels at its start, and without any heading."""
    lead = takewhile(lambda item: item.kind in NAMES or item.text == "&", line)
    start = max((index for index, item in enumerate(lead, 1) if item.kind in NAMES), default=0)
    return [item for item in line[start:] if item.kind != "heading"]


def _line_rows(line: list[Item], nested: bool) -> Rows:
    """The rows on one line: the line itself, or the rows inside its brackets."""
    content = strip(line, "comma")
    groups = [item for item in line if isinstance(item, Group) and item.kind in _BRACKETED]
    if not groups:
        if isinstance(line[0], Group) and [item.text for item in line[1:]] in ([], [","]):
            return rows_of(line[0].items)
        return [_with_empty_cells(line) if any(item.text == MARKDOWN_PIPE for item in line) else line]
    for item in line:
        if item.kind not in (*_BRACKETED, "comma", "bar", "dots") and (item.kind, item) != ("plus", line[0]):
            raise TextError(item.start, f"{item.text!r} stands outside the brackets of a row; move it inside")
    blocks = [_group_rows(group, nested) for group in groups]
    if count(line, "bar"):
        return _side_by_side(content, blocks)
    if len(blocks) > 1 and (count(line, "array") or any(len(block) > 1 for block in blocks)):
        raise TextError(groups[1].start, "a second matrix starts here; put a line of --- between two codes")
    if count(line, "dots"):
        return _side_by_side(content, blocks)
    return [row for block in blocks for row in block]


def _side_by_side(line: Items, blocks: list[Rows]) -> Rows:
    """The rows made by joining arrays that stand side by side, as papers print Z beside X, or frames."""
    rows: Rows = [[] for _ in blocks[0]]
    remaining = iter(blocks)
    for item in line:
        if item.kind in _BRACKETED:
            block = next(remaining)
            if len(block) != len(rows):
                raise TextError(item.start, f"this part has {len(block)} rows, but the first has {len(rows)}")
            for row, part in zip(rows, block, strict=True):
                row += part
        else:
            for row in rows:
                row.append(item)
    return rows


def _group_rows(group: Group, nested: bool) -> Rows:
    """The rows inside one pair of brackets, which may be a LaTeX array or a program's call."""
    if group.kind == "array":
        return _array_rows(group)
    if group.text.startswith("poly2trellis"):
        return _trellis_rows(group)
    if sizes := re.search(r"(?s)^[Mm]atrix.*?[(,]\s*(\d+) *,\s*(?:(\d+) *,\s*)?$", group.text):
        return _reshaped(group, sizes[1], sizes[2])
    # Inside a list of rows, a row continues after a line that ends in a comma.
    items = _without_wraps(group.items) if nested else group.items
    return rows_of(items, nested=group.text in ("[", "{") or nested)


def _without_wraps(items: Items) -> list[Item]:
    """The items without the line ends that follow a comma."""
    return [
        item
        for before, item in zip([None, *items], items, strict=False)
        if not (item.kind in _LINE_ENDS and before and before.kind == "comma")
    ]


def _reshaped(call: Group, height: str, width: str | None) -> Rows:
    """The rows of a call that gives the sizes and then all entries in one list, as in Magma and Sage."""
    if width is None:
        raise ambiguity(
            call.start,
            f"{height} columns, as in Magma: give both sizes",
            f"{height} rows, as in Sage: give both sizes",
        )
    rows = rows_of(call.items)
    entries = [entry for row in rows for entry in split_at(row, "comma") if entry]
    if not entries or len(entries) != int(height) * int(width):
        raise TextError(call.start, f"a {height} by {width} matrix is given {len(entries)} entries")
    return [joined(entries[first : first + int(width)]) for first in range(0, len(entries), int(width))]


def _trellis_rows(call: Group) -> Rows:
    """The rows of G in MATLAB's poly2trellis(K, G, feedback).

    The feedback is checked and then ignored, since it only scales a row and so keeps the code.
    """
    lengths = [int(length[:9]) for length in re.findall(r"\d+", call.text.partition("(")[2])]
    matrix, *feedback = split_at([item for item in call.items if item.kind not in _LINE_ENDS], "comma")
    rows = rows_of(matrix)
    divisors = [item for item in leaves(feedback[0]) if item.kind == "number"] if feedback else []
    if len(feedback) > 1 or (feedback and not any(item.text.strip("0") for item in divisors)):
        raise TextError(call.start, "this is not poly2trellis(K, [G]) or poly2trellis(K, [G], feedback)")
    if len(lengths) != len(rows):
        raise TextError(call.start, f"there are {len(lengths)} constraint lengths for {len(rows)} rows")
    entries = [(length, item) for length, row in zip(lengths, rows, strict=True) for item in leaves(row)]
    for length, item in [*entries, *((max(lengths), item) for item in divisors)]:
        if (taps := _taps(item)) > length:
            raise TextError(
                item.start, f"this entry has {taps} taps, but the constraint length is {length}; check both"
            )
    return rows


def _taps(item: Item) -> int:
    """The least constraint length that one token of a poly2trellis entry needs."""
    if isinstance(item, Token) and item.kind == "power":
        return exponent(item) + 1
    if item.kind == "number" and re.fullmatch("[0-7]+", item.text):
        return int(item.text, 8).bit_length()
    return 2 if item.kind == "letter" else 0


def _array_rows(array: Group) -> Rows:
    """The rows of a LaTeX array, with a bar wherever its column list, such as {cc|cc}, has one."""
    columns = re.sub(r"[@!]\{[^{}]*\}|\s", "", re.sub(r"^\\begin\{\w+\}\s*(\[.\])?", "", array.text))
    columns = re.sub(r"\*\{?(\d{1,3})\}?\{([^{}]{1,9})\}", lambda found: found[2] * int(found[1]), columns)
    parts = [part for part in columns.strip("{}").split("|") if part]
    rows = rows_of(array.items, wrapped=True)
    table = [split_at(row, "comma") for row in rows]
    if not all(map(all, table)):
        # LaTeX lets a row stop before its last, blank cells.
        width = len("".join(parts)) if len(parts) > 1 else _width(table)
        table = [cells if any(cells[width:]) else (cells + [[]] * width)[:width] for cells in table]
        rows = [
            _with_empty_cells(joined(cells, row[0].start)) for cells, row in zip(table, rows, strict=True)
        ]
    return [_with_rules(row, parts) for row in rows] if len(parts) > 1 else rows


def _width(table: list[Rows]) -> int:
    """The number of a table's columns. If rows differ in length, blank cells at their ends do not count."""
    if len(set(map(len, table))) > 1:
        return max(max(index for index, cell in enumerate(cells, 1) if cell) for cells in table)
    return len(table[0])


def _with_empty_cells(row: list[Item]) -> list[Item]:
    """The row with an `empty` token in each blank cell."""
    cells = split_at(row, "comma")
    return joined([cell or [empty_cell(row[0].start)] for cell in cells], row[0].start)


def _with_rules(row: list[Item], parts: list[str]) -> list[Item]:
    """The row with a bar between each two `parts` of the column list, which for {cc|c} are cc and c."""
    cells = split_at(row, "comma")
    if set("".join(parts)) - set("lcr") or len(cells) != len("".join(parts)):
        raise TextError(
            row[0].start, f"this row has {len(cells)} cells, which does not fit {{{'|'.join(parts)}}}"
        )
    ruled: list[Item] = []
    bar = Token("bar", GRID_LINE if len(parts) == len(cells) > 2 else "|", row[0].start, 0)
    for part in parts:
        ruled += [*joined(cells[: len(part)], row[0].start), bar]
        cells = cells[len(part) :]
    return ruled[:-1]


def joined(entries: Rows, start: int | None = None) -> list[Item]:
    """The row made of these entries, with a comma between each two. Errors at the commas point to `start`."""
    comma = Token("comma", "&", entries[0][0].start if start is None else start, 0)
    return [item for entry in entries for item in (comma, *entry)][1:]
