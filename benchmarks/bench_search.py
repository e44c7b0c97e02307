"""The search on one core: against a plain C search, by each ranking, and with each pruning rule off.

The baseline is best.c. Times are CPU seconds, with the kernels already compiled. eaqcc is timed as a whole
command, and also without its start-up. Both include its tables, its best codes' full analysis and a new
SQLite catalog; the baseline finds one best code by free distance, of exactly the given row degrees. eaqcc
takes so little time that the median of three processes is shown.
"""

import gc
import multiprocessing
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import fields
from fractions import Fraction
from pathlib import Path

import psutil
from whole_command import measure

from eaqcc.search import Family, search
from eaqcc.search.family import space_of, wanted_of
from eaqcc.search.run.run_shard import warm_up
from eaqcc.search.run.sharding import candidate_count, index_ranges
from eaqcc.search.selection.selection import Selection
from eaqcc.search.spaces.gf4.kind import LINEAR
from eaqcc.search.walk.column_space import forget_spaces
from eaqcc.search.walk.range_search import PruningRules, search_ranges
from eaqcc.storage import Catalog

# n, k, degree, ebits.
AGAINST_BASELINE = [
    *[(3, 2, 4, 1), (3, 2, 6, 0), (5, 4, 3, 1), (3, 1, 3, 2)],
    *[(2, 1, 5, 1), (4, 3, 4, 0), (4, 2, 2, 2), (5, 3, 2, 1)],
]
# With ancillas and one, two and three check rows, then with generator rows, and then with no ancillas.
FOR_RANKINGS = [
    *[(3, 2, 7, 0), (5, 4, 4, 0), (4, 2, 4, 1), (5, 3, 3, 1), (6, 4, 3, 0), (8, 6, 2, 1)],
    *[(6, 3, 2, 1), (7, 4, 1, 1), (8, 5, 1, 0), (5, 2, 3, 2), (3, 2, 5, 1), (5, 3, 2, 2)],
]
FOR_FINITE_DEPTH = [(3, 2, 7), (4, 3, 5), (5, 4, 4)]
FOR_RULES = [(2, 1, 6, 1), (3, 2, 4, 1), (3, 2, 5, 0), (6, 5, 3, 1), (3, 1, 4, 2), (4, 2, 3, 1), (5, 3, 2, 2)]


def family_of(n, k, degree, ebits, **keys):
    return Family(n=n, k=k, degree=degree, ebits=ebits, **keys)


def run_eaqcc(shape):
    """Runs in a process of its own, so that no cache is warm from another family."""
    with tempfile.TemporaryDirectory() as folder:
        search(Family(n=2, k=1, degree=1), f"{folder}/start-up.db", engine="inline")
        gc.collect()  # Otherwise a collection of all that the imports left can fall inside the timing.
        start = time.process_time()
        search(family_of(*shape), f"{folder}/bench.db", engine="inline")
        seconds = time.process_time() - start
        with Catalog(f"{folder}/bench.db") as catalog:
            return seconds, min((-r.free_distance, r.multiplicity) for r in catalog.records())


def run_command(shape):
    flags = [f"--{key}={value}" for key, value in zip(("n", "k", "degree", "ebits"), shape, strict=True)]
    with tempfile.TemporaryDirectory() as folder:
        _, seconds, _ = measure(["search", *flags, "--engine=inline", f"--db={folder}/bench.db"])
    return seconds


def run_baseline(program, n, k, degree, ebits):
    profiles = [[degree]] if n - k == 1 else [[degree - low, low] for low in range(degree // 2 + 1)]
    start, answers = psutil.Process().cpu_times().children_user, []
    for profile in profiles:
        words = subprocess.check_output([program, *map(str, [n, ebits, *profile])], text=True).split()
        answers += [(-int(words[0]), int(words[1]))] if words != ["none"] else []
    return psutil.Process().cpu_times().children_user - start, min(answers)


def against_baseline(source):
    print("n k degree ebits   d  mult.  baseline s  command s  ratio  no start-up s  ratio")
    fresh = {"mp_context": multiprocessing.get_context("spawn"), "max_tasks_per_child": 1}
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, **fresh) as pool:
        subprocess.run(["gcc", "-O2", "-march=native", source, "-o", f"{folder}/best"], check=True)
        for shape in AGAINST_BASELINE:
            own, answer = sorted(pool.map(run_eaqcc, [shape] * 3))[1]
            theirs, expected = run_baseline(f"{folder}/best", *shape)
            if answer != expected:
                raise SystemExit(f"{shape}: eaqcc finds {answer}, and the baseline {expected}")
            whole = sorted(run_command(shape) for _ in range(3))[1]
            row = "{} {} {:6} {:5} {:3} {:6} {:11.1f} {:10.2f} {:6.1f} {:14.3f} {:6.0f}"
            figures = theirs, whole, theirs / whole, own, theirs / own
            print(row.format(*shape, -answer[0], answer[1], *figures), flush=True)


def time_search(family, rules):
    forget_spaces()
    selection, start = Selection(wanted_of(family)), time.process_time()
    search_ranges(
        LINEAR, space_of(family).dimensions, index_ranges(family, Fraction(0), Fraction(1)), selection, rules
    )
    return time.process_time() - start, set(selection.standings())


def each_ranking():
    print("\nn k degree ebits  by free distance, s  by distance, s  ratio")
    for shape in FOR_RANKINGS:
        free, by_free = time_search(family_of(*shape, rank="free_distance"), PruningRules())
        both, by_both = time_search(family_of(*shape), PruningRules())
        if not {code.key for code in by_free} <= {code.key for code in by_both}:
            raise SystemExit(f"{shape}: the search by distance loses a code of the top by free distance")
        print("{} {} {:6} {:5} {:20.2f} {:15.2f} {:6.2f}".format(*shape, free, both, both / free), flush=True)
    print("\nn k degree  no ebits, s  one ebit at finite depth, s  ratio")
    for shape in FOR_FINITE_DEPTH:
        plain, _ = time_search(family_of(*shape, 0), PruningRules())
        finite, _ = time_search(family_of(*shape, 1, finite_depth=True), PruningRules())
        print(
            "{} {} {:6} {:12.2f} {:28.2f} {:6.2f}".format(*shape, plain, finite, finite / plain), flush=True
        )


def each_rule():
    names = [field.name for field in fields(PruningRules)]
    print("\nHow many times as long without each rule\nn k degree ebits  matrices/s  " + "  ".join(names))
    for shape in FOR_RULES:
        family = family_of(*shape)
        time_search(family, PruningRules())
        seconds, expected = time_search(family, PruningRules())
        cells = []
        for name in names:
            slower, found = time_search(family, PruningRules(**{name: False}))
            if found != expected:
                raise SystemExit(f"{shape}: the result changes without the rule {name}")
            cells.append(f"{slower / seconds:{len(name)}.1f}")
        print("{} {} {:6} {:5} {:11.1e} ".format(*shape, candidate_count(family) / seconds), "  ".join(cells))


if __name__ == "__main__":
    warm_up(Family(n=2, k=1, degree=1))
    against_baseline(Path(__file__).with_name("best.c"))
    each_ranking()
    each_rule()
