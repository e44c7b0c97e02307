"""A driver that is killed or told to stop keeps what it finished, and leaves nothing running."""

import os
import signal
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from searching import SHARDS, contents, is_running, shards_done, undisturbed, wait_until


def private_folder(search):
    return Path(search.descendants()[0].cwd())


def test_sigkill_at_several_moments(gate):
    """test_census_of_counts.py kills a driver whose Ray workers are in the middle of shards."""
    gate.hold("best", 5)
    making_the_catalog = gate.search("--engine", "inline")
    making_the_catalog.until(gate.db.exists)
    making_the_catalog.kill()

    starting_ray = gate.search("--engine", "ray", "--workers", 2)
    starting_ray.until(lambda: len(starting_ray.descendants()) > 2)
    folder = private_folder(starting_ray)
    starting_ray.kill()
    wait_until(lambda: not folder.exists())  # The relay looks dead for an instant before it clears up.

    amid_shards = gate.search("--engine", "inline")
    amid_shards.until(lambda: gate.held() and shards_done(gate.db) == 5)
    amid_shards.kill()

    gate.release()
    gate.set("hold-commit", True)
    inside_a_commit = gate.search("--engine", "inline")
    inside_a_commit.until(gate.held)
    before = contents(gate.db)
    inside_a_commit.kill()
    assert contents(gate.db) == before
    assert shards_done(gate.db) == SHARDS + 1

    gate.set("hold-commit", False)
    attempts = len(gate.started())
    gate.search("--engine", "inline").finish()
    assert [shard for _, _, shard, _ in gate.started()[attempts:]] == list(range(1, SHARDS))
    assert contents(gate.db) == undisturbed()


@pytest.mark.parametrize(
    ("engine", "number", "code"),
    [("ray", signal.SIGINT, 130), ("ray", signal.SIGTERM, 143), ("inline", signal.SIGINT, 130)],
)
def test_a_signal_during_shards_that_never_end(gate, engine, number, code):
    gate.hold("all", 4)
    search = gate.search("--engine", engine, "--workers", 1)
    search.until(lambda: gate.held() and shards_done(gate.db) == SHARDS + 4)
    started = search.descendants()
    folder = private_folder(search) if engine == "ray" else None
    os.killpg(search.process.pid, number)  # A terminal signals the whole group.
    if number == signal.SIGTERM:  # Slurm signals every process of the job.
        for process in started:
            with suppress(psutil.NoSuchProcess):
                process.terminate()
    output = search.finish(code)
    assert "run the same command again" in output
    assert "incomplete" in output
    assert not any(map(is_running, started))
    assert not (folder and folder.exists())
    assert shards_done(gate.db) == SHARDS + 4

    gate.resume()
    assert contents(gate.db) == undisturbed()


def test_a_signal_while_the_database_does_not_answer(gate):
    gate.set("grace", 0.2)
    gate.set("hold-commit", True)
    search = gate.search("--engine", "inline")
    search.until(gate.held)
    search.process.terminate()
    search.finish(143)
    assert shards_done(gate.db) == SHARDS + 1


def test_ctrl_c_and_the_time_limit_in_a_search_that_would_take_years(gate):
    gate.set("cut", {"MAX_SHARDS": 1000})
    (gate.folder / "years.toml").write_text("n = 8\nk = 7\ndegree = 6\nebits = 1")
    search = gate.search("--engine", "inline", config="years.toml")
    search.until((gate.folder / "started").exists)
    assert "warning: by a first, rough estimate, " in search.output
    assert "years on one worker. For good codes" in search.output
    search.process.send_signal(signal.SIGINT)
    search.finish(130)
    assert (
        "Time limit reached"
        in gate.search("--time-limit", "1s", "--workers", 1, config="years.toml").finish()
    )
    assert shards_done(gate.db) == 0
