"""A real headless Chromium, and ways to read the report page in it."""

import json
import os
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

# Chromium otherwise contacts its maker's servers at every start.
QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ^NOTFOUND"),
]


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium")
    if path is None:
        assert os.environ.get("EAQCC_REQUIRE_BROWSER") != "1", "there is no chromium on PATH"
        pytest.skip("there is no chromium on PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def tab(browser):
    """One tab for all tests, with a list of its errors, its messages and its requests for other files."""
    page, faults = (
        browser.new_page(
            viewport={"width": 1280, "height": 800}, permissions=["clipboard-read", "clipboard-write"]
        ),
        [],
    )
    page.on("pageerror", faults.append)
    page.on("console", faults.append)
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
    return page, faults


@pytest.fixture
def visit(tab):
    """Open a page at a view. Afterwards it must have raised no error, and asked for nothing but itself."""
    page, faults = tab
    faults.clear()

    def open_page(path, view="", width=1280):
        if page.viewport_size["width"] != width:
            page.set_viewport_size({"width": width, "height": 800})
        if page.url.partition("#")[0] == path.as_uri():
            # The page never writes a last &, so the address changes. The page's own listener comes first.
            script = "view => new Promise(done => { onhashchange = () => done(); location.hash = view; })"
            page.evaluate(script, f"{view}&")
        else:
            page.goto(f"{path.as_uri()}#{view}")
        return page

    yield open_page
    assert faults == []


def without_button(text):
    return re.sub("^Cop(y|ied)", "", text)


def columns(page, *names):
    """For each row of the table of best codes, its cells in these columns."""
    # Playwright passes one string much faster than many.
    script = "table => JSON.stringify([...table.rows].map(row => [...row.cells].map(td => td.textContent)))"
    heads, *rows = json.loads(page.locator("#codes").evaluate(script))
    return [tuple(without_button(row[heads.index(name)]) for name in names) for row in rows]


def column(page, name):
    return [cell for (cell,) in columns(page, name)]


def choose(page, **options):
    for name, value in options.items():
        page.locator(f"select[name={name}]").select_option(str(value))


def details(page, where="dialog"):
    """The fields of the open code, or of the answer, by label."""
    labels, texts = (page.locator(f"{where} {tag}").all_text_contents() for tag in ("dt", "dd"))
    return {label: without_button(text) for label, text in zip(labels, texts, strict=True)}
