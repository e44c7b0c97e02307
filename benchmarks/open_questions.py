"""The two open questions of docs/methods/convergence.md, on every Ω of a given memory.

Usage: open_questions.py pauli|gf4 MEMORY...

The procedure's outcome depends on Ω alone, so one code stands for all that share its Ω, whatever their n.
Each memory is done apart and prints one line. A code on which the procedure fails at the period of det Ω is
printed too, with the least expansion at which it does finish, if there is one within the limits.
"""

import sys
import time
from itertools import product

from eaqcc.core import Code
from eaqcc.core.algebra import gf4
from eaqcc.core.algebra.periods import period
from eaqcc.core.reduction.gram_schmidt_outcome import PaperProcedure
from eaqcc.core.reduction.least_expansion import determinant_and_rank


def one_generator(memory):
    """The generator [1 | a] has the self-product a + ā."""
    for a in range(1 << memory, 2 << memory, 2):
        yield Code.from_pauli_rows([(1, a)])


def one_gf4_check(memory):
    """The check (1 + a, a, c) has H·H† = 1 + c + a + ā, for c = 0 or 1."""
    for c, *a in product(range(2), *[range(4)] * (memory - 1), range(1, 4)):
        yield Code.from_gf4_rows([gf4.from_symbols([(1, 0, c), *((symbol, symbol, 0) for symbol in a)])])


def examine(codes):
    omegas, longest, failures = set(), 0, 0
    for code in codes:
        omegas.add(code.omega)
        procedure, l = PaperProcedure(code.omega), period(determinant_and_rank(code.omega)[0].numerator)
        longest = max(longest, l)
        if not procedure.finish_at(l):
            failures += 1
            print(f"  {code} fails at {l}: {procedure.first_to_finish(1, procedure.limit)}", flush=True)
    return f"{len(omegas):,} Ω, periods up to {longest:,}, {failures} fail at the period"


if __name__ == "__main__":
    kind, *memories = sys.argv[1:]
    for memory in map(int, memories):
        start = time.process_time()
        summary = examine({"pauli": one_generator, "gf4": one_gf4_check}[kind](memory))
        print(f"{kind}, memory {memory}: {summary} ({time.process_time() - start:.0f} s)", flush=True)
