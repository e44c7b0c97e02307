import random

import numpy as np
import pytest
from forms import random_codes
from numba import njit
from support import random_pauli_code

from eaqcc.core import Code
from eaqcc.core.algebra.rational_matrix import expand
from eaqcc.core.rational import poly_from_bits, poly_to_bits
from eaqcc.core.reduction.gram_schmidt import gram_schmidt
from eaqcc.core.reduction.gram_schmidt_outcome import Convergence, PaperProcedure
from eaqcc.core.reduction.kernels.gram_schmidt import _reciprocal, _times

MODULUS = poly_from_bits(1 << 64 | 0b11011)


def assert_same_run(omega, l):
    procedure, plain = PaperProcedure(omega), gram_schmidt(expand(omega, l))
    assert [pair for pair, _ in procedure.pairs(l)] == plain.pairs
    assert procedure.finish_at(l) == (None if plain.left else Convergence(l, len(plain.pairs)))


def test_words_form_a_field():
    times, reciprocal = njit(lambda a, b: _times(a, b)), njit(lambda a: _reciprocal(a))
    assert MODULUS.factor()[1] == [(MODULUS, 1)]
    rng = random.Random(1)
    for a in [1, 2, 1 << 63, 2**64 - 1, *(rng.getrandbits(64) for _ in range(200))]:
        b = rng.getrandbits(64)
        assert times(np.uint64(a), np.uint64(b)) == poly_to_bits(
            poly_from_bits(a) * poly_from_bits(b) % MODULUS
        )
        assert (poly_from_bits(reciprocal(np.uint64(a))) * poly_from_bits(a) % MODULUS).is_one()


def test_the_kernel_takes_the_same_pairs_as_the_plain_procedure():
    rng = random.Random(2)
    for code in random_codes(13, 120):
        assert_same_run(code.omega, rng.randint(1, 20 // len(code.rows)))


@pytest.mark.parametrize(
    ("generators", "memory", "reach", "l"), [(1, 31, 31, 36), (3, 10, 30, 12), (2, 16, 31, 17)]
)
def test_minors_that_fill_the_word(generators, memory, reach, l):
    rng = random.Random(3)
    omegas = iter(lambda: random_pauli_code(rng, 3, generators, memory).omega, None)
    assert_same_run(next(omega for omega in omegas if PaperProcedure(omega).reach == reach), l)


def test_minors_past_the_word_go_to_the_plain_procedure():
    product = Code.from_pauli_rows([(1 << 32, 1)]).omega
    procedure = PaperProcedure(product)
    assert (procedure.reach, procedure.compiled) == (32, False)
    assert procedure.first_to_finish(1, 64) == Convergence(64, 32)
