"""An experiment that the source does not know is simulated, stopped, resumed, merged and plotted."""

import numpy as np
import pytest

from eaqcc.cli import write_rate_plot
from eaqcc.core import Noise
from eaqcc.search.jobs.options import RunOptions
from eaqcc.search.simulation.experiment import Experiment
from eaqcc.search.simulation.simulate import run_experiments
from eaqcc.search.simulation.simulation_job import ShotLimits
from eaqcc.storage import Catalog
from eaqcc.storage.tally import Series


class MajorityVote(Experiment):
    """Three copies of a bit, which suffer X errors alone."""

    qubits = 3

    def block_seconds(self):
        return 1e-3

    def measure(self, errors):
        return errors[:, 1:] ^ errors[:, :1]

    def decode(self, measured):
        first = measured.all(axis=1, keepdims=True).astype(np.uint8)
        return np.c_[first, measured ^ first]

    def judge(self, errors, corrections):
        return (errors != corrections).any(axis=1, keepdims=True), False


def vote(catalog, shots, *, seed=0, time_limit=None):
    fields = {"code": "ZZI; IZZ", "frames": 1, "seed": seed, "layout": 1, "settings": (("decoder", "vote"),)}
    experiments = [MajorityVote(Series(noise=Noise(p, (1, 0, 0)), **fields)) for p in (0.1, 0.2)]
    options = RunOptions(engine="inline", time_limit=time_limit)
    return run_experiments(experiments, ShotLimits(shots), catalog, options)


def counts(rates):
    return [(rate.shots, rate.errors) for rate in rates]


def test_a_toy_experiment_is_simulated_stopped_resumed_merged_and_plotted(tmp_path):
    vote(tmp_path / "resumed.db", 1)
    stopped, ending = vote(tmp_path / "resumed.db", 10**12, time_limit=1)
    assert ending.stopped == "time limit"
    assert [rate.shots > 1 and not rate.finished for rate in stopped] == [True, True]

    shots = max(rate.shots for rate in stopped) + 50_000
    resumed, _ = vote(tmp_path / "resumed.db", shots)
    assert counts(resumed) == counts(vote(tmp_path / "whole.db", shots)[0])

    reseeded, _ = vote(tmp_path / "other.db", 50_000, seed=1)
    with Catalog(tmp_path / "resumed.db", write=True) as catalog:
        for name in ("whole.db", "other.db"):
            with Catalog(tmp_path / name) as source:
                catalog.merge(source)
        merged = catalog.error_rates()
    assert counts(merged) == [tuple(row) for row in np.add(counts(resumed), counts(reseeded))]
    exact = [3 * p**2 - 2 * p**3 for p in (0.1, 0.2)]
    assert [rate.per_frame for rate in merged] == pytest.approx(exact, rel=0.08)

    write_rate_plot(merged, tmp_path / "rates.svg")
    assert "ZZI; IZZ" in (tmp_path / "rates.svg").read_text()
