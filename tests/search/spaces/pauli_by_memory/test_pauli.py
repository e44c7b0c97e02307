from itertools import product

import pytest
from brute_search import searched

from eaqcc.core import Code, parse
from eaqcc.search import Family


def class_of(code):
    """Each qubit's set of z, x and z + x words, in no order."""
    columns = list(zip(*code.rows, strict=True))
    return tuple(
        sorted(
            tuple(sorted([z, x, tuple(a ^ b for a, b in zip(z, x, strict=True))]))
            for z, x in zip(columns[: code.n], columns[code.n :], strict=True)
        )
    )


@pytest.mark.parametrize(("n", "generators", "memory"), [(1, 1, 3), (2, 1, 2), (2, 2, 0), (3, 2, 0)])
def test_a_census_holds_each_class_of_the_brute_force_once(n, generators, memory):
    expected = set()
    for rows in product(list(product(range(2 << memory), repeat=2 * n))[1:], repeat=generators):
        code = Code.from_pauli_rows(rows)
        idle = any(not any(row[j] | row[n + j] for row in rows) for j in range(n))
        if len(code.rows) == generators and not idle and code.rate > 0:
            expected.add(class_of(code))
    census = searched(Family(alphabet="pauli", n=n, generators=generators, memory=memory, keep="all"))
    assert sorted(class_of(parse(record.code)) for record in census) == sorted(expected) != []


def test_three_generators_on_two_qubits_leave_no_information_without_memory():
    """Their constant Ω has even rank, so it is at most 2, and the rate is 0."""
    assert searched(Family(alphabet="pauli", n=2, generators=3, memory=0, keep="all")) == []


def test_a_sample_is_seeded_and_drawn_from_the_census():
    family = {"alphabet": "pauli", "n": 2, "generators": 1, "memory": 2, "keep": "all"}
    sample = searched(Family(sample=40, seed=1, **family))
    assert 20 < len(sample) <= 40
    assert set(sample) < set(searched(Family(**family)))
    assert (
        sample
        == searched(Family(sample=40, seed=1, **family))
        != searched(Family(sample=40, seed=2, **family))
    )


def test_ebits_count_per_unexpanded_frame():
    records = searched(Family(alphabet="pauli", n=3, generators=2, memory=1, ebits=1, sample=30))
    assert {record.entanglement * 3 for record in records} == {1}
