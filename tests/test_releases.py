"""What a release offered keeps working. The files that each release wrote never change."""

import json
import pickle
import shutil
from ast import literal_eval
from functools import cache

import pytest
from in_process import eaqcc
from interface import KINDS, PICKLED, RELEASES
from support import json_lines

from eaqcc.core import analyze, parse
from eaqcc.search import read_config
from eaqcc.storage import Catalog

pytestmark = pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda path: path.name)


@cache
def offered(kind):
    return set(KINDS[kind]())


def requires_less(promise, facts):
    """Whether the promise lists required arguments, of which some have since become optional."""
    name, is_list, then = promise.partition(" requires ")
    now = [fact.removeprefix(name + is_list) for fact in facts if is_list and fact.startswith(name + is_list)]
    return any(set(literal_eval(required)) < set(literal_eval(then)) for required in now)


@pytest.mark.parametrize("kind", KINDS)
def test_every_name_argument_flag_and_field_is_still_there(release, kind):
    promised = json.loads((release / "interface.json").read_text())[kind]
    assert len(promised) > 100
    missing = set(promised) - offered(kind)
    assert sorted(fact for fact in missing if not requires_less(fact, offered(kind))) == []


def test_every_config_key_is_read(release):
    expected = json.loads((release / "families.json").read_text())
    families = read_config(release / "every_key.toml")
    for family, values in zip(families, expected, strict=True):
        assert {key: str(getattr(family, key)) for key in values} == {k: str(v) for k, v in values.items()}


def test_pickled_families_load(release):
    loaded, fresh = (
        pickle.loads((release / "families.pickle").read_bytes()),
        read_config(release / "every_key.toml"),
    )
    assert len(loaded) >= 2
    assert [(each, each.label, each.identity()) for each in loaded] == [
        (each, each.label, each.identity()) for each in fresh
    ]


def test_pickled_codes_and_records_load(release):
    loaded = pickle.loads((release / "codes.pickle").read_bytes())
    for text, (code, record, checks) in zip(PICKLED, loaded, strict=True):
        assert (code, code.omega, checks) == (parse(text), parse(text).omega, parse(text).checks)
        fresh = analyze(code)
        assert {name: getattr(fresh, name) for name in vars(record)} == vars(record)
        assert record.to_json()["least"] == fresh.to_json()["least"]


def test_unfinished_runs_resume(release, tmp_path):
    """finished.txt has the codes, and finished_counts.json any counts, with which the release ended them."""
    db = shutil.copy(release / "unfinished.db", tmp_path)
    with Catalog(db) as catalog:
        runs = sorted(catalog.runs(), key=lambda run: run.id)
    assert runs
    for before in runs:
        assert 0 < before.shards_done < before.shard_count
        flags = [
            f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}")
            for key, value in before.config.items()
            if value is not False
        ]
        [after] = json_lines(eaqcc("search", *flags, "--db", db, "--engine", "inline", "--json"))
        assert (after["id"], after["coverage"]) == (
            before.id,
            "explored" if "explore" in before.config else "exhaustive",
        )
    with Catalog(db) as catalog:
        held = [record.id for run in runs for record in catalog.run_records(run.id)]
        counts = {run.id: catalog.counts(run.id).to_json() for run in runs if run.counts_only}
    assert held == (release / "finished.txt").read_text().split()
    if counts:
        assert json.loads(json.dumps(counts)) == json.loads((release / "finished_counts.json").read_text())
