from collections import Counter
from itertools import product
from random import Random

import numpy as np
import pytest
import stim
from seed_support import random_seed

from eaqcc.core import InputError, Seed

EXAMPLE = (20, 50, 46, 53, 13, 29)


def edges(seed, logical_inputs):
    """Every edge (start, logical input, frame sent, end) of the state diagram, by Stim."""
    tableau, m = seed.to_tableau(), seed.memory
    for start, logical, ancillas in product(
        product("_XYZ", repeat=m), logical_inputs, product("_Z", repeat=seed.ancillas)
    ):
        image = str(tableau(stim.PauliString("".join((*start, *logical, *ancillas, "_" * seed.ebits)))))[1:]
        yield "".join(start), "".join(logical).strip("_"), image[m:].strip("_"), image[:m]


def reached(graph, state):
    """The states at the end of a path of one edge or more."""
    found, waiting = set(), [state]
    while waiting:
        now = waiting.pop()
        new = {end for start, _, _, end in graph if start == now} - found
        found |= new
        waiting += new
    return found


def is_catastrophic(seed):
    silent = [edge for edge in edges(seed, product("_XYZ", repeat=seed.information)) if not edge[2]]
    return any(logical and start in reached(silent, end) for start, logical, _, end in silent)


def is_recursive(seed):
    k, idle = seed.information, list(edges(seed, ["_" * seed.information]))
    silent = [edge for edge in idle if not edge[2]]
    on_cycles = {start for start, *_ in silent if start in reached(silent, start)}
    singles = [("_" * qubit + letter).ljust(k, "_") for qubit in range(k) for letter in "XYZ"]
    first = {end for start, _, _, end in edges(seed, singles) if not start.strip("_")}
    return not any(reached(idle, state) & on_cycles for state in first)


def test_catastrophic_and_recursive_agree_with_brute_force_on_the_state_diagram():
    rng, seen = Random(1), Counter()
    for _ in range(250):
        seed = random_seed(rng, rng.randint(0, 2), rng.randint(1, 2), rng.randint(0, 2), rng.randint(0, 1))
        assert (seed.catastrophic, seed.recursive) == (is_catastrophic(seed), is_recursive(seed)), seed
        seen[bool(seed.ebits), seed.catastrophic, seed.recursive] += 1
    # With no ebits, a recursive encoder is catastrophic. Every other case occurs.
    assert set(product((False, True), repeat=3)) - set(seen) == {(False, False, True)}


def test_the_first_qubit_is_the_highest_bit_and_z_comes_first():
    cnot = Seed(1, 1, 0, 0, (0b10_00, 0b11_00, 0b00_11, 0b00_01))
    assert cnot.to_tableau() == stim.Tableau.from_named_gate("CX")


def test_a_seed_from_a_tableau_has_the_images_that_stim_gives():
    rng = Random(2)
    for _ in range(30):
        counts = rng.randint(0, 3), rng.randint(0, 2), rng.randint(1, 2), rng.randint(0, 2)
        qubits, circuit = range(sum(counts)), stim.Circuit()
        circuit.append("I", qubits)
        for _ in range(40):
            targets = rng.sample(qubits, min(rng.randint(1, 2), len(qubits)))
            circuit.append("CX" if targets[1:] else rng.choice("HSXZ"), targets)
        tableau = stim.Tableau.from_circuit(circuit)
        found = Seed.from_tableau(tableau, *counts)
        assert (found.memory, found.information, found.ancillas, found.ebits) == counts
        # The first four arrays are the tableau without its signs.
        assert np.array_equal(found.to_tableau().to_numpy()[:4], tableau.to_numpy()[:4])
    assert Seed.from_tableau(stim.Tableau.from_named_gate("CX"), 1, 1, 0, 0).integers == (8, 12, 3, 1)


@pytest.mark.parametrize(
    ("tableau", "message"), [(stim.Tableau(3), "add up to 3"), (stim.Circuit("CX 0 1"), "type Circuit")]
)
def test_a_tableau_that_does_not_fit_is_refused(tableau, message):
    with pytest.raises(InputError, match=message):
        Seed.from_tableau(tableau, 0, 1, 1, 0)


def test_numpy_integers_do_not_overflow():
    seed = Seed(*np.array([1, 1, 0, 1], np.int8), np.array(EXAMPLE, np.uint8))
    assert seed == Seed(1, 1, 0, 1, EXAMPLE)
    assert str(seed.to_code()) == "XZ|YI; YX|IY"


@pytest.mark.parametrize("arguments", [(-1, 3, 0, 1, EXAMPLE), (1, 1, 0, 1, (20.0, *EXAMPLE[1:]))])
def test_counts_and_integers_must_be_whole_numbers(arguments):
    with pytest.raises(InputError, match="whole number"):
        Seed(*arguments)
