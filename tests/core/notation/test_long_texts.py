"""Long junk is refused cleanly, and long codes are read."""

import random

import pytest
from support import random_rows

from eaqcc.core import Code, InputError, parse, read_codes
from eaqcc.core.algebra.rational_matrix import to_text

LENGTH = 20_000
UNITS = [
    "1+",
    "+",
    "X|",
    "X|,",
    "H=,",
    "(1)+",
    "1\n\n" * 9000,
    "[1]",
    ";",
    "D^2",
    "...",
    "H = ",
    "hello world ",
    "1+1 ",
    "," * 999 + "\n",
]


@pytest.mark.parametrize("unit", UNITS, ids=range(len(UNITS)))
def test_one_pattern_over_and_over(unit):
    with pytest.raises(InputError):
        read_codes(unit * max(1, LENGTH // len(unit)))


@pytest.mark.parametrize("alphabet", ["XYZI01wW|", "01wD+*,", "abcdefghijklmnop ", "0123456789 "])
def test_random_lines(alphabet):
    rng = random.Random(1)
    with pytest.raises(InputError):
        read_codes("".join("".join(rng.choices(alphabet, k=999)) + "\n" for _ in range(LENGTH // 1000)))


@pytest.mark.parametrize("unit", ["X", "D", "wD", "Z..."])
def test_a_fault_in_every_line(unit):
    with pytest.raises(InputError, match="line 1, "):
        read_codes((unit * (1000 // len(unit)) + "\n") * 5)


@pytest.mark.parametrize(
    "rows",
    [
        ["0" * i + "1" + "0" * (299 - i) + "|" + "11" for i in range(300)],
        ["0" * 300] * 299 + ["1" * 300],
        ["[", *["1" * 300] * 300, "]"],
    ],
    ids=["systematic", "zero rows first", "brackets"],
)
def test_first_lines_that_are_no_code_alone(rows):
    assert parse("\n".join(rows)).n >= 300


def test_a_stray_character_at_the_end():
    with pytest.raises(InputError, match="line 41, column 1: unknown symbol"):
        parse(("XZ" * 250 + "\n") * 40 + "?")


def test_long_codes_pass():
    rng = random.Random(2)
    code = Code.from_pauli_rows(random_rows(rng, 30, 20, 8))
    polynomials = "\n".join(", ".join(row) for row in to_text(code.checks))
    assert parse(polynomials, order="zx") == code
    assert parse("\n".join(f"g_{i} = {' ⊗ '.join(row)}" for i, row in enumerate(["XZ" * 100] * 40))).n == 200
    assert parse(", ".join(["XZ|" * 99 + "ZZ"] * 60)).n == 2
    assert parse(" ".join(["[" + "1 " * 100 + "]"] * 90)).n == 100
    assert len(read_codes("".join(f"H{i} = [[(w+1)*D, 1]]\n" for i in range(1000)))) == 1000
