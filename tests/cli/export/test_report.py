"""The report page, in a real headless Chromium."""

from base64 import b64decode
from dataclasses import replace
from fractions import Fraction
from urllib.parse import urlencode

import pytest
from browsing import choose, column, details
from catalogs import finish, made_up
from in_process import eaqcc
from playwright.sync_api import expect

from eaqcc.cli.export.report import write_report
from eaqcc.cli.export.report_sections import Copyable, Section
from eaqcc.core import Link, Noise
from eaqcc.core.analysis import analyze
from eaqcc.core.code import code_id
from eaqcc.search.tailoring.candidates import Tailoring
from eaqcc.search.tailoring.finalist import FINALISTS
from eaqcc.storage import Catalog, Filters
from eaqcc.storage.finding import Finding
from eaqcc.storage.tally import SELECTION, Series, Tally

STREAM = ("block", 64), ("margin", 8)
MARKUP = "</script><b id=bold>$title & co</b>"


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "codes.db"
    with Catalog(path, write=True) as catalog:
        finish(catalog, [analyze("1W10|1101")], n=4, k=3, top=1)
        finish(catalog, [made_up("high", free=10, frame=33), made_up("plain", free=4)], top=5)
        finish(catalog, [made_up("poor", n=5, k=2, ebits=3, free=9)], n=5, top=1, sample=9)
        unproved = made_up(
            MARKUP, n=6, k=5, ebits=0, free=None, distance_bounds=(5, 8), free_distance_bounds=(5, 8)
        )
        finish(catalog, [unproved], n=6, k=5, top=1)
    return path


@pytest.fixture(scope="module")
def report(database):
    path = database.with_name("page.html")
    result = eaqcc("report", "--db", database, "--output", path, "--title", MARKUP)
    assert (result.returncode, result.stdout) == (0, ""), result.stderr
    return path


def test_the_table_marks_proofs_samples_and_bounds(visit, report):
    page = visit(report)
    assert column(page, "d") == ["10", "2", "9", "[5, 8]"]
    assert column(page, "Status") == [
        "✓ proved (linear)",
        "✓ proved (linear)",
        "best found (sampled)",
        "best found",
    ]
    assert column(page, "Pareto") == ["◆", "◆", "", "◆"]


def test_every_run_is_listed_with_its_coverage_and_progress(visit, report):
    page = visit(report)
    assert sorted(page.locator("#runs td:nth-child(2)").all_inner_texts()) == ["exhaustive"] * 3 + ["sampled"]
    expect(page.locator("#runs td:nth-child(3)")).to_have_text(["100%"] * 4)


def test_headings_sort_by_value(visit, report):
    page = visit(report)
    page.locator("#codes").get_by_role("button", name="d", exact=True).click()
    assert column(page, "d") == ["2", "[5, 8]", "9", "10"]
    for _ in range(2):
        page.locator("#codes").get_by_role("button", name="Rate").click()
    assert list(map(Fraction, column(page, "Rate"))) == [Fraction(n, 60) for n in (45, 40, 40, 24)]


def test_filters_act_on_the_table_and_the_plot(visit, report):
    page = visit(report)
    page.get_by_label("Distance ≥").fill("6")
    assert column(page, "d") == ["10", "9"]
    expect(page.locator(".mark")).to_have_count(2)
    page.locator("[name=optimal]").check()
    assert column(page, "d") == ["10"]
    choose(page, frame=32)
    expect(page.locator("#nothing")).to_be_visible()
    page.get_by_role("button", name="Reset").click()
    expect(page.locator("tr.code")).to_have_count(4)
    choose(page, frame="n")
    assert column(page, "Matrix")[0] == "plain"


def test_the_page_claims_only_the_ranking_that_was_proved(visit, tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, [made_up("old", ebits=0, free=4, distance=5, logical_multiplicity=81)], top=1)
        for by in ("distance", "free_distance"):
            write_report(catalog, tmp_path / f"{by}.html", by=by)
    for by, proved, status, mark in [
        ("distance", 0, "proved (linear, free)", "5"),
        ("free_distance", 1, "✓ proved (linear, free)", "4"),
    ]:
        page = visit(tmp_path / f"{by}.html")
        total = page.locator("#totals div").nth(2)
        assert total.locator("dt, dd").all_inner_texts() == [
            f"proved optimal by {by.replace('_', ' ')}",
            str(proved),
        ]
        assert [column(page, name) for name in ("Status", "Mult.", "Free mult.")] == [[status], ["81"], ["3"]]
        assert page.locator(".mark text").all_text_contents() == [mark]


def test_with_finite_depth_only_such_codes_compete(visit, tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, [made_up("deep", free=5), made_up("shallow", finite_depth=True)])
        write_report(catalog, tmp_path / "page.html")
    page = visit(tmp_path / "page.html")
    assert (column(page, "Matrix"), column(page, "Fin.")) == (["deep"], ["no"])
    page.get_by_label("finite depth").check()
    assert (column(page, "Matrix"), column(page, "Status")) == (
        ["shallow"],
        ["✓ proved (linear, finite depth)"],
    )


def test_all_kinds_compete_at_equal_states(visit, tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, [made_up("beaten"), made_up("linear", degree=2, free=5)], degree=2)
        others = [made_up("additive", k=None, degree=2, free=4), made_up("css", k=None, degree=21, css=True)]
        finish(catalog, others, sample=2)
        write_report(catalog, tmp_path / "page.html")
    page = visit(tmp_path / "page.html")
    assert column(page, "Kind") == ["additive", "linear", "CSS"]
    for _ in range(2):
        page.locator("#codes").get_by_role("button", name="States").click()
    assert column(page, "States") == ["2^21", "16", "4"]
    page.get_by_label("States ≤").select_option("4")
    assert column(page, "Matrix") == ["additive"]
    assert page.locator(".mark text").all_text_contents() == ["4"]
    expect(page.locator("#size")).to_have_text("with at most 4 states")


def test_the_grid_has_each_kinds_distances_and_limits(visit, tmp_path):
    linear, explored = {"n": 4, "k": 2, "css": False}, {"n": 4, "k": None, "rate": Fraction(1, 4)}
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, [made_up("proved", free=5, **linear)], n=4)
        others = [
            made_up("meets", degree=2, free=9, **linear),
            made_up("open", degree=3, free=10, finite_depth=True, **linear),
            made_up("css", degree=5, free=7, css=True, **explored),
        ]
        finish(catalog, others, sample=3)
        write_report(catalog, tmp_path / "page.html")
    page = visit(tmp_path / "page.html")
    cells = page.locator("#grid td")
    expect(page.locator("#grid th")).to_have_text(["n (rate, ent.)", "4", "16", "32", "64", "4 (1/4, 1/4)"])
    expect(cells).to_have_text(["5 lin", "9 lin", "7–11", "10–12 lin"])
    expect(cells).to_have_class(["proved item", "met item", "beaten item", "open item"])
    expect(page.locator("#met")).to_have_text("1 of 4 are open")
    assert column(page, "Limit") == ["5 lin", "9 lin", "11", "12 lin"]
    cells.nth(1).click()
    shown = details(page)
    assert (shown["check matrix"], shown["status"]) == ("meets", "distance proved (linear)")
    assert shown["limit"] == "No linear rival has a distance above 9, by an upper bound."
    assert shown["open"] == "Whether some linear rival has the same distance and a lower multiplicity."
    page.keyboard.press("Escape")
    # The CSS code has 32 states, and loses to the linear code with 16.
    cells.nth(2).click()
    assert "open" not in details(page)
    page.locator("dialog .link").click()
    assert details(page)["check matrix"] == "meets"
    choose(page, among="css")
    expect(cells).to_have_text(["7–8"])
    assert details(page)["status"] == "Not a best code of the chosen kind, frame and depth."
    choose(page, among="pauli")
    expect(cells).to_have_text(["5–6", "9–10", "7–11", "10–13"])
    page.locator("[name=finite]").check()
    expect(cells).to_have_text(["10–13"])


def test_the_plot_shows_the_front_and_picks_a_rate_pair(visit, report):
    page = visit(report)
    assert page.locator(".mark.solid text").all_text_contents() == ["2", "≥5", "10"]
    dominated = page.locator(".mark:not(.solid)")
    assert dominated.locator("text").all_text_contents() == ["9"]
    # From (0, 2/3) up to (1/4, 3/4), and on to the right edge, in pixels.
    choose(page, level=2)
    right = page.locator("#plot").evaluate("plot => plot.clientWidth") - 12
    assert page.locator(".front").get_attribute("d") == f"M60 180H{60 + (right - 60) / 4:g}V140H{right}"
    dominated.click()
    assert column(page, "Matrix") == ["poor"]


def test_a_row_opens_its_matrix_witness_and_frames(visit, report):
    page = visit(report)
    page.locator("#codes").get_by_text("1W10|1101").click()
    shown = page.locator("dialog").inner_text()
    for text in (
        "XYXI|XXIX; ZXZI|ZZIZ",
        analyze("1W10|1101").witness,
        "4 qubits at l = 1",
        "8 qubits at l = 2",
    ):
        assert text in shown


def test_text_stays_text(visit, report):
    page = visit(report)
    page.locator("tr.code").last.click()
    assert page.title() == page.locator("h1").inner_text() == column(page, "Matrix")[-1] == MARKUP
    assert details(page)["check matrix"] == MARKUP
    visit(report, urlencode(dict.fromkeys(("text", "sort", "code", "among", "frame", "states"), MARKUP)))
    assert column(page, "Matrix") == [MARKUP]
    assert page.locator("#bold").count() == 0


def test_a_sections_text_stays_text(visit, tmp_path):
    drawing = b'<svg xmlns="http://www.w3.org/2000/svg"/>'
    section = Section(
        "some", MARKUP, MARKUP, [MARKUP] * 2, [(MARKUP, Copyable(MARKUP))], {f'">{MARKUP}': drawing}
    )
    (tmp_path / "section.html").write_text(section.to_html(), "utf-8")
    page = visit(tmp_path / "section.html")
    assert page.locator("h2, p, th, td").all_text_contents() == [MARKUP] * 6
    assert page.locator("#bold").count() == 0


def test_an_empty_result_is_still_a_page(visit, database, tmp_path):
    with Catalog(database) as catalog:
        assert write_report(catalog, tmp_path / "none.html", filters=Filters(n=9)) == 0
    page = visit(tmp_path / "none.html")
    expect(page.locator("#nothing")).to_be_visible()
    assert "From codes.db, filtered by n 9." in page.locator("header").inner_text()


def test_a_report_never_replaces_its_catalog(database):
    before = database.read_bytes()
    result = eaqcc("report", "--db", database, "-o", database)
    assert (result.returncode, database.read_bytes()) == (2, before)


def test_the_studys_plots_appear_only_with_a_census(visit, report, tmp_path):
    assert visit(report).locator("#study").count() == 0
    found = eaqcc(
        "search", "--n", 3, "--k", 2, "--degree", 1, "--keep", "all", "--engine", "inline", cwd=tmp_path
    )
    assert found.returncode == 0, found.stderr
    with Catalog(tmp_path / "eaqcc.db") as catalog:
        write_report(catalog, tmp_path / "census.html")
        write_report(catalog, tmp_path / "plain.html", study=False)
    page = visit(tmp_path / "census.html")
    assert page.locator("#study td").all_inner_texts()[1:3] == ["exhaustive", "11"]
    assert page.locator("#study img").evaluate("image => image.naturalWidth") > 0
    assert visit(tmp_path / "plain.html").locator("#study").count() == 0


def test_measured_rates_have_a_section_and_are_among_a_best_codes_details(visit, tmp_path):
    with Catalog(tmp_path / "rates.db", write=True) as catalog:
        finish(catalog, [analyze("1W10|1101")], n=4, k=3, top=1)
        for code, p, errors in ("1W10|1101", 0.01, 0), ("1W10|1101", 0.1, 190), ("XZ|ZX", 0.1, 5):
            catalog.extend(Tally(Series(code=code, noise=Noise(p), frames=2, seed=0, layout=1), 1000, errors))
        write_report(catalog, tmp_path / "rates.html")
    page = visit(tmp_path / "rates.html")
    expect(page.locator("#rates tbody td:nth-child(5)")).to_have_text(["< 1.85e-03", "1.00e-01", "2.50e-03"])
    assert page.locator("#rates img").evaluate("image => image.naturalWidth") > 0
    page.locator("#codes .code").click()
    expect(page.locator("dialog")).to_contain_text("p = 0.1: 1.00e-01 per frame")


def test_rates_on_both_sides_of_a_power_of_ten_are_drawn_under_the_hashing_limit(visit, tmp_path):
    with Catalog(tmp_path / "rates.db", write=True) as catalog:
        for p, errors in (0.01, 6), (0.1, 190):
            series = Series(code="111|1wW", noise=Noise(p), frames=2, seed=0, layout=1)
            catalog.extend(Tally(series, 1000, errors))
        write_report(catalog, tmp_path / "rates.html")
    page = visit(tmp_path / "rates.html")
    drawing = b64decode(page.get_by_alt_text("under the hashing limit").get_attribute("src").split(",")[1])
    assert b"p at 0.01 failures per information qubit" in drawing
    # 1 - H(p) - p log2(3) = 1/3 at this p.
    expect(page.locator("#rates tbody td:nth-child(8)")).to_have_text(["0.1084"] * 2)


def test_tailored_codes_stand_beside_the_code_by_distance(visit, tmp_path):
    link, base, better, other = Link(Noise(0.05, bias=100)), "w1W|101", "XZY; ZXY|YXX|XXZ", "111|1wW"
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        search = Tailoring(link, link, (base,), Filters(n=3), seed=0)
        for effort in 1, 2:
            config = {**search.config, "job": FINALISTS, "effort": effort}
            run = catalog.start_run(config, label=search.label, shard_layout=1, shard_count=1, claim=None)
            catalog.commit_findings(run.id, {0: [Finding(code_id(better), 1.0, {"code": better})]})
        stream = Series(code=better, noise=link.noise, frames=None, seed=0, layout=1, settings=STREAM)
        for changes, errors in [
            ({}, 10),
            ({"code": base}, 40),
            # No finalist, another link, a window, and the shots of the race.
            ({"code": other}, 1),
            ({"noise": Noise(0.05)}, 2),
            ({"frames": 4, "settings": ()}, 3),
            ({"settings": (*STREAM, (SELECTION, 0))}, 4),
        ]:
            catalog.extend(Tally(replace(stream, **changes), 10**6, errors, settled=True))
        write_report(catalog, tmp_path / "page.html")
    page = visit(tmp_path / "page.html")
    expect(page.locator("#tailored td:nth-child(2)")).to_have_text(["4", "by distance"])
    expect(page.locator("#tailored td:nth-child(7)")).to_have_text(["2", "3"])
    expect(page.locator("#tailored code")).to_have_text([better, base])
