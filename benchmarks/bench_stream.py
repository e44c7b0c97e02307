"""Whether the stream's rate is that of long windows, and what one of its counted frames costs.

Every rate is printed with the half-width of its 95% interval, and comes from shots of its own. Nearly every
long window fails at a high rate, so there the reference is how much less often a window of 3L frames
succeeds than one of L. Times are CPU times of `simulate`, with the kernels loaded.
"""

import math
import tempfile
import time

from eaqcc.search import simulate

LONG = 2000
# A code, its degree, whether it has ancillas, a low and a high p, and the errors to wait for.
CASES = [
    ("w1W|101", 1, False, 0.007, 0.1, 4000),
    ("111|1wW", 1, True, 0.008, 0.1, 4000),
    ("W1w1; 1Ww0|1110|Ww10", 2, True, 0.07, 0.2, 4000),
    ("1ww|wwW|0WW|111", 3, False, 0.03, 0.1, 4000),
    ("w1W|wW1|1W0|1wW|111", 4, True, 0.03, 0.1, 2000),
    ("1w|1W|w0|1W|1w|11", 5, False, 0.12, 0.2, 2000),
    ("1W|W1|0W|ww|ww|1W|11", 6, False, 0.13, 0.2, 1000),
    ("W1w|0WW|Ww1|WwW|w11|00w|01w|111", 7, True, 0.065, 0.11, 500),
    ("wW1|ww0|1w1|010|WWw|wW0|000|01w|111", 8, False, 0.07, 0.11, 250),
]


def measure(code, p, errors, **options):
    """The rate, and the seconds for each frame that counts."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        limits = {"max_errors": errors, "max_megabytes": 6000, "engine": "inline"}
        [rate] = simulate(code, f"{folder}/bench.db", noise=p, **limits, **options)
        return rate, (time.process_time() - start) / (rate.counted * (rate.frames or 1))


def with_error(rate):
    return rate.per_frame, (rate.interval[1] - rate.interval[0]) / 2


def from_two_windows(code, p, errors, frames):
    """The rate at which the further frames of the longer window fail, which the two ends do not affect."""
    short, long = (measure(code, p, 3 * errors, frames=length)[0] for length in (frames, 3 * frames))
    survival = (1 - long.errors / long.shots) / (1 - short.errors / short.shots)
    variance = sum(each.errors / (each.shots - each.errors) / each.shots for each in (short, long))
    per_frame = survival ** (1 / (2 * frames))
    return 1 - per_frame, 1.96 * math.sqrt(variance) * per_frame / (2 * frames)


def compare(code, p, errors, is_low):
    stream, cost = measure(code, p, errors)
    margin = dict(stream.settings)["margin"]
    found = {
        "stream": with_error(stream),
        "twice the margin": with_error(measure(code, p, errors, margin=2 * margin)[0]),
    }
    remark = f"{stream.discards / stream.shots:.0%} discarded"
    if is_low:
        window, window_cost = measure(code, p, errors, frames=LONG)
        found[f"{LONG} frames"] = with_error(window)
        remark += f", {cost * 1e9:,.0f} ns a frame: {cost / window_cost:.2f} times the window's"
    else:
        found["two windows"] = from_two_windows(code, p, errors, margin)
    rates = ", ".join(f"{name} {rate:.3g} ± {error / rate:.1%}" for name, (rate, error) in found.items())
    print(f"  p = {p}: {rates}; {remark}", flush=True)


if __name__ == "__main__":
    measure("w1W|101", 0.1, 1)
    for code, degree, has_ancillas, low, high, errors in CASES:
        print(f"{code}, degree {degree}, {'with' if has_ancillas else 'no'} ancillas")
        compare(code, low, errors, is_low=True)
        compare(code, high, errors, is_low=False)
