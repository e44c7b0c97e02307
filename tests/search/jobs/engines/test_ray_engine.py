"""Local searches on a real Ray."""

import ipaddress
import json
import re
from pathlib import Path

import pytest
from postgres import PASSWORD
from searching import OFFLINE, SHARDS, contents, is_running, shards_done, undisturbed, works

from eaqcc.core.system.cache_folder import cache_folder
from eaqcc.search.jobs.job import ATTEMPTS_AFTER_ERRORS


def test_two_workers_give_the_inline_catalog_on_loopback_alone(gate):
    log = gate.folder / "calls"
    trace = ["strace", "-f", "--seccomp-bpf", "-qq", "-s0", "-esignal=none", "-o", log]
    trace += ["-etrace=connect,bind,sendto,sendmsg,sendmmsg"]
    if not works(trace):
        pytest.skip("strace is not installed, or may not trace here")
    # Settings for a user's own cluster must not leak into a local search.
    gate.environment |= {
        "HOME": str(gate.folder),
        "RAY_ADDRESS": "127.0.0.1:1",
        "RAY_USAGE_STATS_ENABLED": "1",
    }
    gate.environment |= {"EAQCC_CACHE": str(cache_folder())}
    prefix = [*(OFFLINE if works(OFFLINE) else ()), *trace]
    assert "on 2 Ray workers." in gate.search("--engine", "ray", "--workers", 2, prefix=prefix).finish()
    assert contents(gate.db) == undisturbed()
    assert not (gate.folder / ".ray").exists()

    calls = [line for line in log.read_text().splitlines() if "sa_family=AF_INET" in line]
    assert any("bind(" in call for call in calls)
    assert any("connect(" in call for call in calls)
    for call in calls:
        address = re.search(r'(?:inet_addr\(|inet_pton\(AF_INET6, )"([^"]+)"', call)[1]
        assert ipaddress.ip_address(address.removeprefix("::ffff:")).is_loopback, call


def test_a_killed_worker_is_replaced_and_a_shard_that_keeps_failing_is_reported(gate, postgres):
    """One story, since Ray is slow to start. Its catalog has a password, which must show nowhere."""
    gate.db = postgres.new_database()
    gate.environment["EAQCC_DB"] = gate.db
    gate.set("raise", ["best", 3])
    gate.hold("best", SHARDS - 1)
    search = gate.search("--engine", "ray", "--workers", 2, "--json")
    # While one worker is stuck on the first family's last shard, the other does all of the second family.
    search.until(lambda: shards_done(gate.db) == 2 * SHARDS - 2)
    (victim,) = search.until(gate.held)
    victim.kill()
    search.until(lambda: any(worker.pid != victim.pid for worker in gate.held()))

    relay, *_ = started = search.descendants()
    assert PASSWORD not in str([relay.environ(), relay.cmdline()])
    # This folder is Ray's HOME, with its token. Ray has opened up only its own sub-folder.
    assert Path(relay.environ()["HOME"]).stat().st_mode & 0o777 == 0o700
    logs = [path for path in Path(relay.cwd()).rglob("*") if path.is_file()]
    assert len(logs) > 5
    assert not any(PASSWORD.encode() in path.read_bytes() for path in logs)
    gate.release()

    output = search.finish(1)
    assert not any(map(is_running, started))
    assert f"shard 3, tried {ATTEMPTS_AFTER_ERRORS} times: ZeroDivisionError: a planted fault" in output
    best, census = (json.loads(line) for line in output.splitlines() if line.startswith("{"))
    assert (best["shards_done"], best["exhaustive"], census["finished"]) == (SHARDS - 1, False, True)
    assert [failure["shard"] for failure in best["failures"]] == [3]

    attempts = [(shard, incumbents) for _, keep, shard, incumbents in gate.started() if keep == "best"]
    repeated = [3] * (ATTEMPTS_AFTER_ERRORS - 1) + [SHARDS - 1]
    assert sorted(shard for shard, _ in attempts) == sorted([*range(SHARDS), *repeated])
    assert dict(attempts)[0] == 0 < dict(attempts)[SHARDS - 1]

    output += gate.resume()
    assert contents(gate.db) == undisturbed()
    assert PASSWORD not in output + repr(contents(gate.db))
