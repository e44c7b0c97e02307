"""Matrices of galois.Poly, in and out, checked with galois's own arithmetic."""

import random

import galois
import pytest
from support import random_gf4_code

from eaqcc.core import InputError, parse
from eaqcc.core.galois_io import from_galois, galois_fractions, to_galois
from eaqcc.core.rational import Rational

GF4 = galois.GF(4, compile="python-calculate")


def polys(*texts, field=GF4):
    return [getattr(galois.Poly, "Str", galois.Poly)(text, field=field) for text in texts]


def test_the_papers_example_in_and_out():
    checks = [polys("x + 1", "x + 3", "1", "x")]
    code = from_galois(checks)
    assert str(code) == "1W10|1101"
    assert to_galois(code) == checks
    # XYXI|XXIX, the first binary row
    assert to_galois(code, form="binary")[0] == polys(
        "0", "1", "0", "0", "x + 1", "x + 1", "1", "x", field=galois.GF2
    )


def test_binary_generator_and_block_matrices():
    halves = [polys("0", "x", "x", "x + 1", "1", "x + 1", field=galois.GF2)]
    assert str(from_galois(halves, form="binary")) == "XXX|XZY"
    generator = [polys("1", "x^3 + x + 1", field=galois.GF2)]
    assert from_galois(generator, form="generator") == parse("1+D^2+D^3, D^3")
    assert str(from_galois(GF4([[1, 2, 0], [0, 3, 1]]))) == "1w0; 0W1"


def test_a_common_factor_leaves_the_minimal_check_matrix():
    assert to_galois(parse("1+D, (1+D)*(w+D)"), form="minimal_check") == [polys("1", "x + 2")]


def test_the_generator_is_orthogonal_to_every_shift_of_the_checks():
    rng = random.Random(5)
    for _ in range(10):
        code = random_gf4_code(rng, 4, rng.randint(1, 3), 2)
        generator = to_galois(code, form="generator")
        assert len(generator) == code.k
        assert sum(max(entry.degree for entry in row) for row in generator) == code.degree
        for check in to_galois(code):
            for row in generator:
                # The coefficient of D^(s+2) in G(D)·D²H(1/D)ᵀ is the product at shift s.
                products = [
                    g * galois.Poly(h.coefficients(3, "asc")) for g, h in zip(row, check, strict=True)
                ]
                assert sum(products[1:], products[0]) == 0
        assert to_galois(from_galois(generator, form="generator")) == to_galois(code, form="minimal_check")


def test_laurent_and_rational_entries_are_exact():
    def pairs(matrix):
        return [[tuple(map(str, entry)) for entry in row] for row in galois_fractions(matrix)]

    assert pairs(parse("1W10|1101").omega) == [[("x^2 + 1", "x"), ("x", "1")], [("1", "x"), ("x^2 + 1", "x")]]
    fraction = Rational.from_bits(0b1011, -2) / Rational.from_bits(0b1101)
    assert pairs(((fraction, Rational.from_bits(0)),)) == [[("x^3 + x + 1", "x^5 + x^4 + x^2"), ("0", "1")]]


@pytest.mark.parametrize(
    ("matrix", "form", "message"),
    [
        (polys("1", "x"), "check", "list of rows"),
        ([], "check", "lengths"),
        ([polys("1", "x"), polys("1")], "check", r"lengths \[1, 2\]"),
        ([[1, 2]], "check", r"\[0\]\[0\] is of type int"),
        ([polys("1", "x")], "binary", r"over GF\(2\^2\)"),
        ([polys("1", field=galois.GF2)], "binary", "even length"),
        ([polys("1", "x^99999")], "check", "limit"),
        ([polys("1", "x")], "checks", "use one of"),
    ],
)
def test_bad_matrices(matrix, form, message):
    with pytest.raises(InputError, match=message):
        from_galois(matrix, form=form)


def test_pauli_generators_have_only_the_binary_form():
    with pytest.raises(InputError, match='form="binary"'):
        to_galois(parse("X|Z"))
