"""The turbo decoder as a whole command: its rates and speed beside turbo.c, and its growth with the message.

    python benchmarks/bench_turbo.py

Each line of tests/data/turbo.jsonl is simulated with ten times its words, or with its own number if a word is
slow. The baseline decodes fewer words, and the speeds are compared word for word in CPU seconds.
"""

import json
import math
import re
import subprocess
import tempfile
from pathlib import Path

from whole_command import measure

HERE = Path(__file__).parent
LINES = [json.loads(line) for line in (HERE.parent / "tests/data/turbo.jsonl").read_text().splitlines()]


def ours(line, words, information=None):
    """The command's line of JSON, its CPU seconds and its megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        flags = [f"--{key}={line[key]}" for key in ("noise", "erasure")]
        flags += f"--information={information or line['information']}", f"--max-shots={words}"
        flags += "--engine=inline", f"--db={folder}/bench.db", "--json"
        _, seconds, megabytes = measure(["turbo", line["outer"], line["inner"], *flags], f"{folder}/out")
        return json.loads(Path(f"{folder}/out").read_text()), seconds, megabytes


def baseline(program, line, words):
    """The CPU seconds for one word."""
    outer, inner = (" ".join(re.findall(r"\d+", line[key])) for key in ("outer", "inner"))
    frames = line["information"] // int(outer.split()[1])
    numbers = map(str, (frames, line["noise"], line["erasure"], words, line["iterations"], 1))
    printed = subprocess.check_output([program, outer, inner, *numbers]).split()
    return float(printed[-1]) / int(printed[0])


def compare(line, programs):
    is_small = line["inner"].startswith("seed(m=2, k=1")
    found, seconds, _ = ours(
        line, words := line["shots"] * (10 if is_small else 3 if line["errors"] < 400 else 1)
    )
    pooled = (found["errors"] + line["errors"]) / (words + line["shots"])
    error = math.sqrt(pooled * (1 - pooled) * (1 / words + 1 / line["shots"]))
    excess = (found["errors"] / words - line["errors"] / line["shots"]) / (error or 1)
    ratios = [baseline(each, line, 48 if is_small else 16) * words / seconds for each in programs]
    print(
        f"({line['rate']}, {line['entanglement']}) at p = {line['noise']}, erasure {line['erasure']}: "
        f"{found['errors']}/{words} against {line['errors']}/{line['shots']}, {excess:+.1f} standard errors; "
        f"{seconds:.1f} s, {ratios[0]:.0f} times as fast as one lane and {ratios[1]:.1f} times as fast as 16",
        flush=True,
    )


if __name__ == "__main__":
    ours(LINES[0], 1)
    with tempfile.TemporaryDirectory() as built:
        for lanes in 1, 16:
            options = "-O2", "-march=native", f"-DLANES={lanes}", "-o", f"{built}/{lanes}"
            subprocess.run(["gcc", *options, HERE / "turbo.c", "-lm"], check=True)
        for line in LINES:
            compare(line, [f"{built}/1", f"{built}/16"])
    for information in 1200, 12_000, 120_000:
        _, seconds, megabytes = ours(LINES[1] | {"noise": 0.19}, 15_360_000 // information, information)
        print(f"15,360,000 qubits in messages of {information:,}: {seconds:.1f} s, {megabytes:.0f} MB")
