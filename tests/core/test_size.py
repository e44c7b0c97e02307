"""Large codes: the routes without fractions or null spaces, and the refusals."""

import random

import pytest
from forms import determinant

from eaqcc.core import Code, JobError, analyze, reduce
from eaqcc.core.algebra.minimal_basis import minimal_basic, minimal_degree, row_degree
from eaqcc.core.algebra.rational_matrix import principal, row_basis
from eaqcc.core.block import block_code
from eaqcc.core.reduction.least_expansion import determinant_and_rank
from eaqcc.core.reduction.paper_outcome import paper_result


def random_code(rng, rows, n, memory, density=1):
    def entry():
        return rng.getrandbits(memory + 1) if rng.random() < density else 0

    first = (1, *(entry() for _ in range(2 * n - 1)))
    return Code.from_pauli_rows([first, *(tuple(entry() for _ in first) for _ in range(rows - 1))])


def css_code(rows, n, memory):
    """Its determinant is a norm, so the least frame is one frame."""
    rng = random.Random(0)
    halves = [tuple(rng.getrandbits(memory) | 1 << memory | 1 for _ in range(n)) for _ in range(rows)]
    return Code.from_pauli_rows(
        [(0,) * n * (i % 2) + half + (0,) * n * (1 - i % 2) for i, half in enumerate(halves)]
    )


def test_packed_determinants_and_degrees_equal_those_by_fractions_and_null_spaces():
    rng, singular = random.Random(1), set()
    for _ in range(150):
        code = random_code(
            rng, rng.randint(1, 11), rng.randint(3, 7), rng.randint(0, 3), rng.choice([0.1, 0.3, 1])
        )
        basis = row_basis(code.omega)
        assert determinant_and_rank(code.omega) == (determinant(principal(code.omega, basis)), len(basis))
        assert minimal_degree(code.rows) == sum(map(row_degree, minimal_basic(code.rows)))
        if len(code.rows) > 6:
            singular.add(len(basis) < len(code.rows))
    assert singular == {False, True}


@pytest.mark.parametrize("work", [analyze, reduce, lambda code: block_code(code, 1)])
@pytest.mark.parametrize(("shape", "limit"), [((6, 4, 1000), 4096), ((2, 256, 300), 512)])
def test_too_much_memory_is_refused(work, shape, limit):
    with pytest.raises(JobError, match=f"add up to {shape[0] * shape[2]} frames.* is {limit};"):
        work(css_code(*shape))


def test_a_long_reduction_is_refused():
    with pytest.raises(JobError, match=r"64 generators with a memory of .* at most 16384"):
        reduce(css_code(64, 40, 8))


def test_a_procedure_too_long_to_run_lowers_its_cap():
    found = paper_result(css_code(120, 64, 4), 64)
    assert (found.outcome, found.max_frame) == ("cap", 63)
