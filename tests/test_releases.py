"""What a release offered keeps working. The files that each release wrote never change."""

import json
import pickle
import shutil

import pytest
from interface import KINDS, PICKLED, RELEASES
from support import eaqcc, json_lines

from eaqcc.core import analyze, parse
from eaqcc.search import read_config
from eaqcc.storage import Catalog

pytestmark = pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda path: path.name)


@pytest.mark.parametrize("kind", KINDS)
def test_every_name_argument_flag_and_field_is_still_there(release, kind):
    promised = json.loads((release / "interface.json").read_text())[kind]
    assert len(promised) > 100
    assert sorted(set(promised) - set(KINDS[kind]())) == []


def test_every_config_key_is_read(release):
    expected = json.loads((release / "families.json").read_text())
    families = read_config(release / "every_key.toml")
    assert [
        {key: getattr(family, key) for key in keys} for family, keys in zip(families, expected, strict=True)
    ] == expected


def test_pickled_codes_and_records_load(release):
    loaded = pickle.loads((release / "codes.pickle").read_bytes())
    for text, (code, record, checks) in zip(PICKLED, loaded, strict=True):
        assert (code, code.omega, checks) == (parse(text), parse(text).omega, parse(text).checks)
        fresh = analyze(code)
        assert {name: getattr(fresh, name) for name in vars(record)} == vars(record)
        assert record.to_json()["least"] == fresh.to_json()["least"]


def test_an_unfinished_run_resumes(release, tmp_path):
    db = shutil.copy(release / "unfinished.db", tmp_path)
    with Catalog(db) as catalog:
        [before] = catalog.runs()
    assert 0 < before.shards_done < before.shard_count
    flags = [word for key in ("n", "k", "degree", "ebits") for word in (f"--{key}", before.config[key])]
    [after] = json_lines(eaqcc("search", *flags, "--db", db, "--engine", "inline", "--json"))
    assert (after["id"], after["exhaustive"]) == (before.id, True)
    with Catalog(db) as catalog:
        held = [record.id for record in catalog.run_records(before.id)]
    assert held == (release / "finished.txt").read_text().split()
