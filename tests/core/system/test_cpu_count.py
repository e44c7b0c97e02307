import os

import pytest

from eaqcc.core.system import cpu_count


@pytest.fixture(autouse=True)
def large_machine(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(128), raising=False)
    monkeypatch.setattr(cpu_count, "_GROUPS", tmp_path)
    monkeypatch.setattr(cpu_count, "_OWN_GROUPS", tmp_path / "own")
    for name in [name for name in os.environ if name.startswith("SLURM_")]:
        monkeypatch.delenv(name)


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, 128),
        ({"CPUS_ON_NODE": 64, "CPUS_PER_TASK": 64, "NTASKS": 1}, 64),
        ({"CPUS_ON_NODE": 32, "NTASKS": 32}, 32),
        ({"CPUS_ON_NODE": 32, "CPUS_PER_TASK": 1, "NTASKS": 32}, 32),
        ({"CPUS_ON_NODE": 32, "CPUS_PER_TASK": 4, "STEP_NUM_TASKS": 8}, 4),
        ({"CPUS_ON_NODE": 32, "STEP_NUM_TASKS": 1}, 32),
        ({"CPUS_ON_NODE": 32, "STEP_NUM_TASKS": 16, "STEP_NUM_NODES": 2}, 4),
    ],
)
def test_a_batch_script_has_the_node_and_a_task_its_share(monkeypatch, variables, expected):
    for name, value in variables.items():
        monkeypatch.setenv(f"SLURM_{name}", str(value))
    assert cpu_count.available_cores() == expected


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": 100000}


@pytest.mark.parametrize(
    ("own", "files", "expected"),
    [
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "max 100000"}, 128),
        ("0::/a/b", {"a/cpu.max": "400000 100000", "a/b/cpu.max": "800000 100000"}, 4),
        ("4:cpu,cpuacct:/docker/1f", version_1("cpu", 150000), 2),
        ("4:cpu,cpuacct:/a/b", version_1("cpu,cpuacct/a/b", 600000) | version_1("cpu,cpuacct", -1), 6),
        ("4:cpuacct,cpu:/a/b", version_1("cpu,cpuacct/a/b", 600000), 6),
        ("4:cpuacct,cpu:/docker/1f", version_1("cpu,cpuacct", 150000), 2),
        ("3:cpuset:/a\n1:cpu:/b", version_1("cpu/a", 100000) | version_1("cpu/b", -1), 128),
        ("nonsense", {"cpu.max": ""}, 128),
    ],
)
def test_the_tightest_quota_above_this_process_binds(tmp_path, own, files, expected):
    for name, content in (files | {"own": own}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    assert cpu_count.available_cores() == expected
