"""Catalogs that eaqcc 0.1.0 wrote. Every later release must read them, so the files never change."""

import shutil
from dataclasses import replace

import pytest
from catalogs import made_up
from support import ROOT

from eaqcc.core.analysis import analyze
from eaqcc.storage import Catalog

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
