import os
import platform
import re
import subprocess
import sys

import brute_decoding as brute
import numpy as np
import pytest

from eaqcc.core import Decoder, Noise, parse
from eaqcc.core.decoding import window
from eaqcc.core.decoding.kernels import lanes


def repetition(n):
    """Its one codeword of each letter spans a whole frame, so metrics drift as far apart as they may."""
    return "; ".join("0" * i + "11" + "0" * (n - i - 2) for i in range(n - 1))


@pytest.mark.parametrize(
    ("text", "frames", "noise", "metric"),
    [
        ("1ww|wwW|0WW|111", 12, Noise(0.1), np.int8),
        ("111|1wW", 300, Noise(0.1), np.int8),
        (repetition(31), 2, Noise(0.1), np.int8),
        (repetition(32), 2, Noise(0.1), np.int16),
        (repetition(34), 2, Noise(0.1), np.int16),
        ("w1w|1ww|111", 15, Noise(0.1, 10), np.int16),
        ("111|1wW", 100, Noise(0.1, (1, 0, 3)), np.int32),
        ("w1w|1ww|111", 15, Noise(0.1, (1, 2, 5)), np.int64),
        (repetition(9), 2, Noise(0.1, (1, 2, 5)), np.int64),
    ],
    ids=lambda value: str(value)[:20],
)
def test_metrics_of_every_width_find_the_cost_that_unbounded_integers_do(text, frames, noise, metric):
    code = parse(text)
    decoder = Decoder(code, frames, noise)
    assert decoder._viterbi.costs.dtype == metric
    i, z, x, y = map(int, decoder._viterbi.costs)
    costs, rng = [i, x, y, z], np.random.default_rng(frames)
    errors = np.concatenate([brute.random_errors(rng, 2, frames, code.n, p) for p in (0, 0.05, 0.3, 0.75, 1)])
    syndromes = brute.syndromes(code, errors)
    corrections = decoder.decode(syndromes)
    assert (brute.syndromes(code, corrections) == syndromes).all()
    found = [sum(costs[letter] for letter in correction.flat) for correction in corrections]
    assert found == brute.least_costs(code, frames, costs, syndromes)

    # Long runs of erasures, and of qubits that arrive, pull the metrics furthest apart.
    erased = (rng.random((len(errors), frames * code.n)) < 0.1).cumsum(axis=1).reshape(errors.shape) % 2
    corrections = decoder.decode(syndromes, erased)
    assert (brute.syndromes(code, corrections) == syndromes).all()
    found = np.where(erased, 0, np.array(costs, object)[corrections]).sum(axis=(1, 2))
    assert found.tolist() == brute.least_costs(code, frames, costs, syndromes, erased)


def test_the_workspace_has_the_kernels_lanes():
    assert window.LANES == lanes.LANES


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it reads x86 assembly")
def test_the_machine_code_takes_minima_of_32_bytes_at_once(tmp_path):
    """Cached code cannot be inspected, so the kernel is compiled afresh, for AVX2."""
    program = """
from eaqcc.core import Decoder
from eaqcc.core.decoding.kernels.viterbi import decode
Decoder("111|1wW", 3).decode("10000000")
print(*decode.inspect_asm().values())
"""
    target = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "", "EAQCC_CACHE": str(tmp_path)}
    assembly = subprocess.check_output([sys.executable, "-c", program], env=os.environ | target, text=True)
    for instruction in ("vpaddb", "vpminsb", "vpmovmskb"):
        assert re.search(rf"{instruction}\s.*%ymm", assembly), instruction
