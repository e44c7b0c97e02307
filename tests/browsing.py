"""A real headless Chromium, and ways to read the report page in it."""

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


@pytest.fixture
def visit(browser):
    """Open a page. Afterwards it must have raised no error, and asked for nothing but itself."""
    page, faults = browser.new_page(permissions=["clipboard-read", "clipboard-write"]), []
    page.on("pageerror", faults.append)
    page.on("console", faults.append)
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))

    def open_page(path, view="", width=1280):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(f"{path.as_uri()}#{view}")
        return page

    yield open_page
    page.close()
    assert faults == []


def without_button(text):
    return re.sub("^Cop(y|ied)", "", text)


def columns(page, *names):
    """For each row of the table of best codes, its cells in these columns."""
    heads, *rows = page.locator("#codes").evaluate(
        "table => [...table.rows].map(row => [...row.cells].map(cell => cell.textContent))"
    )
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
