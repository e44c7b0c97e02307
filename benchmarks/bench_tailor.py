"""What `eaqcc tailor` gains on a link, and how fast its score is.

    python benchmarks/bench_tailor.py [LINE ...]

Each line of tests/data/links.jsonl has a link, a size, and the rates of a reference code and of the code by
distance. Three links with erasures and two with depolarizing noise follow those. The whole command runs at
its default effort on one core. Its winner is then measured on windows of 600 frames, as the references were,
from a seed of its own. Where the file has no rate for the code by distance, that code is measured likewise.
"""

import json
import math
import sys
import tempfile
import time
from pathlib import Path
from subprocess import DEVNULL, check_output

import numpy as np
import psutil
from whole_command import EAQCC

from eaqcc.core import Link, Noise, parse
from eaqcc.search.tailoring.scoring import Scorer, letter_weights

ERRORS = 400
LINES = [
    json.loads(line)
    for line in (Path(__file__).parents[1] / "tests/data/links.jsonl").read_text().splitlines()
]
LINES += [
    {"n": n, "rate": rate, "ebits": ebits, "max_states": states, "noise": p, "bias": bias, "erasure": erasure}
    for n, rate, ebits, states, p, bias, erasure in [
        (3, "2/3", 1, 16, 0, 0.5, 0.1),
        (3, "1/3", 0, 16, 0.02, 30, 0.1),
        (4, "1/2", 1, 16, 0.02, 100, 0.15),
        (3, "2/3", 1, 16, 0.03, 0.5, 0),
        (4, "1/2", 0, 64, 0.02, 0.5, 0),
    ]
]


def run(*words):
    printed = check_output([EAQCC, *map(str, words), "--engine=inline", "--json"], stderr=DEVNULL, text=True)
    return list(map(json.loads, printed.splitlines()))


def compare(line):
    link = [
        f"--{key.replace('_', '-')}={line.get(key, 0)}" for key in ("noise", "bias", "erasure", "ebit_noise")
    ]
    size = [f"--{key.replace('_', '-')}={line[key]}" for key in ("n", "ebits", "max_states")]
    size.append(f"--min-rate={line['rate']}")
    with tempfile.TemporaryDirectory() as folder:
        db, before = f"--db={folder}/bench.db", sum(psutil.Process().cpu_times()[2:4])
        finalists = run("tailor", "--atlas", *size, *link, db)
        seconds = sum(psutil.Process().cpu_times()[2:4]) - before

        def on_windows(finalist):
            frames = 600 // finalist["frames_per_shot"] * finalist["frames_per_shot"]
            [rate] = run(
                "simulate", finalist["id"], *link, db, "--frames", frames, "--max-errors", ERRORS, "--seed", 1
            )
            return rate["per_frame"]

        [by_distance] = [each for each in finalists if each["by_distance"]]
        ours, its = on_windows(finalists[0]), line.get("its_per_frame") or on_windows(by_distance)
    against = f", {ours / line['per_frame']:.2f} of the reference's" if "per_frame" in line else ""
    gates = ", with gates for Bob" * bool(finalists[0]["bob_gates"])
    print(*size, *link)
    print(f"  {finalists[0]['code']}{gates} in {seconds:.0f} s: {ours:.2e}{against};", end=" ")
    print(f"{by_distance['id'][:8]} by distance fails {its / ours:.1f} times as often", flush=True)


def plain_score(code, link):
    """The score of a code with no ancillas, by NumPy on the trellis of its partial syndromes."""
    rows, memory = len(code.rows), max(max(row).bit_length() for row in code.rows)
    [weights], states = letter_weights([link]), np.arange(1 << rows * memory)

    def column(j):
        return sum(
            (row[j] >> t & 1) << (memory - 1 - t) * rows + i
            for i, row in enumerate(code.rows)
            for t in range(memory)
        )

    flips = [(0, z := column(code.n + j), x := column(j), z ^ x) for j in range(code.n)]
    sums, estimates = (states == 0) * 1.0, [math.inf]
    while len(estimates) < 3 * memory or abs(estimates[-1] - estimates[-2]) > 1e-6 * estimates[-1]:
        for qubit in flips:
            sums = sum(weight * sums[states ^ flip] for weight, flip in zip(weights, qubit, strict=True))
        estimates.append(math.log(sums[0]))
        sums = np.r_[sums[:: 1 << rows], np.zeros(len(states) - (len(states) >> rows))] / sums[0]
    return estimates[-1]


def per_second(work):
    start, count = time.process_time(), 0
    while time.process_time() < start + 0.5:
        result, count = work(), count + 1
    return count / (time.process_time() - start), result


def time_scores():
    for line in LINES[0], LINES[3]:
        code, link = parse(line["code"]), Link(Noise(line["noise"], line["bias"]))
        (scorer := Scorer(code, [link])).score()
        (fast, ours), (slow, plain) = per_second(scorer.score), per_second(lambda: plain_score(code, link))  # noqa: B023
        assert math.isclose(ours, plain, rel_tol=1e-4)
        print(f"{2**code.state_bits} states: {fast:,.0f} scores a second, and {slow:,.0f} with NumPy")


if __name__ == "__main__":
    time_scores()
    for number in map(int, sys.argv[1:]) if sys.argv[1:] else range(len(LINES)):
        compare(LINES[number])
