"""Printed codes read back, random spellings keep their value, and any text gives a code or InputError."""

import json
import random

import pytest
from support import REFERENCE_CODES, random_gf4_code, random_pauli_code

from eaqcc.core import Code, InputError, parse
from eaqcc.core.algebra.rational_matrix import expand_checks, rank, scale, to_text
from eaqcc.core.notation import read_codes
from eaqcc.core.rational import Rational
from eaqcc.core.reduction.reduce import reduce


def test_printed_codes_read_back():
    rng = random.Random(1)
    for _ in range(300):
        n, memory = rng.randint(1, 5), rng.randint(0, 3)
        code = rng.choice([random_gf4_code, random_pauli_code])(rng, n, rng.randint(1, 3), memory)
        if code.gf4_rows and rng.random() < 0.3 and any(code.gf4_rows[0][::2]):
            code = Code.from_gf4_rows([tuple(x for a in row[::2] for x in (a, 0)) for row in code.gf4_rows])
        assert parse(str(code)) == parse(str(code).replace("; ", "\n")) == code
        assert parse(code.pauli).rows == code.rows


def as_printed(matrix):
    half = len(matrix[0]) // 2
    return "\n".join(f"{', '.join(row[:half])} | {', '.join(row[half:])}" for row in to_text(matrix))


def same_span(left, right):
    return rank(left) == rank(right) == rank(left + right)


def test_rows_scaled_by_fractions_keep_their_span():
    rng = random.Random(2)
    for _ in range(60):
        code = random_pauli_code(rng, rng.randint(1, 3), rng.randint(1, 3), rng.randint(0, 2))
        factors = [
            Rational.from_bits(rng.randrange(1, 16), -2) / Rational.from_bits(rng.randrange(1, 16))
            for _ in code.rows
        ]
        assert same_span(parse(as_printed(tuple(map(scale, factors, code.checks)))).checks, code.checks)


@pytest.mark.parametrize(
    ("text", "method"), [("1W10|1101", "paper"), ("YX|XX; ZZ|ZI", "least"), ("0W|W1|ww", "least")]
)
def test_standard_forms_read_back(text, method):
    code = parse(text)
    form = reduce(code, method=method)
    expanded = expand_checks(code.checks, form.expansion)
    assert same_span(parse(as_printed(form.generators)).checks, expanded)
    assert same_span(parse(json.dumps({"generators": to_text(form.generators)})).checks, expanded)
    assert parse(as_printed(form.measured)).entanglement == 0


def test_reference_records_read_back():
    text = "\n".join(map(json.dumps, REFERENCE_CODES))
    assert [str(reading.code.rate) for reading in read_codes(text)] == [
        line["rate"] for line in REFERENCE_CODES
    ]


SCALARS = {
    1: ["1"],
    2: ["w", "ω", r"\omega ", "Z(4)", "z2"],
    3: ["W", "w^2", "ω̄", r"\bar{\omega}", "(w+1)", "Z(4)^2"],
}
LAYOUTS = [
    ("", ", ", "; ", ""),
    ("[", ",", "]\n[", "]"),
    ("[[", ", ", "],\n [", "]]"),
    (r"\begin{bmatrix}", " & ", "\\\\\n", r"\end{bmatrix}"),
    ("H = [", " , ", "\r\n", "];"),
]


def spell_entry(rng, a, b, variable):
    terms = []
    for t in range(max(a, b).bit_length()):
        if symbol := a >> t & 1 | (b >> t & 1) << 1:
            power = variable + rng.choice([f"^{t}", f"**{t}", f"^{{{t}}}", "⁰¹²³⁴"[t]])
            glue = "*" if symbol == 1 else rng.choice(["*", "", " ", r" \cdot "])
            terms.append(rng.choice(SCALARS[symbol]) + glue + power)
    rng.shuffle(terms)
    return rng.choice(["+", " + ", " − "]).join(terms) or "0"


def test_random_spellings_of_polynomials():
    rng = random.Random(3)
    for _ in range(400):
        code = random_gf4_code(rng, rng.randint(2, 4), rng.randint(1, 3), rng.randint(0, 4))
        opening, comma, between, closing = rng.choice(LAYOUTS)
        variable = rng.choice("DxX")
        rows = (
            comma.join(spell_entry(rng, a, b, variable) for a, b in zip(row[::2], row[1::2], strict=True))
            for row in code.gf4_rows
        )
        text = opening + between.join(rows) + closing
        assert parse(text) == code, text


PIECES = [
    *"XYZIxzi_wWDa0112378|||,,,;;&+-*/^()[]{}<>=:.'\"#%$\\ \n\t\0ω²⁻¯…⊗\u0304\ud800",
    *[
        "\n\n",
        "---",
        "\\\\",
        "^2",
        "^-1",
        "^{3}",
        "Z(4)",
        "z2",
        "H = ",
        "g1 = ",
        "...",
        "\\frac",
        "\\bar",
        "0o",
    ],
    *["\\begin{array}{c|c}", "\\end{array}", "Matrix(P, 1, 2, [", "])", '{"code": "', '"}', "F<w> := GF(4);"],
]
SEEDS = [
    "XXX|XZY; ZZZ|ZYX",
    "(…|0000|1ω̄10|1101|…)",
    "[[1+w*D^2, W*D, 1],\n[D, 1/(1+D), w]]",
    "0, D | 1+D, 1\n\n1, 0 | 0, 1",
    r"\begin{array}{c|c} \frac{1}{D} & 1 \\ 1 & 0 \end{array}",
    "Matrix(P, 1, 2, [1, D])",
    "133 171",
    "",
]


def test_any_text_gives_a_code_or_a_clean_error():
    rng = random.Random(4)
    accepted = 0
    for _ in range(6000):
        text = rng.choice(SEEDS)
        for _ in range(rng.randint(1, 5)):
            cut = rng.randint(0, len(text))
            text = text[:cut] + rng.choice(["", *PIECES]) + text[cut + rng.choice([0, 0, 1, 4]) :]
        options = rng.choice(
            [{}, {}, {}, {"generator": True}, {"octal": "msb"}, {"split": "lines"}]
            + [{"format": name} for name in ("pauli", "gf4", "polynomial", "binary")]
        )
        try:
            readings = read_codes(text, **options)
        except InputError:
            continue
        accepted += 1
        assert all(parse(str(reading.code)) == reading.code for reading in readings), text
    assert accepted > 100
