"""Time and size of circuits near the limits or with added generators, of a Stim export and of a block code.

Times are CPU seconds and include each circuit's check. The script fails if a circuit takes a minute.
"""

import sys
import time
from collections.abc import Callable
from random import Random
from statistics import mean
from unittest.mock import patch

from eaqcc.core import Code, parse, tradeoff
from eaqcc.core.algebra import packing
from eaqcc.core.algebra.minimal_basis import row_degree
from eaqcc.core.block import block_code
from eaqcc.core.circuits import Gate, build_circuit
from eaqcc.core.circuits.tableau import Tableau
from eaqcc.core.reduction import completion
from eaqcc.core.reduction.least_expansion import least_frame


def timed(function: Callable, *arguments: object, **options: object) -> tuple[object, float]:
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def random_import(rng: Random, n: int, checks: int, memory: int, frame: int) -> Code:
    """The first random GF(4) code whose least frame is the given one."""
    for _ in range(2000):
        rows = [tuple(rng.getrandbits(memory + 1) for _ in range(2 * n)) for _ in range(checks)]
        if least_frame(code := Code.from_gf4_rows(rows)).frame == frame:
            return code
    sys.exit(f"no code with the least frame {frame} was drawn")


def scrambled(rng: Random, rows: list[tuple[int, ...]], delays: int) -> Code:
    """The rows after dense random gates, which hide their structure and keep their products."""
    n = len(rows[0]) // 2
    tableau = Tableau([packing.from_row(row) for row in rows], n)
    for delay in range(delays + 1):
        for qubit in range(n // 2 if delay else 0):
            tableau.delay(qubit, 1)
        for _ in range(12 * n):
            a, b = rng.sample(range(n), 2)
            tableau.undo(Gate(rng.choice(["CNOT", "CZ"]), (a, b), (0,)))
            tableau.undo(Gate(rng.choice("HP"), (a,)))
    moved = (packing.from_frame_zero(packed, 2 * n) for packed in tableau.packed_rows())
    return Code.from_pauli_rows([packing.to_row(packed, 2 * n) for packed in moved])


def css_rows(rng: Random, count: int, memory: int) -> list[tuple[int, ...]]:
    halves = [tuple(rng.getrandbits(memory + 1) for _ in range(64)) for _ in range(2 * count)]
    return [half + (0,) * 64 if index % 2 else (0,) * 64 + half for index, half in enumerate(halves)]


def print_circuit(name: str, code: Code, **options: object) -> None:
    circuit, seconds = timed(build_circuit, code, **options)
    cost = circuit.encoder_cost
    print(
        f"{name:32}{circuit.frame:6}{2 - circuit.finite_depth:6}{cost.two_qubit_gates:17}{cost.span:6}"
        f"{seconds:9.2f}",
        flush=True,
    )
    if seconds > 60:
        sys.exit(f"{name} took more than a minute")


def added_generators(rng: Random) -> None:
    """The memory and the gates of light added generators, against constructed ones."""
    cases = []
    while len(cases) < 40:
        n, checks, memory = rng.choice([(3, 1, 3), (3, 1, 5), (4, 2, 2), (2, 1, 8)])
        rows = [tuple(rng.getrandbits(memory + 1) for _ in range(2 * n)) for _ in range(checks)]
        frame = rng.choice(tradeoff(code := Code.from_gf4_rows(rows), max_frame=20))
        if frame.added and frame.information:
            cases.append((code, frame.expansion))
    print(
        f"\n{f'{len(cases)} random GF(4) codes':32}{'mean memory':>12}{'highest':>9}{'two-qubit gates':>17}"
    )
    for name, light_rows in (("light rows first", completion._light_rows), ("constructed", lambda *_: [])):
        with patch.object(completion, "_light_rows", light_rows):
            circuits = [build_circuit(code, expansion=l) for code, l in cases]
        memories = [row_degree(row) for circuit in circuits for row in circuit.added_rows]
        gates = sum(circuit.encoder_cost.two_qubit_gates for circuit in circuits)
        print(f"{name:32}{mean(memories):12.2f}{max(memories):9}{gates:17}", flush=True)
    print()


def main() -> None:
    rng = Random(1)
    ancillas = [tuple(int(i == j) for i in range(128)) for j in range(60)]
    cases = [
        ("the paper's example", parse("1W10|1101"), "least"),
        ("the same, by its procedure", parse("1W10|1101"), "paper"),
        ("GF(4), n = 7, memory 4", random_import(rng, 7, 1, 4, 63), "least"),
        ("GF(4), n = 7, 2 rows, memory 3", random_import(rng, 7, 2, 3, 63), "least"),
        ("CSS, 32 rows of memory 8", Code.from_pauli_rows(css_rows(rng, 16, 8)), "least"),
        ("CSS, 80 rows of memory 3", Code.from_pauli_rows(css_rows(rng, 40, 3)), "least"),
        ("60 scrambled ancillas", scrambled(rng, ancillas, 4), "least"),
        ("20 scrambled ebits", scrambled(rng, css_rows(rng, 20, 1), 4), "least"),
    ]
    build_circuit("X|Z", method="paper")  # Loads the compiled kernel.
    print(f"{'code':32}{'frame':>6}{'class':>6}{'two-qubit gates':>17}{'span':>6}{'seconds':>9}")
    for name, code, method in cases:
        print_circuit(name, code, method=method)
    for l in (1, 4, 10, 21):
        print_circuit(f"least frame 297, at expansion {l}", parse("WwW|0WW|wW0|00W|01w|111"), expansion=l)
    added_generators(Random(2))
    stream, seconds = timed(build_circuit("1W10|1101").to_stim, 10_000, noise=0.01)
    print(f"Stim export of 10,000 frames, {stream.num_qubits} qubits: {seconds:.2f} s")
    block_code("X|Z", 2)
    block, seconds = timed(block_code, "1W10|1101", 256, tail_biting=True)
    print(f"Tail-biting block {block}: {seconds:.2f} s")


if __name__ == "__main__":
    main()
