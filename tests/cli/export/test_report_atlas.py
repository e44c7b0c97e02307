"""The atlas's report page in a real browser: it must answer as `eaqcc best` does, and be usable."""

import random
from base64 import b64decode
from fractions import Fraction
from urllib.parse import urlencode

import pytest
from browsing import choose, column, columns, details
from in_process import run
from playwright.sync_api import expect

KINDS = {"gf4": "linear", "css": "CSS", "pauli": "additive"}
# The page's controls, each with the flag of `best` and the chance that a combination sets it.
CONTROLS = {
    "n": ("--n", 0.5),
    "rate": ("--min-rate", 0.5),
    "entanglement": ("--max-entanglement", 0.5),
    "states": ("--max-states", 0.7),
    "frame": ("--max-frame", 0.5),
    "distance": ("--min-distance", 0.25),
    "among": ("--alphabet", 0.6),
    "finite": ("--finite-depth", 0.2),
    "pareto": ("--pareto", 0.25),
    "sizes": ("--all-sizes", 0.3),
}


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    """The atlas as SQLite, which opens much faster."""
    path = tmp_path_factory.mktemp("atlas") / "atlas.db"
    run("merge", "--atlas", "--db", path)
    return path


@pytest.fixture(scope="module")
def atlas(database):
    run("report", "--atlas", "--output", database.with_name("atlas.html"))
    return database.with_name("atlas.html")


def flags(view):
    for name, value in view.items():
        flag = CONTROLS[name][0]
        yield from ["--css"] if value == "css" else [flag] if value == "yes" else [flag, value]


def status(row):
    """The status that the manual gives a line of `best --json`."""
    meets = not row["optimal"] and row["distance"] == row["distance_limit"]
    text = "best found"
    if basis := row["limit"] if meets else row["proof"]:
        scope = (
            "finite depth" if basis["finite_depth"] else basis["max_frame"] and f"frame<={basis['max_frame']}"
        )
        words = KINDS[basis["among"]], basis.get("by") == "free_distance" and "free", scope
        text = f"{'distance ' * meets}proved ({', '.join(filter(None, words))})"
    return "✓ " * row["optimal"] + text + (f", beaten by {row['beaten_by'][:8]}" if row["beaten_by"] else "")


def assert_agrees(page, database, view):
    """Check the page's table against `best --json` with the same filters, and return that command's rows."""
    rows = run("best", "--json", "--db", database, *flags(view)).json
    unmarked = "pauli", view.get("among")
    expected = [
        (
            *(row["id"][:8], str(row["distance"]), status(row)),
            str(row["distance_limit"])
            + (
                ""
                if row["limit"]["among"] in unmarked
                else {"gf4": " lin", "css": " CSS"}[row["limit"]["among"]]
            ),
        )
        for row in rows
    ]
    # The page adds how a code with no proof was found, which `best --json` does not say.
    shown = [
        (name, distance, text.replace(" (explored)", ""), limit)
        for name, distance, text, limit in columns(page, "Id", "d", "Status", "Limit")
    ]
    assert shown == expected, view
    return rows


def marks(page):
    """The chart's distance for each rate pair."""
    titles = [text.split(": ") for text in page.locator(".mark title").all_text_contents()]
    return {pair: int(rest.split()[0]) for pair, rest in titles}


def greatest(rows):
    pairs = [(f"({row['rate']}, {row['entanglement']})", row["distance"]) for row in rows]
    return dict(sorted(pairs))


def test_200_combinations_of_filters_give_the_rows_of_best(visit, atlas, database, request):
    page, rng, answered = visit(atlas, "n=1"), random.Random(34), 0
    # Only the page's text is read here, and laying it out would take most of the time.
    style = page.add_style_tag(content="main { display: none }")
    request.addfinalizer(lambda: style.evaluate("style => style.remove()"))
    assert_agrees(visit(atlas), database, {})
    values = {"distance": ["3", "5", "8"]} | {name: ["yes"] for name in ("finite", "pareto", "sizes")}
    for name in CONTROLS.keys() - values.keys():
        offered = page.locator(f"[name={name}] option").evaluate_all("all => all.map(each => each.value)")
        values[name] = [value for value in offered if value not in ("", "n")]
    values["rate"] = [rate for rate in values["rate"] if Fraction(rate) <= Fraction(2, 3)]
    for _ in range(200):
        view = {name: rng.choice(values[name]) for name, (_, odds) in CONTROLS.items() if rng.random() < odds}
        visit(atlas, urlencode(view))
        rows = assert_agrees(page, database, view)
        assert marks(page) == greatest(rows), view
        answered += bool(rows)
    assert answered > 140


def test_a_chosen_n_has_its_own_winners(visit, atlas):
    page = visit(atlas, "states=64")
    choose(page, n=3, pair="(2/3, 1/3)")
    assert columns(page, "States", "d")[-1] == ("64", "6")
    assert marks(page)["(2/3, 1/3)"] == 6
    expect(page.locator("#answer h3")).to_have_text(
        "Distance 6 at rate 2/3, entanglement 1/3: n = 3, 64 states"
    )


def test_a_cap_on_the_frame_changes_which_codes_compete(visit, atlas):
    page = visit(atlas, "states=64")
    choose(page, frame=6)
    assert marks(page)["(2/5, 1/5)"] == 8


def test_no_expansion_caps_each_frame_at_its_n(visit, atlas, database):
    page = visit(atlas, "frame=n&n=4")
    assert assert_agrees(page, database, {"n": 4, "frame": 4})


def test_the_kind_drives_the_table_the_chart_and_the_grid(visit, atlas, database):
    page = visit(atlas, "sizes=yes&n=3")
    choose(page, among="css")
    rows = assert_agrees(page, database, {"among": "css", "sizes": "yes", "n": 3})
    assert marks(page) == greatest(rows)
    cells = [text.split("–")[0] for text in page.locator("#grid .item").all_text_contents()]
    assert cells == [str(row["distance"]) for row in rows]


def test_a_cell_opens_its_code_with_what_is_proved_and_open(visit, atlas, database):
    page = visit(atlas, "among=css")
    rows = run("best", "--json", "--db", database, "--css", "--all-sizes").json
    row = [row for row in rows if row["distance"] < row["distance_limit"] and not row["beaten_by"]][-1]
    page.locator("#grid .open").last.click()
    expect(page.locator("dialog h3")).to_be_in_viewport()
    shown = details(page)
    assert (shown["id"], shown["generators"]) == (row["id"], row["pauli"])
    assert shown["limit"].startswith(f"No CSS rival has a distance above {row['distance_limit']}, by")
    assert f"some CSS rival has a greater distance, up to {row['distance_limit']}," in shown["open"]


def test_the_address_holds_the_view_and_the_open_code(visit, atlas, browser):
    page = visit(atlas, "states=16&n=4")
    choose(page, rate="1/2", among="gf4", level=3)
    page.locator("[name=sizes]").check()
    page.locator("#codes thead").get_by_role("button", name="States").click()
    page.locator("tr.code").nth(3).click()
    view = columns(page, "Id", "Status"), details(page), page.locator("#plot").inner_html()
    other = browser.new_page(viewport=page.viewport_size)
    other.goto(page.url)
    page.reload()
    for each in page, other:
        assert (columns(each, "Id", "Status"), details(each), each.locator("#plot").inner_html()) == view
        expect(each.locator("dialog")).to_be_visible()
    other.close()


def test_a_phone_shows_the_numbers_at_full_size(visit, atlas):
    page = visit(atlas, "n=4", width=390)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator(".mark text").first.bounding_box()["height"] >= 11
    for name in "Rate", "Ent.", "States", "d", "Limit", "Status":
        box = page.locator("#codes th").get_by_text(name, exact=True).locator("..").bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390
    page.locator("tr.code").first.click()
    expect(page.locator("dialog h3")).to_be_in_viewport(ratio=1)
    assert page.locator("dialog").evaluate("panel => panel.scrollWidth") <= 390


def test_reset_clears_the_sort_and_the_kind(visit, atlas, database):
    page = visit(atlas, "among=css&sort=-d&n=3")
    page.locator("[type=reset]").click()
    page.wait_for_url(lambda url: "=" not in url)
    assert_agrees(page, database, {})


def test_sorting_leaves_the_details_open(visit, atlas):
    page = visit(atlas, "n=3")
    page.locator("tr.code").first.click()
    before = details(page)
    page.locator("#codes thead").get_by_role("button", name="States").click()
    expect(page.locator("dialog")).to_be_visible()
    assert details(page) == before


def test_an_id_is_found_in_either_case_and_also_where_it_has_no_row(visit, atlas):
    page = visit(atlas, "n=3")
    page.locator("[name=text]").fill("3EFA7703")
    assert column(page, "Id") == ["3efa7703"]
    choose(page, states=1)
    page.locator("#nothing").get_by_role("button", name="3efa7703").click()
    assert details(page)["id"].startswith("3efa7703")


def test_the_table_fits_1280_pixels_keeps_its_headings_and_copies_a_matrix(visit, atlas):
    page = visit(atlas)
    assert page.locator("#codes").evaluate("table => table.offsetWidth <= table.parentNode.clientWidth")
    page.locator("#best").evaluate("section => section.scrollIntoView()")
    page.locator("tr.code").nth(400).get_by_text("Copy").click()
    expect(page.locator("#codes thead").get_by_text("Status")).to_be_in_viewport()
    assert page.evaluate("navigator.clipboard.readText()") == column(page, "Matrix")[400]
    page.locator("#answer").get_by_text("Copy").last.click()
    assert page.evaluate("navigator.clipboard.readText()") == details(page, "#answer")["generators"]


def test_the_keyboard_reaches_a_code_and_comes_back(visit, atlas):
    page = visit(atlas, "n=3")
    page.locator("#codes th button").last.focus()
    for key in "Tab", "ArrowDown", "ArrowDown", "Enter":
        page.keyboard.press(key)
    assert details(page)["id"].startswith(column(page, "Id")[2])
    page.keyboard.press("Escape")
    expect(page.locator("dialog")).to_be_hidden()
    expect(page.locator("tr.code").nth(2)).to_be_focused()
    # The whole table is one stop, and the legend the next.
    for key in "Tab", "Tab", "ArrowRight":
        page.keyboard.press(key)
    expect(page.locator("#grid .item").nth(1)).to_be_focused()


def test_block_codes_are_those_of_best_and_their_search_is_in_the_address(visit, atlas, database):
    rows = run("best", "--blocks", "--json", "--db", database, "--n", 10, "--k", 2).json
    page = visit(atlas, "n=1")
    page.locator("#blocks input").fill("[[10,2,")
    page.reload()
    shown = page.locator("#blocks tbody tr:not([hidden])")
    expect(shown.first).to_be_visible()
    assert shown.locator("td:first-child").all_text_contents() == [
        "[[{n}, {k}, {distance}; {ebits}]]".format(**row) for row in rows
    ]
    shown.last.get_by_text("Copy").click()
    assert page.evaluate("navigator.clipboard.readText()") == rows[-1]["code"]


def test_turbo_pairs_are_those_of_the_command_with_a_plot_for_each_message_length(visit, atlas):
    pairs, page = run("turbo", "--atlas", "--json").json, visit(atlas, "n=1")
    seeds = [pair[side] for pair in pairs for side in ("outer", "inner")]
    assert page.locator("#turbo code").all_text_contents() == seeds
    for length in 1200, 12000:
        drawing = b64decode(page.get_by_alt_text(f"of {length:,} qubits").get_attribute("src").split(",")[1])
        assert drawing.count(b" qubits, ") == sum(pair["information"] == length for pair in pairs) > 0
