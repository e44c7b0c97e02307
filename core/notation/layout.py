"""Finding a matrix's rows among brackets, LaTeX arrays and line ends."""

import re

from .brackets import Group, Item, Items, count, split_at, strip
from .limits import MAX_ROWS
from .reading import TextError, ambiguity
from .tokens import TOO_MANY_ROWS, Token

Rows = list[list[Item]]

_BRACKETED = ("list", "array")
_LINE_ENDS = ("newline", "blank")


def lines_of(items: Items, *, wrapped: bool = False) -> list[Item]:
    """The items less the line ends that only wrap a row. In LaTeX that is all of them."""
    wrapped = wrapped or any(item.kind == "row" and item.text != ";" for item in items)
    has_arrays = any(item.kind == "array" for item in items)
    kept: list[Item] = []
    after_wrap = False
    for index, item in enumerate(items):
        if item.kind in _LINE_ENDS:
            before = kept[-1].kind if kept else ""
            after = items[index + 1].kind if index + 1 < len(items) else ""
            beside_bar = has_arrays and bool({before, after} & {"bar", "dots"})
            if wrapped or beside_bar or before in ("plus", "times", "over", "label"):
                after_wrap = True
                continue
        kept.append(item._replace(gap=1) if after_wrap else item)
        after_wrap = False
    return kept


def rows_of(items: Items, *, wrapped: bool = False, nested: bool = False) -> Rows:
    """The rows, each a flat run of entries, commas and bars."""
    blocks: list[Rows] = []
    for line in split_at(lines_of(items, wrapped=wrapped), "row", *_LINE_ENDS):
        # Outside an array, a leading & only aligns equations.
        while line and (line[0].kind == "label" or (line[0].text == "&" and not wrapped)):
            line = line[1:]
        if strip(line, "comma"):
            blocks.append(_line_rows(line, nested))
        if len(blocks) > MAX_ROWS:
            break
    rows = [row for block in blocks for row in block]
    if len(rows) > MAX_ROWS:
        raise TextError(rows[MAX_ROWS][0].start, TOO_MANY_ROWS)
    return rows


def _line_rows(line: list[Item], nested: bool) -> Rows:
    content = strip(line, "comma")
    groups = [item for item in line if isinstance(item, Group) and item.kind in _BRACKETED]
    if not groups:
        if len(content) == 1 and isinstance(content[0], Group):
            return rows_of(content[0].items)
        return [line]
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
    """Papers set [Z | X], or frames, as one array for each part."""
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
    if group.kind == "array":
        return [_with_rules(row, group) for row in rows_of(group.items, wrapped=True)]
    if sizes := re.search(r"(?s)^[Mm]atrix.*?[(,]\s*(\d+) *,\s*(?:(\d+) *,\s*)?$", group.text):
        return _reshaped(group, sizes[1], sizes[2])
    # Inside a list of rows, a line that ends in a comma goes on.
    items = _without_wraps(group.items) if nested else group.items
    return rows_of(items, nested=group.text in ("[", "{") or nested)


def _without_wraps(items: Items) -> list[Item]:
    return [
        item
        for before, item in zip([None, *items], items, strict=False)
        if not (item.kind in _LINE_ENDS and before and before.kind == "comma")
    ]


def _reshaped(call: Group, height: str, width: str | None) -> Rows:
    """Magma and Sage take the sizes, and then all entries in one list."""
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
    if int(height) > MAX_ROWS:
        raise TextError(call.start, f"{height} rows are more than the limit of {MAX_ROWS}")
    return [_joined(entries[first : first + int(width)]) for first in range(0, len(entries), int(width))]


def _with_rules(row: list[Item], array: Group) -> list[Item]:
    """A column list such as {cc|cc} is the only place where an array says that it has a bar."""
    columns = re.sub(r"[@!]\{[^{}]*\}|\s", "", re.sub(r"^\\begin\{\w+\}\s*(\[.\])?", "", array.text))
    columns = re.sub(r"\*\{?(\d{1,3})\}?\{([^{}]{1,9})\}", lambda found: found[2] * int(found[1]), columns)
    parts = columns.strip("{}").strip("|").split("|")
    if len(parts) == 1:
        return row
    cells = split_at(row, "comma")
    if set("".join(parts)) - set("lcr") or len(cells) != len("".join(parts)):
        raise TextError(row[0].start, f"this row has {len(cells)} cells, which does not fit {columns}")
    ruled: list[Item] = []
    for part in filter(None, parts):
        ruled += [*_joined(cells[: len(part)], row[0].start), Token("bar", "|", row[0].start, 0)]
        cells = cells[len(part) :]
    return ruled[:-1]


def _joined(entries: Rows, start: int | None = None) -> list[Item]:
    comma = Token("comma", "&", entries[0][0].start if start is None else start, 0)
    return [item for entry in entries for item in (comma, *entry)][1:]
