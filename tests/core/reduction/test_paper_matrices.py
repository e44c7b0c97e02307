"""The matrices that Wilde and Brun print."""

from forms import matrix

from eaqcc.core import parse
from eaqcc.core.algebra.rational_matrix import expand, expand_checks
from eaqcc.core.reduction.reduce import reduce

SIMPLE = parse("X|Z")
# The example lists WH before wH.
EXAMPLE = parse("ZXZI|ZZIZ; XYXI|XXIX")


def test_the_expansions_of_one_generator():
    assert SIMPLE.checks == matrix("D | 1")
    assert expand_checks(SIMPLE.checks, 2) == matrix("0 1 | 1 0", "D 0 | 0 1")
    assert expand_checks(SIMPLE.checks, 3) == matrix("0 1 0 | 1 0 0", "0 0 1 | 0 1 0", "D 0 0 | 0 0 1")
    assert SIMPLE.omega == matrix("D^-1+D")
    assert expand(SIMPLE.omega, 2) == matrix("0 1+D^-1", "1+D 0")


def test_the_reduction_of_one_generator():
    form = reduce(SIMPLE, method="paper")
    assert form.transform == matrix("1 0", "0 1/1+D")
    assert form.generators == matrix("0 1 | 1 0", "D/1+D 0 | 0 1/1+D")
    assert form.measured == matrix("1 0 1 | 0 1 0", "0 D 0 | 1+D 0 1")


def test_the_example_and_its_expansion():
    assert EXAMPLE.checks == matrix("1+D D 1 D | 0 1 0 0", "0 1 0 0 | 1+D 1+D 1 D")
    assert EXAMPLE.omega == matrix("D+D^-1 D^-1", "D D+D^-1")
    assert expand_checks(EXAMPLE.checks, 2) == matrix(
        "1 0 1 0 1 1 0 1 | 0 1 0 0 0 0 0 0",
        "0 1 0 0 0 0 0 0 | 1 1 1 0 1 1 0 1",
        "D D 0 D 1 0 1 0 | 0 0 0 0 0 1 0 0",
        "0 0 0 0 0 1 0 0 | D D 0 D 1 1 1 0",
    )
    assert expand(EXAMPLE.omega, 2) == matrix("0 0 1+D^-1 D^-1", "0 0 1 1+D^-1", "1+D 1 0 0", "D 1+D 0 0")


def test_the_final_check_matrix_of_the_example():
    z_transposed = matrix(
        "0 D 1      D^2+D/D^2+D+1",
        "1 D D^-1+1 D^2+D/D^2+D+1",
        "0 0 1      0",
        "0 D 0      D^2+D/D^2+D+1",
        "0 1 1      D+1/D^2+D+1",
        "0 0 1      1/D^2+D+1",
        "0 1 0      D+1/D^2+D+1",
        "0 0 1      0",
    )
    x_transposed = matrix(
        "1 0 1+D^-1 D/D^2+D+1",
        "1 0 D^-1   D/D^2+D+1",
        "1 0 1+D^-1 0",
        "0 0 0      D/D^2+D+1",
        "1 0 1+D^-1 1/D^2+D+1",
        "1 1 1+D^-1 D/D^2+D+1",
        "0 0 0      1/D^2+D+1",
        "1 0 1+D^-1 0",
    )
    printed = tuple(zip(*z_transposed, *x_transposed, strict=True))
    form = reduce("1W10|1101", method="paper")
    assert (form.expansion, form.frame, form.ebits, form.ancillas, form.information) == (2, 8, 2, 0, 6)
    assert form.generators == printed
