"""Junk at the size limit is refused after a small part of it, and long codes are not taken for junk."""

import random

import pytest
from support import random_rows

from eaqcc.core import Code, InputError, parse, read_codes
from eaqcc.core.algebra.rational_matrix import to_text
from eaqcc.core.notation import document
from eaqcc.core.notation.limits import MAX_CODE_CHARACTERS, MAX_ENTRY_SYMBOLS
from eaqcc.core.notation.syntax import tokens
from eaqcc.core.notation.syntax.program_dialect import Dialect

UNITS = [
    "1+",
    "+",
    "X|",
    "X|,",
    "H=,",
    "(1)",
    "[1]",
    ";",
    "D^2",
    "...",
    "H = ",
    "hello world ",
    "1+1 ",
    "," * 999 + "\n",
]


def symbols_read(text, monkeypatch):
    """Counting tokens measures the work without a clock."""
    seen = []

    def counted(piece, dialect):
        for token in tokens.tokenize(piece, dialect):
            seen.append(token)
            yield token

    monkeypatch.setattr(document, "tokenize", counted)
    with pytest.raises(InputError):
        parse(text)
    return len(seen)


@pytest.mark.parametrize("unit", UNITS, ids=range(len(UNITS)))
def test_one_pattern_over_and_over(unit, monkeypatch):
    assert symbols_read(unit * (MAX_CODE_CHARACTERS // len(unit)), monkeypatch) <= 2 * MAX_ENTRY_SYMBOLS


@pytest.mark.parametrize("alphabet", ["XYZI01wW|", "01wD+*,", "abcdefghijklmnop ", "0123456789 "])
def test_random_lines(alphabet, monkeypatch):
    rng = random.Random(1)
    block = "".join("".join(rng.choices(alphabet, k=999)) + "\n" for _ in range(100))
    assert symbols_read(block * 10, monkeypatch) <= 2 * MAX_ENTRY_SYMBOLS


@pytest.mark.parametrize("unit", ["X", "D", "wD", "Z..."])
def test_a_fault_in_every_line(unit, monkeypatch):
    assert symbols_read((unit * (1000 // len(unit)) + "\n") * 1000, monkeypatch) <= MAX_ENTRY_SYMBOLS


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


def test_a_stray_character_at_the_end(monkeypatch):
    assert symbols_read(("XZ" * 250 + "\n") * 1000 + "?", monkeypatch) <= MAX_ENTRY_SYMBOLS


def test_long_codes_pass():
    rng = random.Random(2)
    code = Code.from_pauli_rows(random_rows(rng, 30, 20, 8))
    polynomials = "\n".join(", ".join(row) for row in to_text(code.checks))
    assert parse(polynomials, order="zx") == code
    assert parse("\n".join(f"g_{i} = {' ⊗ '.join(row)}" for i, row in enumerate(["XZ" * 100] * 40))).n == 200
    assert parse(", ".join(["XZ|" * 99 + "ZZ"] * 60)).n == 2
    assert parse(" ".join(["[" + "1 " * 100 + "]"] * 90)).n == 100
    assert len(read_codes("".join(f"H{i} = [[(w+1)*D, 1]]\n" for i in range(1000)))) == 1000


def test_the_shortcuts_change_no_token(monkeypatch):
    rng = random.Random(3)
    pieces = [
        *"IXYZDxw01289,&|+-^;.()[]=: \n_boG\u0304",
        "Z(4)",
        "order=4",
        "GF(4)",
        "X_L",
        "Index",
        "0o",
        "0b",
    ]
    texts = ["".join(rng.choices(pieces, k=8)) for _ in range(3000)]

    def cut():
        tokens._pattern.cache_clear()
        pattern = tokens._pattern(Dialect())
        return [
            [(found.lastgroup.rstrip("_"), found[0]) for found in pattern.finditer(text)] for text in texts
        ]

    quick = cut()
    with monkeypatch.context() as patch:
        patch.setattr(tokens, "_SHORTCUTS", {})
        plain = cut()
    tokens._pattern.cache_clear()
    assert quick == plain
