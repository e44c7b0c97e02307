"""Everything that a program can rely on, as one line for each fact.

At a release, write an every_key.toml in tests/data/releases/COMMIT/, and `python tests/interface.py COMMIT`
adds the facts and the pickles.
"""

import dataclasses
import importlib
import inspect
import json
import pickle
import sys
import tempfile
from typing import get_args
from unittest.mock import patch

import typer
from in_process import eaqcc
from support import ROOT, json_lines

from eaqcc.cli import app
from eaqcc.core import analyze, build_circuit, parse, reduction_steps
from eaqcc.search import Family, read_config, search, study
from eaqcc.storage import Catalog
from eaqcc.storage.tally import Series, Tally

RELEASES = ROOT / "tests/data/releases"
PICKLED = ("1W10|1101", "YX|XX; ZZ|ZI")
JSON_COMMANDS = [
    "search --n 3 --k 2 --degree 1 --dry-run",
    "search --n 3 --k 2 --degree 1 --keep all",
    "search --alphabet pauli --n 2 --generators 1 --memory 2 --keep all --sample 20",
    *("best", "list", "show 625f1bd0", "runs", "study", "verify --degree 0", "merge --atlas"),
    "analyze 1W10|1101 --spectrum 2",
    "reduce 1W10|1101",
    "reduce 1W10|1101 --method paper --steps",
    "circuit 1W10|1101",
    "block 111|1wW --frames 3",
    "tradeoff 1W10|1101",
    "decode 111|1wW --frames 3 --error III|IY",
    "simulate 625f1bd0 --noise 0.1 --frames 2 --max-shots 100",
    "show 625f1bd",
    "seed 1W10|1101",
    "simulate 625f1bd0 --noise 0.1 --ebit-noise 0.01 --max-shots 100",
    "search --n 2 --generators 2 --degree 1 --css --explore 1",
    "best --css",
    "best --n 2 --all-sizes",
]


def python_facts():
    for folder in ("core", "search", "storage", "cli"):
        module = importlib.import_module(f"eaqcc.{folder}")
        for name in module.__all__:
            yield f"{folder} offers {name}"
            value = getattr(module, name)
            yield from class_facts(value) if inspect.isclass(value) else call_facts(name, value)
    for value in returned_values():
        yield from class_facts(type(value))
    yield from (*class_facts(Series), *class_facts(Tally))


def returned_values():
    """Values that public calls hand out, though no `__all__` names their classes."""
    circuit = build_circuit("1W10|1101")
    attempts = list(reduction_steps("X|Z"))
    with tempfile.TemporaryDirectory() as folder:
        family = Family(alphabet="pauli", n=2, generators=1, memory=1, keep="all")
        search(family, f"{folder}/eaqcc.db", engine="inline")
        with Catalog(f"{folder}/eaqcc.db") as catalog:
            [census] = study(catalog)
            counts = catalog.counts(census.run.id)
    return [
        *(circuit.qubits, circuit.encoder_cost, attempts[0].obstruction, attempts[1].steps[0]),
        *(census.by_cap[0], census.expansions[0], census.period_guess, census.ebit_formula),
        *(census.counterexamples, analyze("X|Z").standing, counts),
    ]


def class_facts(kind):
    name = kind.__name__
    yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-1])
    if issubclass(kind, Exception):
        return
    yield from call_facts(name, kind)
    if dataclasses.is_dataclass(kind):
        yield from (f"{name} has {field.name}" for field in dataclasses.fields(kind))
    for member, value in inspect.getmembers(kind):
        if not member.startswith("_"):
            yield f"{name} has {member}"
            if inspect.isfunction(value) or inspect.ismethod(value):
                yield from call_facts(f"{name}.{member}", value)


def call_facts(name, function):
    """The required arguments make one fact, so a new one is noticed."""
    parameters = inspect.signature(function).parameters.values()
    yield f"{name} requires {sorted(p.name for p in parameters if p.default is p.empty)}"
    for place, parameter in enumerate(parameters):
        if parameter.kind <= parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {parameter.name} in place {place}"
        if parameter.kind >= parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name} takes {parameter.name} by name"
        if isinstance(parameter.default, int | float | str | None):
            yield f"{name} has {parameter.name}={parameter.default!r} by default"


def flag_facts():
    for name, command in typer.main.get_group(app._app("")).commands.items():
        yield f"eaqcc {name} requires {sorted(p.name for p in command.params if p.required)}"
        for parameter in command.params:
            yield from (f"eaqcc {name} takes {flag}" for flag in parameter.opts + parameter.secondary_opts)
            for choice in get_args(parameter.type_descriptor.annotation):
                yield f"eaqcc {name} takes {parameter.opts[0]} {choice}"


def json_facts():
    small_atlas = patch("eaqcc.storage.text_catalog.ATLAS", RELEASES / "be9da5a/catalog.jsonl")
    with tempfile.TemporaryDirectory() as folder, small_atlas:
        for command in JSON_COMMANDS:
            for line in json_lines(eaqcc(*command.split(), "--json", cwd=folder)):
                yield from (f"eaqcc {command} --json prints {path}" for path in paths(line))
        header = eaqcc("export", "--format", "csv", cwd=folder).stdout.splitlines()[0]
    yield from (f"a CSV export has {name} in column {i}" for i, name in enumerate(header.split(",")))


def paths(value, prefix=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{prefix}.{key}"
            yield from paths(item, f"{prefix}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from paths(item, f"{prefix}[]")


KINDS = {"python": python_facts, "flags": flag_facts, "json": json_facts}


def write_release(commit):
    folder = RELEASES / commit
    folder.mkdir(parents=True, exist_ok=True)
    facts = {kind: sorted(set(find())) for kind, find in KINDS.items()}
    (folder / "interface.json").write_text(json.dumps(facts, indent=0) + "\n")
    codes = list(map(parse, PICKLED))
    # The analysis fills each code's cached matrices, which are then pickled with it.
    pairs = [(code, analyze(code), code.checks) for code in codes]
    (folder / "codes.pickle").write_bytes(pickle.dumps(pairs))
    (folder / "families.pickle").write_bytes(pickle.dumps(read_config(folder / "every_key.toml")))


if __name__ == "__main__":
    write_release(sys.argv[1])
