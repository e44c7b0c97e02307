"""CPU time of the least expansion, the paper's outcome and the reduction, on random codes."""

import random
import sys
import time
from pathlib import Path

from eaqcc.core import parse
from eaqcc.core.algebra.rational_matrix import expand
from eaqcc.core.reduction.gram_schmidt import gram_schmidt
from eaqcc.core.reduction.gram_schmidt_outcome import PaperProcedure
from eaqcc.core.reduction.least_expansion import determinant_and_rank, expansion_for, least_frame
from eaqcc.core.reduction.paper_outcome import paper_result
from eaqcc.core.reduction.reduce import reduce

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from support import REFERENCE_CODES, random_gf4_code, random_pauli_code

CODES = 500
SHAPES = {
    "Pauli n=2, 2 generators, memory 2": (random_pauli_code, 2, 2, 2),
    "Pauli n=3, 3 generators, memory 2": (random_pauli_code, 3, 3, 2),
    "GF(4) n=3, 1 check, degree 3": (random_gf4_code, 3, 1, 3),
    "GF(4) n=4, 2 checks, degree 4": (random_gf4_code, 4, 2, 2),
    "GF(4) n=6, 1 check, degree 6": (random_gf4_code, 6, 1, 6),
    "GF(4) n=2, 1 check, degree 10": (random_gf4_code, 2, 1, 10),
}


def mean_seconds(work, items):
    began = time.process_time()
    for item in items:
        work(item)
    return (time.process_time() - began) / len(items)


def main():
    paper_result(parse("X|Z"), 64)
    rng = random.Random(1)
    print(f"{'mean of ' + str(CODES) + ' codes':36}{'least expansion':>18}{'paper, cap 64':>16}")
    for name, (make, *shape) in SHAPES.items():
        codes = [make(rng, *shape) for _ in range(CODES)]
        determinants = [determinant_and_rank(code.omega) for code in codes]
        least = mean_seconds(lambda pair: expansion_for(*pair), determinants)
        paper = mean_seconds(lambda code: paper_result(code, 64), codes)
        print(f"{name:36}{1e6 * least:15.0f} µs{1e3 * paper:13.2f} ms")

    omegas = [random_gf4_code(rng, 2, 1, 10).omega for _ in range(5)]
    plain = mean_seconds(lambda omega: gram_schmidt(expand(omega, 32)), omegas)
    compiled = mean_seconds(lambda omega: PaperProcedure(omega).finish_at(32), omegas)
    print(f"Gram-Schmidt on 64 rows: kernel {1e3 * compiled:.2f} ms, {plain / compiled:.0f} times as fast")

    references = [code for line in REFERENCE_CODES if least_frame(code := parse(line["code"])).frame <= 64]
    slowest = max(mean_seconds(reduce, [code]) for code in references)
    print(f"Slowest reduction of {len(references)} reference codes: {slowest:.2f} s")


if __name__ == "__main__":
    main()
