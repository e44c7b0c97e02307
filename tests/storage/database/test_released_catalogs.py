"""Catalogs that the releases wrote. Every later release must read them, so the files never change."""

import shutil
import sqlite3
import subprocess
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from catalogs import OBEY_FILE_MODES, contents, made_up
from support import EAQCC, ROOT, json_lines, read_jsonl

from eaqcc.core.analysis import analyze
from eaqcc.search import simulate
from eaqcc.storage import Catalog, Filters
from eaqcc.storage.database import missing_fields, upgrade
from eaqcc.storage.tables.schema import SCHEMA_VERSION

FIRST, SECOND, THIRD = (ROOT / "tests/data/releases" / commit for commit in ("8026d93", "be9da5a", "3c5167e"))
SCHEMA = {FIRST: "1", SECOND: "2", THIRD: "3"}
RUNS = [
    ("n=3 k=2 degree≤1 census", "exhaustive", 11),
    ("n=3 k=2 degree≤2", "exhaustive", 2),
    ("n=3 k=2 degree≤2 ebits=1 frame≤3", "exhaustive", 1),
    ("n=3 k=2 degree≤6 ebits=1", "unfinished", 1),
    ("made-up numbers", "sampled", 1),
    ("pauli n=2 generators=2 memory≤1 sample=8 census", "sampled", 8),
]
# Its text is no matrix, so an upgrade cannot tell whether it is CSS.
EXTREME = made_up(
    "made up", degree=15, frame=3**50, distance=None, witness=None, distance_bounds=(3, 9), css=None
)


def only(*releases):
    return pytest.mark.parametrize("release", releases, ids=lambda path: path.name, indirect=True)


@pytest.fixture(scope="module", params=SCHEMA, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture(params=["sqlite", "postgres"])
def released(request, release, tmp_path):
    """The location of a copy of the release's catalog."""
    if request.param != "postgres":
        return shutil.copy(release / f"catalog.{'db' if request.param == 'sqlite' else 'jsonl'}", tmp_path)
    url = request.getfixturevalue("postgres").new_database()
    import psycopg

    with psycopg.connect(url) as connection:
        connection.execute((release / "catalog.sql").read_text(encoding="utf-8"))
    return url


def same_fields(now, then):
    """Today's JSON, less the fields that were added since `then` was printed."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: same_fields(now[key], then[key]) for key in then}
    if isinstance(now, list | tuple) and isinstance(then, list):
        return [same_fields(*pair) for pair in zip(now, then, strict=True)]
    return now


def assert_as_analysed(records):
    for record in records:
        fresh = analyze(record.code, max_frame=record.paper.max_frame)
        assert record == replace(fresh, witness=record.witness)


@only(SECOND, THIRD)
@pytest.mark.parametrize("released", ["sqlite", "postgres", "text"], indirect=True)
def test_a_release_gets_the_answers_that_it_gave(release, released):
    """answers.jsonl holds what that release read from its own catalog."""
    lines = read_jsonl(release / "answers.jsonl")
    kinds = ("run", "record", "rate", "counts", "best")
    then = {kind: [line[kind] for line in lines if kind in line] for kind in kinds}
    assert all(then.values())
    with Catalog(released) as catalog:
        records = {record.id: record for record in catalog.records()}
        assert_as_analysed(records.values())
        now = {
            "run": [run.to_json() for run in catalog.runs()],
            "record": [records.pop(record["id"]).to_json() for record in then["record"]],
            "rate": [rate.to_json() for rate in catalog.error_rates()],
            "counts": [catalog.counts(run.id).to_json() for run in catalog.runs() if run.counts_only],
        }
        for query in then.pop("best"):
            rows = catalog.best(Filters(**query["filters"]), by=query["by"])
            found, expected = {row.record.id: row.to_json() for row in rows}, query["rows"]
            assert [same_fields(found.pop(row["id"]), row) for row in expected] == expected
            assert not found
    assert not records
    for kind in then:
        assert same_fields(now[kind], then[kind]) == then[kind]


@only(SECOND)
def test_a_simulation_goes_on_as_in_the_second_release(released):
    """That release took seed 0 to 3,000 shots with this result. Seed 1 has a thousand more."""
    [rate] = simulate("w1W|101", released, noise=0.05, frames=4, max_shots=3000, engine="inline")
    assert (rate.shots, rate.errors, rate.seeds) == (4000, 233, (0, 1))


@only(THIRD)
def test_simulations_of_every_kind_go_on_as_in_the_third_release(release, released):
    """simulations.jsonl has the counts to which that release took the points of its own catalog."""
    lines = read_jsonl(release / "simulations.jsonl")
    assert len(lines) == 6
    for line in lines:
        [rate] = simulate(catalog=released, engine="inline", **line.pop("arguments"))
        assert {name: getattr(rate, name) for name in line} == line
    with Catalog(released) as catalog:
        assert len(catalog.error_rates()) == 8


@only(FIRST)
def test_the_first_release_is_read_whole_and_can_be_resumed(released):
    with Catalog(released, write=True) as catalog:
        runs, records = catalog.runs(), list(catalog.records())
        assert [(run.label, run.coverage, run.codes) for run in runs] == RUNS
        statuses = [row.status for row in catalog.best(Filters(k=2))[:3]]
        assert statuses == ["proved (linear)", "proved (linear, free)", "proved (linear)"]

        records.remove(EXTREME)
        assert len(records) == 22
        assert_as_analysed(records)

        unfinished = runs[3]
        assert catalog.start_run(unfinished.config, label="", shard_layout=1, shard_count=25) == unfinished
        assert list(catalog.pending_shards(unfinished.id)) == [0, *range(2, 25)]


def schema_version(location):
    with Catalog(location) as catalog:
        return catalog._opened.read(lambda c: c.exec_driver_sql("SELECT * FROM eaqcc_version").scalar())


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """The contents once upgraded, which the tests above hold against a fresh analysis."""
    path = shutil.copy(release / "catalog.db", tmp_path_factory.mktemp("upgraded"))
    with Catalog(path, write=True) as catalog:
        return contents(catalog)


def test_a_query_upgrades_it_and_a_merge_from_it_does_not(release, released, upgraded, tmp_path):
    with Catalog(released) as source, Catalog(tmp_path / "new.db", write=True) as target:
        target.merge(source)
        assert contents(target) == upgraded
    assert schema_version(released) == SCHEMA[release]
    with Catalog(released) as catalog:
        assert contents(catalog) == upgraded
    assert schema_version(released) == str(SCHEMA_VERSION)


@only(FIRST, SECOND)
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
def test_a_read_only_file_is_read_whole_and_untouched(release, upgraded, tmp_path, file_mode, folder_mode):
    path = Path(shutil.copy(release / "catalog.db", tmp_path))
    before = path.read_bytes()
    path.chmod(file_mode)
    tmp_path.chmod(folder_mode)
    command = [*OBEY_FILE_MODES, EAQCC, "list", "--json", "--db", path]
    result = subprocess.run(command, capture_output=True, text=True)
    tmp_path.chmod(0o755)
    assert json_lines(result) == [record.to_json() for record in upgraded[1]]
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


@pytest.mark.parametrize("released", ["postgres"], indirect=True)
def test_a_read_only_server_is_read_whole(release, released, upgraded):
    with Catalog(f"{released}&options=-cdefault_transaction_read_only%3Don") as catalog:
        assert contents(catalog) == upgraded
    assert schema_version(released) == SCHEMA[release]


@only(FIRST)
def test_an_upgrade_that_the_second_release_left_unfinished_is_completed(released, upgraded):
    def until_interrupted(connection):
        upgrade._migrate(connection, "catalog", goal="2")
        assert not missing_fields.is_complete(connection)

    with Catalog(released) as catalog:
        catalog._opened.write(until_interrupted)
    with Catalog(released) as catalog:
        assert contents(catalog) == upgraded


@only(SECOND)
def test_the_upgrade_finds_the_css_codes_whose_rows_are_not_binary(released):
    # The first three are w, 1 + wD and W + wD times a binary row.
    css = {"www|0ww": True, "110|Ww1|w0w": True, "WW0|1wW|w0w": True, "111|1wW": False, "wW0|111": False}
    css |= {"110|1w1|101": False, "111|011": True}

    def rewrite(connection):
        ids = connection.exec_driver_sql("SELECT id FROM codes WHERE shape_id LIKE '3 2 %%'").scalars().all()
        for code_id, text in zip(ids[: len(css)], css, strict=True):
            connection.exec_driver_sql(f"UPDATE codes SET code = '{text}' WHERE id = '{code_id}'")

    with Catalog(released) as catalog:
        catalog._opened.write(rewrite)
        assert {record.code: record.css for record in catalog.records()}.items() >= css.items()


def test_no_field_is_made_up_for_a_code_that_cannot_be_analysed(tmp_path):
    path = shutil.copy(FIRST / "catalog.db", tmp_path)
    spoilt, wrong = analyze("w1W|101").id, analyze("1wW|111").id
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE codes SET code = 'no matrix' WHERE id = ?", [spoilt])
        connection.execute("UPDATE codes SET distance = 4 WHERE id = ?", [wrong])
    with Catalog(path) as catalog:
        assert (catalog.get(spoilt).finite_depth, catalog.get(wrong).logical_multiplicity) == (None, None)
        assert (catalog.get(spoilt).css, catalog.count()) == (None, 23)


def test_a_text_catalog_of_the_first_release_is_read_whole_and_untouched(tmp_path):
    path = Path(shutil.copy(FIRST / "catalog.jsonl", tmp_path))
    before = path.read_bytes()
    with Catalog(path) as catalog:
        records = list(catalog.records())
        assert len(records) == 18
        assert_as_analysed(records)
        gf4 = [row for n in (3, 4, 5) for row in catalog.best(Filters(n=n, k=max(2, n - 2)))]
        assert [(row.status, row.optimal) for row in gf4] == [
            ("proved (linear)", True),
            *[("proved (linear, free)", False)] * 2,
        ]
        # The release chose a code with 12 lightest logical errors here.
        assert gf4[-1].record.logical_multiplicity == 9
        assert catalog.best(Filters(n=5), by="free_distance")[0].optimal
    assert path.read_bytes() == before


def test_a_merge_into_a_text_catalog_writes_the_new_format(release, tmp_path):
    path = Path(shutil.copy(release / "catalog.jsonl", tmp_path))
    with Catalog(path, write=True) as catalog, Catalog(path) as old:
        catalog.merge(old)
        with Catalog(path) as new:
            assert (contents(new), new.tallies()) == (contents(old), old.tallies())
        written = [line["record"] for line in read_jsonl(path) if "record" in line]
        assert written == [record.to_json() for record in old.records()]
