"""Writing the convergence study as a table, with a row for each census."""

import json
from collections.abc import Sequence
from typing import TextIO

from ...search.convergence.results import CensusStudy
from ..views.study import family_name, share_cell
from .origin import Origin
from .table_formats import latex_text, markdown_text, write_csv_table, write_latex_table, write_markdown_table

_HEADERS = "Family", "Coverage", "Frame cap", "Codes", "Converged", "Never", "Any order", "At cap", "Least l"
_LEGEND = (
    "'Never' is proved for pairs taken in row order, and 'Any order' counts those of its codes that fail "
    "whichever pairs are chosen. A code 'At cap' may still converge at a larger frame. 'Least l' counts the "
    "converged codes that the procedure reduces at their least expansion. A range in brackets is a sample's "
    "95% confidence interval."
)


def write_study(
    studies: Sequence[CensusStudy], stream: TextIO, format: str, caption: str | None, origin: Origin
) -> None:
    """Write the censuses, of which there must be at least one, in one of the four formats."""
    notes = [f"{family_name(each)}: {'; '.join(each.caveats)}." for each in studies if each.caveats]
    legend = " ".join([_LEGEND, *notes]).replace("`", "'")
    if format == "jsonl":
        stream.writelines(f"{json.dumps(census.to_json())}\n" for census in studies)
    elif format == "csv":
        values = list(map(_csv_values, studies))
        write_csv_table(stream, list(values[0]), (row.values() for row in values), origin)
    elif format == "markdown":
        rows = (map(markdown_text, _cells(census)) for census in studies)
        write_markdown_table(stream, caption, "llrrrrrrr", _HEADERS, rows, markdown_text(legend), origin)
    else:
        lines = (f"{' & '.join(map(latex_text, _cells(census)))} \\\\\n" for census in studies)
        title = caption or "How the reduction to a standard form ends, over each family of codes."
        write_latex_table(stream, title, "llrrrrrrr", " & ".join(_HEADERS), lines, latex_text(legend), origin)


def _cells(census: CensusStudy) -> list[str]:
    """A census's cells in a Markdown or LaTeX table."""
    cells = (
        *(family_name(census), census.run.coverage, census.run.max_frame, census.codes),
        *(share_cell(census, census.converged), share_cell(census, census.never), census.never_in_any_order),
        *(share_cell(census, census.cap), share_cell(census, census.paper_is_least, census.converged) or "-"),
    )
    return list(map(str, cells))


def _csv_values(census: CensusStudy) -> dict[str, object]:
    """A census's CSV cells by column: the counts of its JSON object, and the ends of a sample's intervals."""
    found = census.to_json()
    shares = "converged", "never", "cap", "paper_is_least"
    names = "run", "family", "coverage", "max_frame", "codes", *shares, "never_in_any_order", "least_past_cap"
    values = {name: found[name] for name in names}
    for group in "against_period", "ebit_formula":
        values |= {f"{group}_{name}": count for name, count in found[group].items()}
    for name in shares:
        interval = (found["intervals"] or {}).get(name)
        values[f"{name}_low"], values[f"{name}_high"] = interval or (None, None)
    return values | {"caveats": "; ".join(census.caveats)}
