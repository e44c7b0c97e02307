"""Catalogs that eaqcc 0.1.0 wrote. Every later release must read them, so the files never change."""

import shutil
import sqlite3
import subprocess
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from catalogs import OBEY_FILE_MODES, contents, made_up
from support import EAQCC, ROOT, json_lines

from eaqcc.core.analysis import analyze
from eaqcc.storage import Catalog, Filters
from eaqcc.storage.database import missing_fields

RUNS = [
    ("n=3 k=2 degree≤1 census", "exhaustive", 11),
    ("n=3 k=2 degree≤2", "exhaustive", 2),
    ("n=3 k=2 degree≤2 ebits=1 frame≤3", "exhaustive", 1),
    ("n=3 k=2 degree≤6 ebits=1", "unfinished", 1),
    ("made-up numbers", "sampled", 1),
    ("pauli n=2 generators=2 memory≤1 sample=8 census", "sampled", 8),
]
EXTREME = made_up("made up", degree=15, frame=3**50, distance=None, witness=None, distance_bounds=(3, 9))


@pytest.fixture(params=["sqlite", "postgres"])
def released(request, tmp_path):
    if request.param == "sqlite":
        return shutil.copy(ROOT / "tests/data/catalog_v1.db", tmp_path)
    url = request.getfixturevalue("postgres").new_database()
    import psycopg

    with psycopg.connect(url) as connection:
        connection.execute((ROOT / "tests/data/catalog_v1.sql").read_text(encoding="utf-8"))
    return url


def test_it_is_read_whole_and_can_be_resumed(released):
    with Catalog(released, write=True) as catalog:
        runs, records = catalog.runs(), list(catalog.records())
        assert [(run.label, run.coverage, run.codes) for run in runs] == RUNS
        assert [row.status for row in catalog.best()[:3]] == ["proved", "proved (free)", "proved"]

        records.remove(EXTREME)
        assert len(records) == 22
        for record in records:
            assert record == replace(analyze(record.code), witness=record.witness)

        unfinished = runs[3]
        assert catalog.start_run(unfinished.config, label="", shard_layout=1, shard_count=25) == unfinished
        assert list(catalog.pending_shards(unfinished.id)) == [0, *range(2, 25)]


def schema_version(location):
    with Catalog(location) as catalog:
        return catalog._opened.read(lambda c: c.exec_driver_sql("SELECT * FROM eaqcc_version").scalar())


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """The contents once upgraded, which the test above holds against a fresh analysis."""
    path = shutil.copy(ROOT / "tests/data/catalog_v1.db", tmp_path_factory.mktemp("upgraded"))
    with Catalog(path, write=True) as catalog:
        return contents(catalog)


def test_a_query_upgrades_it_and_a_merge_from_it_does_not(released, upgraded, tmp_path):
    with Catalog(released) as source, Catalog(tmp_path / "new.db", write=True) as target:
        target.merge(source)
        assert contents(target) == upgraded
    assert schema_version(released) == "1"
    with Catalog(released) as catalog:
        assert contents(catalog) == upgraded
    assert schema_version(released) != "1"


def test_an_interrupted_upgrade_keeps_its_work_and_goes_on(released, upgraded, monkeypatch, tmp_path):
    analysed, completed = [], missing_fields.completed

    def until_interrupted(record):
        analysed.append(record.id)
        if len(analysed) == 5:
            raise KeyboardInterrupt
        return completed(record)

    monkeypatch.setattr(missing_fields, "_BATCH", 2)
    monkeypatch.setattr(missing_fields, "completed", until_interrupted)
    with pytest.raises(KeyboardInterrupt):
        Catalog(released, write=True)
    with Catalog(released) as source, Catalog(tmp_path / "new.db", write=True) as target:
        target.merge(source)
        assert contents(target) == upgraded
    with Catalog(released) as catalog:
        assert contents(catalog) == upgraded
    assert [analysed.count(code) for code in analysed[:5]] == [1, 1, 1, 1, 3]


@pytest.mark.parametrize(("file_mode", "folder_mode"), [(0o444, 0o755), (0o644, 0o555)])
def test_a_read_only_file_is_read_whole_and_untouched(upgraded, tmp_path, file_mode, folder_mode):
    path = Path(shutil.copy(ROOT / "tests/data/catalog_v1.db", tmp_path))
    before = path.read_bytes()
    path.chmod(file_mode)
    tmp_path.chmod(folder_mode)
    command = [*OBEY_FILE_MODES, EAQCC, "list", "--json", "--db", path]
    result = subprocess.run(command, capture_output=True, text=True)
    tmp_path.chmod(0o755)
    assert json_lines(result) == [record.to_json() for record in upgraded[1]]
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


@pytest.mark.parametrize("released", ["postgres"], indirect=True)
def test_a_read_only_server_is_read_whole(released, upgraded):
    with Catalog(f"{released}&options=-cdefault_transaction_read_only%3Don") as catalog:
        assert contents(catalog) == upgraded
    assert schema_version(released) == "1"


def test_no_field_is_made_up_for_a_code_that_cannot_be_analysed(tmp_path):
    path = shutil.copy(ROOT / "tests/data/catalog_v1.db", tmp_path)
    spoilt, wrong = analyze("w1W|101").id, analyze("1wW|111").id
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE codes SET code = 'no matrix' WHERE id = ?", [spoilt])
        connection.execute("UPDATE codes SET distance = 4 WHERE id = ?", [wrong])
    with Catalog(path) as catalog:
        assert (catalog.get(spoilt).finite_depth, catalog.get(wrong).logical_multiplicity) == (None, None)
        assert catalog.count() == 23


def test_a_text_catalog_is_read_whole_and_untouched(tmp_path):
    path = Path(shutil.copy(ROOT / "tests/data/catalog_v1.jsonl", tmp_path))
    before = path.read_bytes()
    with Catalog(path) as catalog:
        records = list(catalog.records())
        assert len(records) == 18
        assert records == [replace(analyze(record.code), witness=record.witness) for record in records]
        gf4 = [row for n in (3, 4, 5) for row in catalog.best(Filters(n=n, k=max(2, n - 2)))]
        assert [(row.status, row.optimal) for row in gf4] == [
            ("proved", True),
            *[("proved (free)", False)] * 2,
        ]
        # The release chose a code with 12 lightest logical errors here.
        assert gf4[-1].record.logical_multiplicity == 9
        assert catalog.best(Filters(n=5), by="free_distance")[0].optimal
    assert path.read_bytes() == before


def test_a_merge_into_a_text_catalog_writes_the_new_format(tmp_path):
    path = Path(shutil.copy(ROOT / "tests/data/catalog_v1.jsonl", tmp_path))
    with Catalog(path, write=True) as catalog, Catalog(path) as old:
        catalog.merge(old)
        with Catalog(path) as new:
            assert contents(new) == contents(old)
    assert path.read_text().count('"logical_multiplicity"') == 18
