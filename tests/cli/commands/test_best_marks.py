"""The marks for a beaten code and for a limit of one kind, in every form of the table of best codes."""

import csv
from contextlib import nullcontext

import pytest
from in_process import run

from eaqcc.cli.arguments import filters
from eaqcc.storage import Catalog

QUERY = "--atlas", "--n", 2, "--ebits", 1, "--min-rate", "1/2", "--min-distance", 12
# A CSS code with 2^17 states and distance 12, and a linear code with 2^16 states and distance 16.
BEATEN, BETTER = "061efcfc", "64ac7e51"


@pytest.fixture(scope="module", autouse=True)
def atlas_read_once():
    with Catalog.atlas() as atlas, pytest.MonkeyPatch.context() as patch:
        patch.setattr(filters.Query, "open", lambda _: nullcontext(atlas))
        yield


def line_of(code, text):
    [line] = [line for line in text.splitlines() if code in line and f"by {code}" not in line]
    return " ".join(line.split())


def test_the_table_marks_both_and_fits_80_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    table = run("best", *QUERY)
    assert line_of(BEATEN, table.out).endswith("12 12 CSS 10 2 proved (CSS), beaten")
    assert line_of(BETTER, table.out).endswith("16 16 lin 81 2 proved (linear)")
    assert not any(line.startswith(" ") for line in table.out.splitlines())
    legend = " ".join(table.err.split())
    assert "'Beaten': a code with this n and rate pair and fewer states is better" in legend
    assert "A limit marked as linear ('lin') or CSS holds only for that kind" in legend
    monkeypatch.setenv("COLUMNS", "110")
    assert line_of(BEATEN, run("best", *QUERY).out).endswith(f"proved (CSS), beaten by {BETTER}")


def test_a_query_for_css_codes_needs_neither_mark():
    table = run("best", *QUERY, "--css")
    assert line_of(BEATEN, table.out).endswith("12 12 10 2 proved (CSS)")
    assert "marked as" not in table.err


def test_every_export_has_the_marks():
    def export(format):
        return run("export", "--best", *QUERY, "--format", format)

    for rows in (
        run("best", *QUERY, "--json").json,
        export("jsonl").json,
        csv.DictReader(export("csv").out.splitlines()),
    ):
        better = {row["id"][:8]: row["beaten_by"] for row in rows}
        assert better[BEATEN].startswith(BETTER)
        assert not better[BETTER]
    markdown, latex = export("markdown").out, export("latex").out
    assert all(cell in line_of(BEATEN, markdown) for cell in ("| 12 CSS |", f"beaten by {BETTER} |"))
    assert all(cell in line_of(BEATEN, latex) for cell in ("& $12$ CSS &", "proved (CSS), beaten &"))
    assert all("Beaten'" in text and "holds only for that kind" in text for text in (markdown, latex))


@pytest.mark.parametrize("states", ["2^22", "2**22", "2^{22}", "2 ^ 22", "4194304"])
def test_the_states_are_read_as_tables_print_them(states):
    assert max(row["state_bits"] for row in run("best", *QUERY, "--max-states", states, "--json").json) == 22


@pytest.mark.parametrize("states", ["2^", "2^-1", "3^4", "2^99999999999", "many"])
def test_other_states_are_refused(states):
    assert "such as 64 or 2^22" in run("best", *QUERY, "--max-states", states, status=2).err
