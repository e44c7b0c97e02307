"""configs/cluster.sbatch, with stand-ins for Slurm, eaqcc and, in all tests but one, Ray."""

import os
import shutil
import socket
import subprocess
from pathlib import Path

import psutil
import pytest
from postgres import require
from searching import OFFLINE, wait_until, works
from support import EAQCC, ROOT

from eaqcc.search.jobs.engines.ray_loopback import loopback_environment
from eaqcc.search.jobs.engines.ray_process import end_session

RECIPE = ROOT / "configs/cluster.sbatch"
FIND_SCRATCH = "scratch=$(grep -om1 '/tmp/eaqcc-[[:alnum:]]*' calls)"
STAND_INS = {
    "hostname": '[[ $1 == --ip-address ]] && echo "${NAMED-127.0.1.1}" || echo "${INTERFACES-}"',
    "ray": 'eval "${HEAD:-echo Ray runtime started.}"; exec sleep 600',
    # It plays one other node, whose addresses are only ever written to the file of calls.
    "srun": "while [[ $1 == --* ]]; do shift; done; [[ $1 == bash ]] || exit\n"
    'eval "${NODE_SETUP-}"\n'
    'HEAD=: NAMED=${NODE_NAMED-} INTERFACES=${NODE_INTERFACES-} exec "$@"',
    "eaqcc": 'until grep -q "^ray.*--address" calls; do sleep 0.02; done; eval "${SEARCH:-exit 0}"',
}


class Job:
    def __init__(self, folder):
        self.folder = folder
        for name, body in STAND_INS.items():
            (folder / name).write_text(f"#!/bin/bash\necho {name} $$ $* >>calls\n{body}\n")
            (folder / name).chmod(0o755)
        # A port that is bound and not listening stays ours, and refuses connections.
        self.socket = socket.socket()
        self.socket.bind(("127.0.0.1", 0))
        self.port = self.socket.getsockname()[1]

    def submit(self, prefix=(), **settings):
        environment = {
            "PATH": f"{self.folder}:{os.defpath}",
            "HOME": str(self.folder),
            "EAQCC_RAY_PORT": str(self.port),
            "SLURM_JOB_NUM_NODES": "4",
            "SLURM_CPUS_PER_TASK": "16",
            "SLURMD_NODENAME": "node1",
        }
        command = [*prefix, "bash", RECIPE, "search", "a config.toml"]
        self.process = subprocess.Popen(
            command,
            cwd=self.folder,
            env=environment | settings,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        return self

    def calls(self, program):
        lines = [line.split(" ", 2) for line in (self.folder / "calls").read_text().splitlines()]
        return [arguments for name, _, arguments in lines if name == program]

    def finish(self, status):
        """However it ends, it leaves no process and no folder."""
        errors = self.process.communicate(timeout=60)[1]
        assert self.process.returncode == status, errors
        for line in (self.folder / "calls").read_text().splitlines():
            assert not psutil.pid_exists(int(line.split()[1]))
        for call in self.calls("ray")[:1]:
            assert not Path(call.partition("--temp-dir=")[2].split()[0]).parent.exists()
        return errors


@pytest.fixture
def job(tmp_path):
    made = Job(tmp_path)
    with made.socket:
        yield made


def test_shellcheck_finds_nothing():
    program = require(shutil.which("shellcheck"), "shellcheck", "shellcheck")
    checked = subprocess.run([program, RECIPE], capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout


@pytest.mark.parametrize("flag", ["--no-kill", "--exclusive", "--mem=0", "--signal=B:TERM@60"])
def test_the_job_outlives_a_node_has_its_nodes_to_itself_and_is_warned_of_its_limit(flag):
    """sbatch reads no directive past the first command."""
    assert f"\n#SBATCH {flag}\n" in RECIPE.read_text().partition("\nset ")[0]


@pytest.mark.parametrize("status", [0, 2])
def test_the_command_runs_on_all_nodes_and_gives_its_status(job, status):
    job.submit(SEARCH=f"exit {status}").finish(status)
    assert job.calls("eaqcc") == [f"search a config.toml --address 127.0.0.1:{job.port}"]
    assert f"--port={job.port} --num-cpus=14" in job.calls("ray")[0]
    nodes, clean_up = job.calls("srun")
    assert "--nodes=3 --ntasks=3 --cpus-per-task=16 --exclude=node1 --no-kill" in nodes
    assert job.calls("ray")[1].endswith(f"--address=127.0.0.1:{job.port} --num-cpus=16")
    assert all(call.startswith("start --node-ip-address=127.0.0.1 --block") for call in job.calls("ray"))
    assert "rm -rf /tmp/eaqcc-" in clean_up


@pytest.mark.parametrize(
    ("named", "interfaces"), [("2001:db8::7 192.0.2.7", "192.0.2.1"), ("127.0.1.1", "192.0.2.7 192.0.2.1")]
)
def test_each_node_gives_ray_an_address_that_the_others_can_reach(job, named, interfaces):
    job.submit(NODE_NAMED=named, NODE_INTERFACES=interfaces).finish(0)
    assert "--node-ip-address=192.0.2.7 " in job.calls("ray")[1]


def test_the_head_has_the_settings_that_stop_its_outside_calls_and_still_finds_the_users_files(job):
    (job.folder / ".ray").mkdir()
    (job.folder / ".ray/auth_token").write_text("a token\n")
    look = "cat ~/ray_bootstrap_config.yaml ~/.ray/auth_token; realpath ~/.cache; env | grep ^RAY_ | sort"
    job.submit(HEAD=f"({look}) >seen; echo Ray runtime started.").finish(0)
    assert (job.folder / "seen").read_text().splitlines() == [
        *("{}", "a token", str(job.folder / ".cache"), "RAY_AUTH_MODE=token"),
        *("RAY_USAGE_STATS_ENABLED=0", "RAY_USAGE_STATS_REPORT_URL=disabled"),
    ]
    assert (job.folder / ".ray/auth_token").exists()
    assert not (job.folder / "ray_bootstrap_config.yaml").exists()


def test_a_real_head_leaves_its_home_folder_private(job):
    (job.folder / "ray").write_text(
        f'#!/bin/bash\necho ray $$ $* >>calls\nexec "{Path(EAQCC).with_name("ray")}" "$@"\n'
    )
    (job.folder / "eaqcc").write_text(
        f'#!/bin/bash\n{FIND_SCRATCH}; stat -c %a "$scratch" "$scratch/ray" >modes\n'
    )
    (job.folder / ".ray").mkdir()
    (job.folder / ".ray/auth_token").write_text(os.urandom(32).hex())
    loopback = {
        name: value for name, value in loopback_environment(job.folder).items() if name.startswith("RAY_")
    }
    prefix = OFFLINE if works(OFFLINE) else ()
    loopback["PATH"] = f"{job.folder}:{os.environ['PATH']}"
    job.submit(prefix, SLURM_JOB_NUM_NODES="1", SLURM_CPUS_PER_TASK="1", **loopback)
    try:
        job.finish(0)
    finally:
        end_session(job.process.pid)
    assert (job.folder / "modes").read_text().split() == ["700", "777"]


def test_each_other_node_makes_the_private_folder_before_ray_does(job):
    """The folder is first removed, since a node has a /tmp of its own."""
    look = f'{FIND_SCRATCH}; stat -c %a "$scratch" >modes'
    job.submit(NODE_SETUP=f'{FIND_SCRATCH}; rm -r "$scratch"', SEARCH=look).finish(0)
    assert (job.folder / "modes").read_text() == "700\n"


def test_a_taken_port_stops_the_job(job):
    job.socket.listen()
    assert f"port {job.port} on 127.0.0.1 is taken" in job.submit().finish(1)
    assert not job.calls("ray") + job.calls("eaqcc")


@pytest.mark.parametrize(("head", "seconds"), [("echo no room; exit 1", "600"), ("echo no room", "1")])
def test_a_head_that_fails_or_hangs_stops_the_job(job, head, seconds):
    errors = job.submit(HEAD=head, EAQCC_RAY_PATIENCE=seconds).finish(1)
    assert "no room\nerror: Ray's head did not start" in errors
    assert not job.calls("eaqcc")


def test_a_cancelled_job_lets_the_driver_finish_while_ray_is_up(job):
    save = 'sleep 0.2; kill -0 $(awk "/^ray/ {print \\$2}" calls) && touch saved; exit'
    job.submit(SEARCH=f"trap '{save}' TERM; touch searching; while :; do sleep 0.05; done")
    wait_until((job.folder / "searching").exists)
    job.process.terminate()
    job.finish(143)
    assert (job.folder / "saved").exists()
