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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
