"""The search for block codes against a table, and the time of a block code's distance by each method.

    python benchmarks/bench_blocks.py [TABLE.csv] [--seconds 150]

The table has the columns of `best --blocks --against`, and is build/block_table.csv if that is present. It is
other people's data and is not shipped. Without one, the search is scored by its mean distance alone.

The search starts from an empty catalog, on one core. Each line is a whole command that adds a round, and the
CPU seconds add up over the commands.

The distances are those of the atlas's codes and, at N = 32, of one round's, in CPU time for a warm call. Any
disagreement ends the run.
"""

import argparse
import importlib.util
import multiprocessing
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import fmean, geometric_mean

import numpy as np
from whole_command import measure

from eaqcc.core import distances
from eaqcc.core.algebra.bit_vectors import gram_schmidt
from eaqcc.core.block import block_rows, tail_biting_code
from eaqcc.core.code import read_frames
from eaqcc.core.distance.block_distance import as_words, block_distance, block_workspace
from eaqcc.core.distance.kernels import block_search
from eaqcc.core.jit import lean_kernel
from eaqcc.core.kernels.dual_spaces import ERRORS, SIZE, set_checks
from eaqcc.core.kernels.words import signed
from eaqcc.search.blocks.climbs import round_findings
from eaqcc.storage import BestBlock, Catalog, Filters
from eaqcc.storage.ranking.blocks import best_blocks

LONGEST = 24
TABLE = Path(__file__).parent.parent / "build/block_table.csv"
SIZES = [
    (n, n * k // 12, n * c // 12) for n in (16, 24, 32) for k, c in [(2, 1), (2, 8), (5, 4), (7, 3), (8, 2)]
]
Timing = tuple[int | None, float]
meet = block_search._meet


def standing(rows: list[BestBlock]) -> str:
    """The mean distance of the rows, and how they compare with the table."""
    text = f"{len(rows)} cells, mean distance {fmean(row.distance for row in rows):.3f}"
    if listed := [(row, row.table) for row in rows if row.table and row.table.listed]:
        above = sum(row.distance > entry.lower for row, entry in listed)
        below = sum(row.distance < entry.lower for row, entry in listed)
        text += f", above the table in {above} and below it in {below}"
        for row, entry in listed:
            if row.distance > (entry.upper or row.n) or entry.lower > row.distance_limit:
                raise SystemExit(f"{row.block} with the limit {row.distance_limit} contradicts {entry}")
    return text


def search_against_time(table: Path | None, seconds: float) -> None:
    with Catalog.atlas() as atlas:
        print(f"The atlas: {standing(atlas.best_blocks(against=table))}")
    with tempfile.TemporaryDirectory() as folder:
        search = ["search", "--blocks", "--engine", "inline", "--db"]
        measure([*search, f"{folder}/warm.db", "--n", "2", "--explore", "1"])
        spent, rounds = 0.0, 0
        while spent + spent / (rounds or 1) < seconds:
            rounds += 1
            spent += measure([*search, f"{folder}/a.db", "--n", f"1..{LONGEST}", "--explore", str(rounds)])[1]
            with Catalog(f"{folder}/a.db") as catalog:
                print(
                    f"Round {rounds}, {spent:.0f} s: {standing(catalog.best_blocks(against=table))}",
                    flush=True,
                )


def timed(call: Callable[[], int | None]) -> Timing:
    """A call's result and its least time. A slow call is made only once."""
    times: list[float] = []
    while len(times) < 10 and sum(times) < 0.3:
        start = time.process_time()
        result = call()
        times.append(time.process_time() - start)
    return result, min(times)


def both_methods(rows: list[int], best: BestBlock) -> Timing:
    work = block_workspace()
    low, high, _ = block_distance(rows, best.n, work)
    return timed(lambda: block_distance(rows, best.n, work)[1] if low == high else None)


def information_sets(rows: list[int], best: BestBlock) -> Timing:
    """The kernel is compiled with look-ups so dear that it meets in the middle only past its budget."""
    block_search.LOOKUP_COST = 10**4
    return both_methods(rows, best)


@lean_kernel
def meet_below(checks, qubits, high, spaces, work):
    set_checks(spaces, qubits, checks)
    is_exact, least, _ = meet(spaces, qubits, high, signed(0), work)
    return least if is_exact else 0


def meeting(rows: list[int], best: BestBlock) -> Timing:
    """This method is told the distance, and only shows that no logical error is lighter."""
    work, spaces = block_workspace(), np.zeros((2, SIZE + 1), np.int64)
    return timed(lambda: meet_below(as_words(rows), best.n, best.distance, spaces, work) or None)


def trellis(rows: list[int], best: BestBlock) -> Timing:
    text = tail_biting_code(rows, best.n, 1)
    return timed(lambda: distances(read_frames(text)).distance)


def qldpc(rows: list[int], best: BestBlock) -> Timing:
    """The peer is given the logical operators and the stabilizers, on Alice's qubits."""
    from qldpc.codes.distance import get_distance_quantum

    spaces = np.zeros((2, SIZE + 1), np.int64)
    meet_below(as_words(rows), best.n, 1, spaces, block_workspace())
    columns = [*range(1, 2 * best.n, 2), *range(0, 2 * best.n, 2)]
    logical, stabilizers = (
        np.array([[word >> bit & 1 for bit in columns] for word in words], int).reshape(-1, 2 * best.n)
        for words in gram_schmidt(spaces[ERRORS, : spaces[ERRORS, SIZE]].view(np.uint64).tolist())
    )
    return timed(lambda: get_distance_quantum(logical, stabilizers))


def time_method(
    method: Callable[[list[int], BestBlock], Timing], codes: list[BestBlock]
) -> list[float | None]:
    """The method's seconds on each code, or None where it gives only bounds."""
    work = [(block_rows(read_frames(best.code), best.frames, tail_biting=True), best) for best in codes]
    method(*work[0])  # This compiles it.
    seconds = []
    for rows, best in work:
        distance, spent = method(rows, best)
        if distance not in (None, best.distance):
            raise ValueError(f"{method.__name__} gives {best.block} the distance {distance}")
        seconds.append(spent if distance else None)
    return seconds


def distance_times() -> None:
    with Catalog.atlas() as atlas:
        rows = [*atlas.best_blocks(), *best_blocks(round_findings(32, "0 0", ()), Filters())]
    print(f"One round fills {sum(row.n == 32 for row in rows)} of the 528 cells at N = 32.")
    codes = [row for row in rows if (row.n, row.k, row.ebits) in SIZES]
    methods = [both_methods, information_sets, meeting, trellis]
    if importlib.util.find_spec("qldpc"):
        methods.append(qldpc)
    else:
        print("qLDPC is skipped: `pip install qldpc` adds it.")
    # Each method has a process of its own, since a kernel's constants are fixed when it is compiled.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        columns = [pool.apply(time_method, (method, codes)) for method in methods]
    print(f"{'Milliseconds':20}", *(f"{method.__name__:>17}" for method in methods))
    for best, *line in zip(codes, *columns, strict=True):
        print(
            f"{best.block!s:20}",
            *(f"{each * 1e3:17.3f}" if each else f"{'bounds only':>17}" for each in line),
        )
    ratios = (
        [each / own for each, own in zip(column, columns[0], strict=True) if each] for column in columns
    )
    print(f"{'Geometric mean ratio':20}", *(f"{geometric_mean(each):17.1f}" for each in ratios))


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("table", nargs="?", type=Path, default=TABLE if TABLE.exists() else None)
    parser.add_argument("--seconds", type=float, default=150, help="The most CPU time for the search.")
    arguments = parser.parse_args()
    distance_times()
    search_against_time(arguments.table, arguments.seconds)
