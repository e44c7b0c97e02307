"""POSIX drops all of a process's locks on a file when the process closes any descriptor of that file.

So whatever is given the name of a catalog that is open must refuse it without opening it.
"""

import subprocess
import sys
from pathlib import Path

import pytest
from catalogs import made_up, start
from support import ROOT

from eaqcc.cli import export_table, write_sinter_csv
from eaqcc.core import InputError
from eaqcc.search import read_config
from eaqcc.storage import Catalog

SECOND_WRITER = """
import sys
from catalogs import made_up
from eaqcc.storage import Catalog
with Catalog(sys.argv[1], write=True) as catalog:
    shard = int(sys.argv[2])
    catalog.commit(catalog.runs()[0].id, {shard: [made_up(shard)]})
"""
# Prints the files on which another process holds a lock.
LOCKED = """
import fcntl, sys
for name in sys.argv[1:]:
    try:
        fcntl.lockf(open(name, "r+b"), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print(name)
"""
MISTAKES = {
    "table": lambda catalog, path: export_table(catalog, path, format="csv"),
    "sinter": lambda _, path: write_sinter_csv([], path),
    "config": lambda _, path: read_config(path),
    "text catalog": lambda _, path: Catalog(link_to(path, "link.jsonl")),
}


def link_to(path, name):
    (link := path.with_name(name)).symlink_to(path)
    return link


def test_no_commit_of_two_writers_is_lost_after_a_refused_export(tmp_path):
    path = tmp_path / "live.db"

    def commit_elsewhere(shard):
        subprocess.run(
            [sys.executable, "-c", SECOND_WRITER, path, str(shard)], cwd=ROOT / "tests", check=True
        )

    with Catalog(path, write=True) as catalog:
        run = catalog.commit(start(catalog, shards=4).id, {0: [made_up(0)]})
        with pytest.raises(InputError, match="part of a catalog"):
            export_table(catalog, path, format="csv")
        commit_elsewhere(1)
        catalog.commit(run.id, {2: [made_up(2)]})
        commit_elsewhere(3)
    with Catalog(path) as catalog:
        assert sorted(record.code for record in catalog.records()) == ["0", "1", "2", "3"]


@pytest.mark.parametrize("mistake", MISTAKES)
@pytest.mark.parametrize("name", ["live.db", "live.db-shm", "live.db-wal", "soft", "hard"])
def test_naming_an_open_catalog_by_mistake_keeps_its_locks(tmp_path, mistake, name):
    files = [str(tmp_path / "live.db"), str(tmp_path / "live.db-shm")]
    with Catalog(files[0], write=True) as catalog:
        start(catalog)
        link_to(Path(files[1]), "soft")
        (tmp_path / "hard").hardlink_to(files[0])
        with pytest.raises(InputError):
            MISTAKES[mistake](catalog, tmp_path / name)
        seen = subprocess.run([sys.executable, "-S", "-c", LOCKED, *files], capture_output=True, text=True)
        assert seen.stdout.splitlines() == files
