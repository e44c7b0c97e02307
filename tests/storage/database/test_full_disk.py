"""A query has nothing to store, so it works on a full disk."""

import resource
import shutil
import subprocess
import sys

import pytest
from support import EAQCC, ROOT, eaqcc_process, json_lines

KILLED_WRITER = """
import os, sys
from catalogs import finish, made_up
from eaqcc.storage import Catalog
from eaqcc.storage.database import checkpoints
checkpoints._SECONDS_BEHIND = 600
catalog = Catalog(sys.argv[1], write=True)
finish(catalog, [made_up("only in the log")])
os._exit(0)
"""
# Copies the catalog to a small disk that only this command sees, and uses up the disk's blocks or its inodes.
ON_A_FULL_DISK = """
mount -t tmpfs -o size=2m,nr_inodes=8 tmpfs disk && cp eaqcc.db* disk && cd disk || exit
eval "$0" 2>/dev/null
exec "$@"
"""
NO_BLOCKS, NO_INODES = "cat /dev/zero >filler", "touch 1 2 3 4 5 6 7 8"


def list_on_a_full_disk(folder, filling):
    (folder / "disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*private, "true"], capture_output=True).returncode:
        pytest.skip("no private mount may be made here")
    command = [*private, "sh", "-c", ON_A_FULL_DISK, filling, EAQCC, "list", "--json", "--db", "eaqcc.db"]
    return json_lines(subprocess.run(command, cwd=folder, capture_output=True, text=True))


def leave_a_log(folder):
    subprocess.run([sys.executable, "-c", KILLED_WRITER, folder / "eaqcc.db"], cwd=ROOT / "tests", check=True)
    (folder / "eaqcc.db-shm").unlink()


def test_the_commits_in_a_killed_searchs_log_are_read(tmp_path):
    leave_a_log(tmp_path)
    assert [code["code"] for code in list_on_a_full_disk(tmp_path, NO_BLOCKS)] == ["only in the log"]


@pytest.mark.parametrize("filling", [NO_BLOCKS, NO_INODES])
def test_a_closed_catalog_is_read(tmp_path, filling):
    shutil.copy(ROOT / "tests/data/releases/3c5167e/catalog.db", tmp_path / "eaqcc.db")
    found = list_on_a_full_disk(tmp_path, filling)
    assert found == json_lines(eaqcc_process("list", "--json", cwd=tmp_path)) != []


@pytest.mark.parametrize("room", [0, 40_000])
def test_an_older_catalog_is_read_without_room_to_upgrade_it(tmp_path, room):
    for name in ("full.db", "roomy.db"):
        shutil.copy(ROOT / "tests/data/releases/be9da5a/catalog.db", tmp_path / name)
    expected = json_lines(eaqcc_process("list", "--json", "--db", tmp_path / "roomy.db"))
    listed = subprocess.run(
        [EAQCC, "list", "--json", "--db", tmp_path / "full.db"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
        text=True,
    )
    assert json_lines(listed) == expected != []
