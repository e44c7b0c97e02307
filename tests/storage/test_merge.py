import random

import pytest
from catalogs import contents, finish, made_up, random_shards, start

from eaqcc.core import InputError, JobError, PaperResult
from eaqcc.storage import Catalog, Merged
from eaqcc.storage.text_catalog import ATLAS

SHARDS = random_shards(random.Random(5), 8)


def fill(catalog, indices):
    for config in ({"top": 2}, {"max_frame": 65}):
        catalog.commit(start(catalog, shards=8, **config).id, {index: SHARDS[index] for index in indices})
    return catalog


@pytest.fixture
def local(tmp_path):
    with Catalog(tmp_path / "local.db", write=True) as opened:
        yield opened


def test_partial_copies_add_up_to_the_whole_run_either_way(catalog, local, tmp_path):
    with Catalog(tmp_path / "whole.db", write=True) as whole:
        expected = contents(fill(whole, range(8)))
    fill(catalog, range(5))
    fill(local, range(3, 8))
    assert catalog.merge(local).shards == 6
    assert local.merge(catalog).shards == 6
    assert contents(catalog) == contents(local) == expected
    assert [run.exhaustive for run in catalog.runs()] == [True, True]


def test_merging_again_or_into_itself_changes_nothing(catalog, local, location):
    fill(local, range(4))
    assert catalog.merge(local) == Merged(runs=2, shards=8, codes=20)
    with Catalog(location) as itself:
        assert catalog.merge(local) == catalog.merge(itself) == Merged()
    assert contents(catalog) == contents(local)


def test_a_merge_stopped_by_a_contradiction_marks_no_shard(catalog, local):
    records = [made_up(name) for name in range(2100)]
    finish(local, records)
    last = max(records, key=lambda record: record.id)
    finish(catalog, [made_up(last.code, free=9)], sample=1)
    with pytest.raises(JobError, match=f"{last.id} disagree"):
        catalog.merge(local)
    assert catalog.run(local.runs()[0].id).shards_done == 0
    assert catalog.get(last.id).distance == 9


def write_text(source, path):
    with Catalog(path, write=True) as text:
        text.merge(source)
    return path


def test_a_text_catalog_holds_the_same_and_always_in_the_same_bytes(catalog, local, tmp_path):
    odd = made_up("odd", frame=3**90, distance=None, distance_bounds=(3, 5), paper=PaperResult("never", 64))
    finish(fill(local, range(8)), [odd], sample=1, seed=2)
    first = write_text(local, tmp_path / "first.jsonl")
    with Catalog(first) as text:
        assert contents(text) == contents(local)
        catalog.merge(text)
    assert write_text(catalog, tmp_path / "second.jsonl").read_bytes() == first.read_bytes()


def test_a_text_catalog_takes_no_unfinished_run_and_no_search(local, tmp_path):
    finish(local, [made_up("a")])
    path = write_text(local, tmp_path / "text.jsonl")
    before = path.read_bytes(), set(tmp_path.iterdir())
    with pytest.raises(InputError, match="3 of its 8 shards"):
        write_text(fill(local, range(3)), path)
    with Catalog(path, write=True) as text, pytest.raises(InputError, match="a search cannot write"):
        start(text)
    assert (path.read_bytes(), set(tmp_path.iterdir())) == before


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda text: text.replace('"eaqcc_catalog": 4', '"eaqcc_catalog": 5'), "install a newer eaqcc"),
        (lambda text: text.partition("\n")[2], "not an eaqcc catalog"),
        (lambda text: text[:-20], "line 3 cannot be read"),
        (lambda text: text.replace('"degree": 1, "k"', '"degree": 9, "k"'), "line 2 cannot be read"),
        (lambda text: text.replace('"code": "a"', '"code": "b"'), "line 3 cannot be read"),
        (lambda text: text.replace('"state_bits": 2}', '"state_bits": 1}'), "line 3 cannot be read"),
        (lambda text: text[: text.index('{"record"')], "lacks its record"),
    ],
)
def test_a_spoilt_text_catalog_is_refused(local, tmp_path, edit, message):
    finish(local, [made_up("a")])
    path = write_text(local, tmp_path / "text.jsonl")
    path.write_text(edit(path.read_text()))
    with pytest.raises(InputError, match=message):
        Catalog(path)


def test_the_atlas_is_as_the_product_writes_it(tmp_path):
    with Catalog.atlas() as atlas:
        assert write_text(atlas, tmp_path / "again.jsonl").read_text() == ATLAS.read_text()


def test_a_catalog_with_a_rollback_journal_merges_with_itself(tmp_path, monkeypatch):
    monkeypatch.setenv("EAQCC_DB_JOURNAL", "rollback")
    monkeypatch.setenv("EAQCC_DB_PATIENCE", "0")
    with Catalog(tmp_path / "all.db", write=True) as target:
        finish(target, [made_up("only")], top=1)
        with Catalog(tmp_path / "all.db") as source:
            assert target.merge(source) == Merged()
