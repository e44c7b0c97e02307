"""Whether the stream's margin is long enough: its rate against a long window's, on many small codes.

    python benchmarks/bench_margin.py [CODES]

Half the codes are degenerate ones of the atlas, and half are random. Each is measured under depolarizing
noise, and under noise that favours one letter 200 to 1, or less for a code that would then hardly ever
fail. The noise is lowered until the rate is below a random target from 5·10⁻⁴ to 5·10⁻³. The window has
1.5/rate frames, so that its ends matter little and about one in five gets through. The two rates have a
standard error of about 2% each. A window understates the rate if error events are nearly as long as it is, so
one that is over 10% below the stream is made four times as long.
"""

import statistics
import sys
import tempfile
from random import Random

from eaqcc.core import InputError, Noise, parse
from eaqcc.core.decoding.stream import least_margin
from eaqcc.search import simulate
from eaqcc.storage import Catalog, Filters

ERRORS, TOLERANCE = 3000, 0.1
RATIOS = 200, 50, 20, 8
LONG_EVENTS = [
    ("YIIII; ZYIII; ZIYII; ZIIYI; ZIIIY; ZZZZZ|IZZZZ", Noise(0.15, (1, 10, 1))),
    ("ZIIII; XZIII; XIZII; XIIZI; XIIIZ; XXXXX|IXXXX", Noise(0.2, 100)),
]


def measure(code, noise, **options):
    with tempfile.TemporaryDirectory() as folder:
        [rate] = simulate(code, f"{folder}/bench.db", noise=noise, engine="inline", **options)
    return rate


def random_code(rng):
    def frame(n, density):
        return "".join(rng.choice("XYZ") if rng.random() < density else "I" for _ in range(n))

    while True:
        n, density = rng.randint(2, 5), rng.choice([0.4, 0.75])
        memories = [rng.choice([0, 0, 1, 1, 2]) for _ in range(rng.randint(max(1, n - 2), 2 * n - 2))]
        try:
            code = parse("; ".join("|".join(frame(n, density) for _ in range(m + 1)) for m in memories))
        except InputError:
            continue
        if code.rate and 1 <= code.state_bits <= 4:
            return code


def noise_for(code, biases, target):
    """The highest noise on a ladder at which the rate is below the target, under a bias that can reach it."""
    for bias in biases:
        p = 0.6
        while measure(code, Noise(p, bias), frames=100, max_shots=400).errors > 400 * 100 * target:
            p = float(f"{0.8 * p:.3g}")
        if p < 0.6:
            break
    return Noise(p, bias)


def compare(code, noise):
    """The stream's rate, and its ratio to a long window's."""
    stream = measure(code, noise, max_errors=ERRORS, max_shots=10**9)
    window = measure(code, noise, frames=min(20_000, round(1.5 / stream.per_frame)), max_errors=ERRORS)
    margins = least_margin(parse(str(code))), dict(stream.settings)["margin"]
    if stream.per_frame > (1 + TOLERANCE) * window.per_frame:
        print(
            f"{code} is at {stream.per_frame / window.per_frame:.3f} of a window of {window.frames} frames."
        )
        window = measure(code, noise, frames=4 * window.frames, max_shots=10 * ERRORS)
    ratio = stream.per_frame / window.per_frame
    if margins[0] < margins[1] or not stream.settled or abs(ratio - 1) > TOLERANCE:
        print(f"{code} at p = {noise.p}, {noise.kind}: margin {margins[0]} → {margins[1]},", end=" ")
        print(f"{stream.per_frame:.2e}, {ratio:.3f} of the window's, settled {stream.settled}", flush=True)
    return stream.settled, margins[0] < margins[1], ratio


if __name__ == "__main__":
    rng, count = Random(29), int(sys.argv[1]) if sys.argv[1:] else 200
    with Catalog.atlas() as atlas:
        small = [each for each in atlas.records(Filters(max_states=16)) if each.state_bits and each.distance]
    degenerate = [parse(each.code) for each in small if each.distance > each.free_distance]
    for case in LONG_EVENTS:
        compare(*case)
    results = []
    for code in [*rng.sample(degenerate, count // 2), *(random_code(rng) for _ in range(count // 2))]:
        letters = rng.sample(range(3), 3)
        biased = [[ratio if i == letter else 1 for i in range(3)] for ratio in RATIOS for letter in letters]
        for biases in [0.5], biased:
            results.append(compare(code, noise_for(code, biases, 5 * 10 ** rng.uniform(-4, -3))))
    ratios = [ratio for settled, _, ratio in results if settled]
    longer = sum(is_longer for _, is_longer, _ in results)
    print(
        f"{len(ratios)} of {len(results)} points are settled, and {longer} have more than the least margin."
    )
    print(f"Settled rates are {min(ratios):.3f} to {max(ratios):.3f} of the window's,", end=" ")
    print(f"{statistics.mean(ratios):.3f} ± {statistics.stdev(ratios):.3f}.")
    sys.exit(max(abs(ratio - 1) for ratio in ratios) > TOLERANCE or len(ratios) < 0.95 * len(results))
