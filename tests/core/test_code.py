"""Codes, their Ω and their minimal bases, against the reference values and galois."""

import pickle
import random
from itertools import combinations

import galois
import pytest
from seed_support import REFERENCE_SEEDS
from support import REFERENCE_CODES, REFERENCE_DISTANCE, random_gf4_code, random_pauli_code, random_rows

from eaqcc.core import Code, InputError, analyze, parse
from eaqcc.core.algebra import gf4, minimal_basis, rational_matrix
from eaqcc.core.as_code import as_code
from eaqcc.core.code import read_frames
from eaqcc.core.rational import ONE, Rational


def test_the_reference_files_are_whole():
    """A test that is parametrized over an empty file would be skipped, and would not fail."""
    assert (len(REFERENCE_CODES), len(REFERENCE_DISTANCE), len(REFERENCE_SEEDS)) == (55, 41, 17)


@pytest.mark.parametrize("line", REFERENCE_CODES, ids=lambda line: line["code"])
def test_reference_records(line):
    record = analyze(line["code"]).to_json()
    for name in ("n", "rate", "entanglement", "omega", "free_distance", "multiplicity", "distance"):
        assert record[name] == line[name], name
    assert record["least"]["expansion"] == line["least_expansion"]
    assert record["paper"]["expansion"] == line["paper_expansion"]
    allowed = {"cap", "never"} if line["paper_outcome"] == "cap" else {line["paper_outcome"]}
    assert record["paper"]["outcome"] in allowed


def test_the_papers_generator_matrix_gives_its_check_matrix():
    assert str(parse("1011; 1001|1010; 01W1", generator=True)) == "1W10|1101"


def test_packed_omega_is_the_symplectic_product():
    rng = random.Random(1)
    for _ in range(100):
        code = random_pauli_code(rng, rng.randint(1, 5), rng.randint(1, 4), rng.choice([0, 1, 3, 70]))
        assert code.omega == rational_matrix.symplectic_products(code.checks, code.checks)
        assert code.entanglement * 2 * code.n == rational_matrix.rank(code.omega)


def test_degree_is_that_of_the_minors_less_their_common_factor():
    rng = random.Random(2)
    for _ in range(15):
        code = random_pauli_code(rng, 2, 2, 2)
        top, bottom = ([galois.Poly([*map(int, f"{entry:b}")]) for entry in row] for row in code.rows)
        minors = [top[i] * bottom[j] + top[j] * bottom[i] for i, j in combinations(range(4), 2)]
        common = galois.Poly([0])
        for minor in minors:
            common = galois.gcd(common, minor)
        assert code.degree == max(minor.degree for minor in minors) - common.degree


def test_generator_to_check_and_back():
    rng = random.Random(3)
    for _ in range(50):
        n = rng.randint(2, 5)
        code = random_gf4_code(rng, n, rng.randint(1, n - 1), 2)
        generator = gf4.dual(code.gf4_rows)
        assert len(generator) == code.k
        assert sum(map(minimal_basis.row_degree, generator)) == code.degree
        assert gf4.dual(generator) == gf4.minimal_basic(code.gf4_rows)


def test_minimal_basic_depends_only_on_the_span():
    rng = random.Random(4)
    for _ in range(50):
        first, second = random_rows(rng, 3, 2, 3)
        mixed = [
            tuple(a ^ a << 2 for a in first),
            tuple(a << 1 ^ b for a, b in zip(first, second, strict=True)),
        ]
        assert minimal_basis.minimal_basic(mixed) == minimal_basis.minimal_basic([first, second])


def test_rational_arithmetic_is_a_field_with_an_involution():
    rng = random.Random(5)
    for _ in range(200):
        a, b, c = (
            Rational.from_bits(rng.randint(1, 99), rng.randint(-3, 3))
            / Rational.from_bits(rng.randint(1, 99))
            for _ in range(3)
        )
        assert (a + b) * c == a * c + b * c
        assert (a * b + c).bar() == a.bar() * b.bar() + c.bar()
        assert a / a == ONE
        assert pickle.loads(pickle.dumps(a)) == a


def test_codes_with_no_checks_are_refused():
    with pytest.raises(InputError, match="every row"):
        Code.from_pauli_rows([(0, 0)])
    with pytest.raises(InputError, match="full rank"):
        parse("10; 01", generator=True)


@pytest.mark.parametrize("random_code", [random_gf4_code, random_pauli_code])
def test_read_frames_is_the_inverse_of_printing(random_code):
    rng = random.Random(6)
    for _ in range(200):
        code = random_code(rng, rng.randint(1, 6), rng.randint(1, 4), rng.choice([0, 1, 3, 70]))
        assert read_frames(str(code)) == code
        assert read_frames(code.pauli) == Code(code.rows)


@pytest.mark.parametrize(
    "text",
    ["", "|", "11|", "11; ", "11;1w", "11|1", "11; 1", "1X", "11; XX", "xx", "1 1", "11\n", "1+D", "00"],
)
def test_read_frames_refuses_every_other_spelling(text):
    with pytest.raises(InputError):
        read_frames(text)


def test_a_code_argument_is_a_code_or_its_text():
    code = as_code("1+D, W+D, 1, D")
    assert code == read_frames("1W10|1101") and as_code(code) is code
    with pytest.raises(InputError, match="7 is not a code"):
        as_code(7)
