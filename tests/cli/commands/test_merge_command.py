"""`eaqcc merge` of several catalogs at once, and what it leaves when it fails."""

import itertools
import random
import resource
import subprocess
from pathlib import Path

import pytest
from catalogs import contents, finish, made_up, random_shards, start
from in_process import run
from support import EAQCC

from eaqcc.storage import Catalog

SHARDS = random_shards(random.Random(5), 8)


@pytest.fixture(autouse=True)
def copies_of_one_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, indices in {"part.db": range(3), "rest.db": range(3, 8), "whole.db": range(8)}.items():
        with Catalog(name, write=True) as catalog:
            catalog.commit(start(catalog, shards=8, top=2).id, {index: SHARDS[index] for index in indices})


def read(name):
    with Catalog(name) as catalog:
        return contents(catalog)


def files():
    return sorted(file.name for file in Path().iterdir())


@pytest.mark.parametrize("suffix", [".jsonl", ".db"])
def test_copies_that_together_finish_a_run_merge_in_any_order(suffix):
    before, targets = files(), []
    for number, pair in enumerate(itertools.permutations(before, 2)):
        targets.append(f"{number}{suffix}")
        run("merge", *pair, "--db", targets[-1])
        assert read(targets[-1]) == read("whole.db")
    assert files() == targets + before
    assert suffix == ".db" or len({Path(name).read_bytes() for name in targets}) == 1


@pytest.mark.parametrize("target", ["all.jsonl", "all.db"])
def test_a_merge_that_fails_at_its_last_source_leaves_no_file(target):
    with Catalog("odd.db", write=True) as catalog:
        finish(catalog, [made_up("a", free=3)], sample=1)
    with Catalog("odder.db", write=True) as catalog:
        finish(catalog, [made_up("a", free=9)], sample=2)
    before = files()
    failed = run("merge", "whole.db", "odd.db", "odder.db", "--db", target, status=1)
    assert ("disagree" in failed.err, failed.out, files()) == (True, "", before)


def test_a_run_that_stays_unfinished_leaves_no_text_file():
    with Catalog("other.db", write=True) as catalog:
        finish(catalog, [made_up("a")], degree=2)
    before = files()
    assert "3 of its 8 shards" in run("merge", "other.db", "part.db", "--db", "all.jsonl", status=2).err
    assert files() == before


def test_a_merge_that_runs_out_of_room_leaves_no_file():
    before = files()
    failed = subprocess.run(
        [EAQCC, "merge", "whole.db", "--db", "all.db"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)),
        capture_output=True,
        text=True,
    )
    assert (failed.returncode, "write all.db" in failed.stderr, files()) == (1, True, before)


def test_a_catalog_that_another_process_makes_meanwhile_is_added_to(monkeypatch):
    link = Path.hardlink_to

    def come_second(path, draft):
        with Catalog(path, write=True) as other:
            finish(other, [made_up("first")], degree=2)
        link(path, draft)

    monkeypatch.setattr(Path, "hardlink_to", come_second)
    run("merge", "whole.db", "--db", "all.db")
    assert [each.finished for each, *_ in read("all.db")[0]] == [True, True]
