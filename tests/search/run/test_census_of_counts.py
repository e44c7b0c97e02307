"""A census of counts on real processes, against an undisturbed one that stores its codes."""

import shutil

from in_process import run
from searching import SHARDS, numbers_of_the_study, shards_done

from eaqcc.search import read_config, search, study
from eaqcc.storage import Catalog

FAMILIES = """
[[family]]
alphabet = "pauli"
n = 2
generators = 2
memory = 1

[[family]]
n = 4
k = 2
degree = 1

[[family]]
n = 3
k = 2
degree = 2
"""


def numbers(db):
    with Catalog(db) as catalog:
        return list(map(numbers_of_the_study, study(catalog)))


def test_after_kills_and_a_merge_the_study_is_the_same(gate, tmp_path):
    config = tmp_path / "families.toml"
    config.write_text(FAMILIES)
    search(read_config(config, keep="all"), tmp_path / "all.db", engine="inline")

    gate.hold("counts", 5)
    amid_shards = gate.search("--keep", "counts", "--engine", "ray", "--workers", 2, config=config)
    amid_shards.until(lambda: len(gate.held()) == 2 and shards_done(gate.db) == 5)
    amid_shards.kill()
    run("merge", gate.db, "--db", tmp_path / "early.db")
    assert [found["coverage"] for found in numbers(tmp_path / "early.db")] == ["unfinished"]

    gate.release()
    gate.set("hold-commit", True)
    inside_a_commit = gate.search("--keep", "counts", "--engine", "inline", config=config)
    inside_a_commit.until(gate.held)
    inside_a_commit.kill()
    assert numbers(gate.db) == numbers(tmp_path / "early.db")

    output = gate.resume("--keep", "counts", config=config)
    assert "1,098 counted" in output and "eaqcc study" in output
    assert shards_done(gate.db) == 3 * SHARDS
    shutil.copy(tmp_path / "early.db", tmp_path / "merged.db")
    run("merge", gate.db, tmp_path / "early.db", "--db", tmp_path / "merged.db")
    run("merge", tmp_path / "early.db", "--db", gate.db)
    assert numbers(gate.db) == numbers(tmp_path / "merged.db") == numbers(tmp_path / "all.db")
