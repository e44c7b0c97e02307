from random import Random

import pytest
from circuit_support import operator, run

from eaqcc.core.circuits import Cost, Gate
from eaqcc.core.circuits.gates import cost
from eaqcc.core.circuits.simplify import cancel, simplify
from eaqcc.core.circuits.tableau import Tableau


def random_gates(rng, size, count):
    gates = []
    for _ in range(count):
        name, (a, b) = (
            rng.choice(["H", "P", "CNOT", "CNOT", "CZ", "CZ", "INVERSE"]),
            rng.sample(range(size), 2),
        )
        powers = tuple(sorted(rng.sample(range(-2, 3), rng.randint(1, 2))))
        if name == "INVERSE":
            gates.append(Gate(name, (a,), rng.choice([(0, 1), (0, 1, 3)])))
        elif name in "HP":
            gates.append(Gate(name, (a,)))
        else:
            gates.append(Gate(name, (a, a if name == "CZ" and rng.random() < 0.3 else b), powers))
    return gates


def images(gates, size):
    singles = [operator(size, letter, qubit) for qubit in range(size) for letter in "ZX"]
    return run([gate.to_json() for gate in gates], singles)


@pytest.mark.parametrize("size", [2, 3, 33])
def test_the_tableau_undoes_what_the_gate_table_does(size):
    rng = Random(size)
    for _ in range(60 // size):
        gates = [gate for gate in random_gates(rng, size, 8 * size) if gate.name != "INVERSE"]
        assert Tableau.from_matrix(images(gates, size), size).undo_all(gates).matrix() == images([], size)


def test_the_tableau_undoes_inverse_only_where_the_result_is_finite():
    gates = [Gate("INVERSE", (0,), (0, 1, 3))]
    z = (operator(1, "Z", 0),)
    assert Tableau.from_matrix(run([gates[0].to_json()], z), 1).undo_all(gates).matrix() == z
    with pytest.raises(ArithmeticError):
        Tableau.from_matrix(z, 1).undo_all(gates)


def test_cancelling_keeps_the_action():
    rng, saved = Random(1), 0
    for _ in range(150):
        gates = random_gates(rng, 3, 12)
        assert images(cancel(gates), 3) == images(gates, 3)
        saved += len(gates) - len(cancel(gates))
    assert saved > 50


def test_gates_cancel_across_commuting_ones_only():
    cnot, phase, h = Gate("CNOT", (0, 1), (0, 1)), Gate("P", (0,)), Gate("H", (0,))
    assert cancel([cnot, phase, Gate("CNOT", (0, 1), (1, 2))]) == [Gate("CNOT", (0, 1), (0, 2)), phase]
    assert cancel([Gate("CZ", (0, 1), (1,)), Gate("CZ", (1, 0), (-1,))]) == []
    assert cancel([cnot, h, cnot]) == [cnot, h, cnot]
    assert simplify([cnot, h, h, cnot], ebits=[0], ancillas=[]) == ()


def test_gates_that_leave_the_fresh_state_alone_are_dropped():
    idle = [Gate("CNOT", (0, 3), (1,)), Gate("CZ", (1, 2), (0,)), Gate("H", (3,))]
    useful = (Gate("CNOT", (3, 0), (1,)), Gate("CNOT", (1, 3), (0,)), Gate("H", (3,)))
    assert simplify([*idle, *useful], ebits=[1, 2], ancillas=[0]) == useful


@pytest.mark.parametrize(
    ("gates", "expected"),
    [
        ([], Cost(0, 0, 1)),
        ([Gate("H", (0,)), Gate("CNOT", (0, 1), (-1, 2))], Cost(1, 2, 3)),
        ([Gate("CNOT", (0, 1), (1,)), Gate("CNOT", (0, 2), (1,))], Cost(0, 2, 2)),
        ([Gate("CNOT", (1, 2), (1,)), Gate("CNOT", (0, 1), (1,))], Cost(0, 2, 3)),
        ([Gate("CNOT", (0, 1), (1,)), Gate("CNOT", (1, 2), (1,))], Cost(0, 2, 2)),
        ([Gate("INVERSE", (0,), (0, 1, 3))], Cost(0, 2, 4)),
    ],
)
def test_cost(gates, expected):
    assert cost(gates) == expected
