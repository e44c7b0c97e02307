"""Free distance with multiplicity against IT++ and komm, on good binary codes of degree 6 to 13.

Every figure is CPU time for one call on a code object that is already built, the best of 15 batches.
The ratios are for `weight_spectrum(code, 1, binary=True)`, which does the peers' job. It is called from
Python and builds its trellis each time. IT++ is told the free distance beforehand, and komm counts no
multiplicity. Any disagreement ends the run.

`distances` also finds the rank of Ω, the true distance, its multiplicity and a witness. A code remembers that
rank, so each call gets a new copy of the code.
"""

import importlib.util
import random
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from eaqcc.core import Code
from eaqcc.core.distance.distances import Distances, distances, weight_spectrum

# One good code for each rate and degree, in octal with the lowest bit for D^0. Most are from the tables of
# Lin and Costello, of McEliece, and of Abreu, Rosenthal and Schaller.
CODES = """
    117 155; 247 375; 561 753; 1167 1545; 2473 3217; 4325 6747; 10627 16765; 27251 37363;
    117 127 155; 225 331 367; 575 623 727; 1117 1365 1633; 2325 2731 3747; 4767 5723 6265;
    2371 13725 14733; 21645 35661 37133;
    135 135 147 163; 257 311 337 355; 463 535 733 745; 1173 1325 1467 1751; 2327 2353 2671 3175;
    4767 5723 6265 7455; 11145 12477 15537 16727; 21113 23175 35527 35537
""".split(";")  # noqa: SIM905
# eaqcc and IT++ take turns, so that a slow spell of the machine does not fall on one alone.
TURNS = 3


def seconds_per_call(call: Callable[[], object]) -> float:
    batches: list[float] = []
    while len(batches) < 15 and sum(batches) < 1:
        start, calls, more = time.process_time(), 0, 1
        while (spent := time.process_time() - start) < 0.004 or not calls:
            for _ in range(more):
                call()
            calls, more = calls + more, 2 * more
        batches.append(spent / calls)
    return min(batches)


def first_distances(code: Code) -> Distances:
    return distances(Code(code.rows, code.gf4_rows))


def build_itpp(folder: Path) -> Path | None:
    driver = folder / "itpp_distance"
    command = ["g++", "-O2", str(Path(__file__).with_name("itpp_distance.cpp")), "-litpp", "-o", str(driver)]
    if shutil.which("g++") and subprocess.run(command, capture_output=True, check=False).returncode == 0:
        return driver
    print("IT++ is skipped: its driver needs g++ and libitpp-dev.")
    return None


def time_itpp(driver: Path, generators: list[int], distance: int, multiplicity: int) -> dict[str, float]:
    length = max(generators).bit_length()
    highest_first = [int(f"{generator:0{length}b}"[::-1], 2) for generator in generators]
    output = subprocess.check_output([driver, *map(str, [distance, length, *highest_first])], text=True)
    times = {}
    for method, found, seconds in map(str.split, output.splitlines()):
        if int(found) != multiplicity:
            raise SystemExit(f"IT++ {method} counts {found} words of {generators}, and eaqcc {multiplicity}")
        times[f"IT++ {method}"] = float(seconds)
    return times


def time_komm(generators: list[int], distance: int) -> float:
    import komm

    # komm remembers the answer, so each call needs a code of its own.
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.5:
        code = komm.LowRateConvolutionalCode(generators)
        start = time.process_time()
        found = code.free_distance()
        times.append(time.process_time() - start)
        if found != distance:
            raise SystemExit(f"komm finds distance {found} for {generators}, and eaqcc {distance}")
    return min(times)


def compare_with_peers(driver: Path | None) -> None:
    has_komm = importlib.util.find_spec("komm") is not None
    if not has_komm:
        print("komm is skipped: it is not installed.")
    ratios: dict[str, list[float]] = {}
    for text in CODES:
        generators = [int(octal, 8) for octal in text.split()]
        code = Code.from_gf4_rows(
            [tuple(part for entry in generators for part in (entry, 0))], generator=True
        )
        ((distance, multiplicity),) = weight_spectrum(code, 1, binary=True)
        turns = [
            {"eaqcc": seconds_per_call(partial(weight_spectrum, code, 1, binary=True))}
            | (time_itpp(driver, generators, distance, multiplicity) if driver else {})
            for _ in range(TURNS)
        ]
        best = {name: min(turn[name] for turn in turns) for name in turns[0]}
        own = best.pop("eaqcc")
        others = {"distances": seconds_per_call(partial(first_distances, code))} | best
        if has_komm:
            others["komm"] = time_komm(generators, distance)
        if not ratios:
            print(
                "Microseconds a call\nrate degree  d  eaqcc"
                + "".join(f"{name:>{len(name) + 4}}" for name in others)
            )
        cells = "".join(f"{seconds * 1e6:{len(name) + 4}.1f}" for name, seconds in others.items())
        print(f" 1/{code.n} {code.degree:6} {distance:2} {own * 1e6:6.1f}{cells}", flush=True)
        for name, seconds in others.items():
            ratios.setdefault(name, []).append(seconds / own)
    for name, values in ratios.items():
        print(
            f"{name} takes {geometric_mean(values):.2f} times as long "
            f"(geometric mean; from {min(values):.2f} to {max(values):.2f})"
        )


def time_gf4_codes() -> None:
    print("\nRandom GF(4) codes, mean of 20\n n checks degree  µs a code")
    rng = random.Random(1)
    for n, checks, memory in [(3, 1, 3), (4, 2, 1), (2, 1, 10), (3, 1, 10), (8, 1, 10), (3, 2, 5), (8, 2, 5)]:
        matrices = [
            [tuple(rng.getrandbits(memory + 1) for _ in range(2 * n)) for _ in range(checks)]
            for _ in range(20)
        ]
        codes = list(map(Code.from_gf4_rows, matrices))
        seconds = seconds_per_call(partial(lambda codes: list(map(first_distances, codes)), codes)) / len(
            codes
        )
        print(f"{n:2} {checks:6} {checks * memory:6} {seconds * 1e6:10.0f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare_with_peers(build_itpp(Path(scratch)))
    time_gf4_codes()
