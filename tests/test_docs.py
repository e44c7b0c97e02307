"""The examples in docstrings and in the manual are run, and must print what they show."""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil
import subprocess

import pytest
from in_process import eaqcc
from support import ROOT, user_environment

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES = [
    module.name
    for folder in ("core", "search", "storage", "cli")
    for module in pkgutil.walk_packages([str(ROOT / folder)], f"eaqcc.{folder}.")
]


def with_examples(name):
    path = ROOT.joinpath(*name.split(".")[1:])
    return ">>>" in (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_text()


@pytest.mark.parametrize("name", list(filter(with_examples, MODULES)))
def test_docstrings(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(importlib.import_module(name), optionflags=doctest.ELLIPSIS)
    assert result.attempted
    assert not result.failed


def blocks(page):
    return re.findall(r"^```(console|pycon)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def assert_prints(command, shown, *, in_shell):
    """A line of three dots stands for any lines."""
    if in_shell:
        done = subprocess.run(["bash", "-c", command], capture_output=True, text=True, env=user_environment())
    else:
        done = eaqcc(*shlex.split(command.removeprefix("eaqcc ")))
    refused = shown.startswith("error:")
    assert (done.returncode != 0) == refused, f"{command}\n{done.stderr}"
    printed = "".join(f"{line.rstrip()}\n" for line in (done.stderr if refused else done.stdout).splitlines())
    pattern = "".join(r"(.*\n)*" if line == "..." else rf"{re.escape(line)}\n" for line in shown.splitlines())
    assert re.fullmatch(pattern, printed), f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: str(page.relative_to(ROOT)))
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text in blocks(page):
        if kind == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                in_shell = page == PAGES[0] or not command.startswith("eaqcc ")
                assert_prints(command, shown, in_shell=in_shell)
        else:
            example = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert (
                not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False).failed
            )
            names = example.globs


def anchors(page):
    """The anchors that GitHub gives to a page's headings."""
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(target, start):
    """Whether a link on the page `start` names a file, and any anchor in it a heading of that file."""
    path, _, anchor = target.partition("#")
    file = start.parent / path if path else start
    return file.exists() and (not anchor or anchor in anchors(file))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text())
    assert targets
    assert [target for target in targets if not leads_somewhere(target, page)] == []


def test_the_readme_lists_every_page():
    readme, *manual = PAGES
    assert manual
    assert [page for page in manual if f"({page.relative_to(ROOT)})" not in readme.read_text()] == []


def test_the_pages_that_the_source_mentions_exist():
    mentions = {
        (str(file.relative_to(ROOT)), target)
        for folder in ("core", "search", "storage", "cli", "configs", "benchmarks")
        for file in (ROOT / folder).rglob("*")
        if file.suffix in {".py", ".toml", ".sbatch", ".html", ".js"}
        for target in re.findall(r"docs/[\w/]+\.md(?:#[\w-]+)?", file.read_text())
    }
    assert mentions
    assert [mention for mention in sorted(mentions) if not leads_somewhere(mention[1], PAGES[0])] == []
