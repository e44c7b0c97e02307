"""Every notation gives the code that its rows spell. The expected rows are written out as bits."""

import pytest

from eaqcc.core import Code, parse
from eaqcc.core.notation import read_codes

# The paper's example, 1W10|1101. An entry a + wb is the pair (a, b), with D^t at bit t.
EXAMPLE = Code.from_gf4_rows([(0b11, 0, 0b11, 0b01, 0b01, 0, 0b10, 0)])
# 1+wD^2, WD, 1; D, 1+D^2, w
TWO_ROWS = Code.from_gf4_rows([(1, 0b100, 0b10, 0b10, 1, 0), (0b10, 0, 0b101, 0, 0, 1)])
# XXX|XZY; ZZZ|ZYX as [Z | X]
FORNEY = Code.from_pauli_rows([(0, 2, 2, 3, 1, 3), (3, 3, 1, 0, 2, 2)])
# XZ_Y; ZZXI
BLOCK = Code.from_pauli_rows([(0, 1, 0, 1, 1, 0, 0, 1), (1, 1, 0, 0, 0, 0, 1, 0)])


def binary(*rows, generator=False):
    return Code.from_gf4_rows(
        [tuple(x for bits in row for x in (bits, 0)) for row in rows], generator=generator
    )


@pytest.mark.parametrize(
    "text",
    [
        "XXX|XZY; ZZZ|ZYX",
        "xxx|xzy\nzzz|zyx",
        "X X X | X Z Y ; Z Z Z | Z Y X ;",
        "+XXX|XZY; -ZZZ|ZYX",
        "−XXX|XZY\r\n+ZZZ|ZYX\r\n",
        "___|XXX|XZY; III|ZZZ|ZYX|___",
        "(…|III|XXX|XZY|III|…)\n(…|III|ZZZ|ZYX|III|…)",
        "(· · ·|III|XXX|XZY|III|· · ·), (· · ·|III|ZZZ|ZYX|III|· · ·).",
        "(..., III, XXX, XZY, III, ...); (..., III, ZZZ, ZYX, III, ...)",
        "... III XXX XZY III ...\n... III ZZZ ZYX III ...",
        "... XXX|XZY ...; ... ZZZ|ZYX ...",
        "XXX|XZY, ZZZ|ZYX",
        '["XXX|XZY", "ZZZ|ZYX"]',
        "g1 = XXX|XZY\ng2 = ZZZ|ZYX",
        "X⊗X⊗X|X⊗Z⊗Y; Z \\otimes Z \\otimes Z|Z⊗Y⊗X",
        "𝑋𝑋𝑋∣𝑋𝑍𝑌;\u00a0𝑍𝑍𝑍∣𝑍𝑌𝑋",
        "\ufeff# Forney\r\n\r\nXXX|XZY  # first\r\n\r\nZZZ|ZYX\r\n",
        r"""\begin{align}
        &  \left(  \cdots|III|XXX|XZY|III|\cdots\right)  ,\nonumber\\
        &  \left(  \cdots|III|ZZZ|ZYX|III|\cdots\right)  .
        \end{align}""",
        r"""\[ \cdots\left\vert
        \begin{array}
        [c]{ccc}%
        X & X & X\\
        Z & Z & Z
        \end{array}
        \right.  \left\vert
        \begin{array}{c} XZY \\ ZYX \end{array}
        \right\vert \cdots\label{eq:two}%
        \]""",
        r"\begin{array}{ccc|ccc} X&X&X&X&Z&Y \\ Z&Z&Z&Z&Y&X \end{array}",
        "0, D, D | 1+D, 1, 1+D; 1+D, 1+D, 1 | 0, D, D",
        "[0, x, x | 1+x, 1, 1+x]\n[1+x, 1+x, 1 | 0, x, x]",
        "[  0   D D | 1+D 1 1+D]\n[1+D 1+D 1 |   0 D   D]",
        "0, 1, 1 | D^-1+1, 1/D, 1+D^{-1}; 1+1/D, (1+D)/D, D⁻¹ | 0, 1, 1",
        "0, D/(1+D), D/(1+D) | 1, 1/(1+D), 1; 1, 1, 1/(1+D) | 0, D/(1+D), D/(1+D)",
        r"""H(D) = \left[  \left.
        \begin{array}
        [c]{ccc}%
        0 & D & D\\
        1+D & 1+D & 1
        \end{array}
        \right\vert
        \begin{array}
        [c]{ccc}%
        1+D & 1 & 1+D\\
        0 & D & D
        \end{array}
        \right]  .""",
        r"$\left(\begin{array}{*{3}{c}|ccc} 0&D&D&1+D&1&1+D \\ \hline 1+D&1+D&1&0&D&D \\ \end{array}\right)$",
        r"\begin{bmatrix} 0&D&D&|&1+D&1&1+D \\ 1+D&1+D&1&\vline&0&D&D \end{bmatrix}",
    ],
)
def test_pauli_generators(text):
    assert parse(text) == FORNEY


@pytest.mark.parametrize(
    "text",
    [
        "+XZ_Y\n-ZZX_",
        "XZIY, ZZXI",
        "XZIY,\nZZXI",
        "<XZIY, ZZXI>",
        r"S = \langle XZIY, ZZXI \rangle",
        "['+XZ_Y', '-ZZX_']",
        '[stim.PauliString("+XZ_Y"), stim.PauliString("+ZZX_")]',
        "[['X', 'Z', 'I', 'Y'], ['Z', 'Z', 'X', 'I']]",
        "M_1: X Z I Y\nM_2: Z Z X I",
        "0, 1, 0, 1 | 1, 0, 0, 1; 1, 1, 0, 0 | 0, 0, 1, 0",
        '{"n": 4, "stabilizers": ["+XZ_Y", "+ZZX_"]}',
    ],
)
def test_block_stabilizers(text):
    assert parse(text) == BLOCK


@pytest.mark.parametrize(
    "text",
    [
        "1W10|1101",
        "1 W 1 0 | 1 1 0 1",
        "1ω̄10|1101",
        "1ω\u030510|1101",
        "1¯ω10|1101",
        "1ω²10|1101",
        "1w^210|1101",
        "1w^{2}10|1101",
        "1 w^2 1 0|1 1 0 1",
        r"1\omega^2 10|1101",
        r"1{\overline\omega}10 \mid 1101",
        r"\left(  \cdots|0000|1\bar{\omega}10|1101|0000|\cdots\right)  .",
        "(... 0000 1W10 1101 0000 ...)",
        "1310|1101",
        "-1W10|1101",
        "1+D, W+D, 1, D",
        "D + 1 , D + w^2 , 1 , D",
        "1 − D,\u00a0ω̄ − D, 1, −D",
        "[1+x, (w+1)+x, 1, x]",
        "(1+X, w**2+X, 1, X)",
        "1+z, α²+z, 1, z",
        "1+D^{−1}, 1+W*D^(-1), D⁻¹, 1",
        "D^5+D^6, WD^5+D^6, D^5, D^6",
        "1, (W+D)/(1+D), 1/(1+D), D/(1+D)",
        r"1 & \frac{\bar\omega+D}{1+D} & \frac{1}{1+D} & \dfrac{D}{1+D}",
        "1+D W+D 1 D",
        "1+D\tW+D\t1\tD",
        "1+D, W+\n  D, 1, D",
        '"1+D","W+D","1","D",',
        "x + 1, x + 3, 1, x",
        "[[Poly(x + 1, GF(2^2)), Poly(x + 3, GF(2^2)), Poly(1, GF(2^2)), Poly(x, GF(2^2))]]",
        "[[Poly('x + 1', field=GF(2^2)), Poly('x + 3', field=GF(2^2)), 1, Poly('x', field=GF(2^2))]]",
        "[ [ x_1+Z(2)^0, x_1+Z(2^2)^2, Z(2)^0, x_1 ] ]",
        "[     x + 1 x + (z2 + 1)          1          x]",
        "1+D, W+D, 1, D; 0, 0, 0, 0; w+wD, 1+wD, w, wD",
    ],
)
def test_the_papers_example(text):
    assert parse(text) == EXAMPLE


@pytest.mark.parametrize(
    "text",
    [
        "101|0W0|w00; 01w|100|010",
        "101|030|200; 012|100|010",
        "101|0W0|w00, 01w|100|010",
        "1+w*D^2, W*D, 1; D, 1+D^2, w",
        "1+wD², ω²D, 1\nD, 1+D², ω",
        "1+w*D**2, w^2*D, 1; D, (1+D)(1+D), w^4",
        "1+wD^2, (w+1)*D, 1; D, (1+D)^2, 1/W",
        "1 + ωD2, ω2D, 1\nD, 1 + D2, ω",
        "2x^2 + 1, 3x, 1; x, x^2 + 1, 2",
        "1+2*D^2, 3*D, 1; D, 1+D^2, 2",
        "[1+w*D^2, W*D, 1], [D, 1+D^2, w]",
        "{{1+w D^2, w^2 D, 1}, {D, 1+D^2, w}}",
        r"H(D)=\begin{pmatrix} 1+\omega D^{2} & \bar{\omega} D&1 \\[2pt] D&1+{D}^2&\omega \end{pmatrix}.",
        # Magma, typed and printed
        "F<u> := GF(4); P<y> := PolynomialRing(F); // the ring\n"
        "H := Matrix(P, 2, 3, [1+u*y^2, u^2*y,\n  1, y, 1+y^2, u]);",
        "F<W> := GF(2, 2);\nP<D> := PolynomialRing(F);\nH := Matrix([[1+W*D^2, W^2*D, 1], [D, 1+D^2, W]]);",
        "[w*D^2 + 1 w^2*D 1]\n[D D^2 + 1 w]",
        # GAP
        'gap> x := Indeterminate(GF(4), "x");;\ngap> H := [[Z(4)*x^2+1, Z(4)^2*x, 1], [x, x^2+1, Z(4)]];',
        "[ [ Z(2^2)*x_1^2+Z(2)^0, Z(2^2)^2*x_1,\n      Z(2)^0 ], \n  [ x_1, x_1^2+Z(2)^0, Z(2^2) ] ]",
        # Sage
        "sage: F.<a> = GF(4)\nsage: R.<D> = F[]\nsage: H = matrix(R, [[1+a*D^2, (a+1)*D, 1], [D, 1+D^2, a]])",
        "matrix(GF(4)['x'], 2, 3, [z2*x^2+1, (z2+1)*x, 1, x, x^2+1, z2])",
        "[z2*x^2 + 1 (z2 + 1)*x          1]\n[         x    x^2 + 1         z2]",
        # MATLAB
        "syms D w\nH = [1+w*D^2 w^2*D 1; D 1+D.^2 w];  % checks",
        "H = [1+w*D^2, w^2*D, ...\n     1\n     D, 1+D^2, w]",
    ],
)
def test_two_rows_over_gf4(text):
    assert parse(text) == TWO_ROWS


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1w0; 0W1", {}),
        ("120; 031", {}),
        ("1, w, 0; 0, W, 1", {}),
        ("[1 w 0]\n[0 w^2 1]", {}),
        ("[[Z(2)^0, Z(4), 0*Z(2)], [0*Z(2), Z(4)^2, Z(2)^0]]", {}),
        ("GF([[1, 2, 0],\n    [0, 3, 1]], order=2^2)", {}),
        ("gf([1 2 0; 0 3 1], 2)", {}),
        ("1 2 0; 0 3 1", {"format": "gf4"}),
        ("1, 2, 0; 0, 3, 1", {"format": "polynomial"}),
    ],
)
def test_block_code_over_gf4(text, options):
    assert parse(text, **options) == Code.from_gf4_rows([(1, 0, 0, 1, 0, 0), (0, 0, 1, 1, 1, 0)])


@pytest.mark.parametrize(
    ("text", "order", "rows"),
    [
        ("133, 171", "msb", [(0b1101101, 0b1001111)]),
        ("133, 171", "lsb", [(0b1011011, 0b1111001)]),
        ("[0o133 0o171]", "lsb", [(0b1011011, 0b1111001)]),
        ("554, 744", "msb", [(0b1101101, 0b1001111)]),
        ("7, 3", "msb", [(0b111, 0b110)]),
        # The rate-2/3 example of MATLAB's distspec.
        ("poly2trellis([5 4], [23 35 0; 0 5 13])", "msb", [(0b11001, 0b10111, 0), (0, 0b1010, 0b1101)]),
    ],
)
def test_octal(text, order, rows):
    assert parse(text, octal=order, generator=True) == binary(*rows, generator=True)


def test_a_generator_matrix_is_turned_into_its_checks():
    # (1, 1+D+D^3) is orthogonal to every shift of (1+D^2+D^3, D^3).
    assert parse("1, 1+D+D^3", generator=True) == binary((0b1101, 0b1000))
    assert parse("G(D) = [1/(1+D+D^3), 1]", generator=True) == binary((0b1101, 0b1000))


def test_catastrophic_generators_and_common_factors_are_legal():
    assert parse("1+D, (1+D)*(1+D+D^3)", generator=True) == parse("1, 1+D+D^3", generator=True)
    assert parse("1+D, D+D^2") == binary((0b11, 0b110))


def test_negative_powers_shift_all_rows_alike():
    assert str(parse("D^-1 | 0; 0 | 1")) == "Z; I|X"
    assert str(parse("D^-1 | 0; 0 | 1").omega[0][1]) == "D^-1"


def test_a_gf4_denominator_is_cleared_without_its_conjugate():
    assert parse("1, D/(1+wD)") == parse("1+wD, D")


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("1, 0 | 1, 1", {}, "YX"),
        ("1, 0 | 1, 1", {"format": "gf4"}, "10|11"),
        ("1 0 | 1 1", {"format": "binary"}, "YX"),
        ("1 0 | 1 1", {"format": "gf4"}, "10|11"),
        ("10|11", {}, "10|11"),
        ("10|11", {"format": "binary"}, "YX"),
        ("1, 0, 1, 1", {"format": "binary"}, "YX"),
        ("[[1, 0, 1, 1]] * Z(2)", {}, "1011"),
        ("1 | 0", {}, "Z"),
        ("1|1", {}, "1|1"),
        ("D | 1", {}, "X|Z"),
        ("X|X", {}, "X|X"),
        ("X, X", {"format": "pauli"}, "XX"),
        ("X, X", {"format": "polynomial"}, "11"),
        ("X, 1", {}, "01|10"),
        ("XXX XZY", {"format": "pauli"}, "XXXXZY"),
        ("1, W^2+D", {"format": "polynomial"}, "1w|01"),
        ("D-1, 1", {}, "11|10"),
    ],
)
def test_texts_that_look_alike(text, options, expected):
    assert str(parse(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("XZ; II; XZ", "dropped 2 of 3 rows"),
        ("1w|01; wW|0w", "dropped 1 of 2 rows"),
        ("10|11", "--format binary"),
        ("2*D, 1", "galois"),
        ("1+D2, 1", "power"),
        ("1, 1/(1+D)", "denominator"),
        ("-XZ", "signs"),
        ("XZ, ZZ", "commas"),
        ("XXX|XZY\n\nZZZ|ZYX", "--split blank"),
    ],
)
def test_what_is_dropped_or_assumed_is_noted(text, note):
    [reading] = read_codes(text)
    assert any(note in line for line in reading.notes)


def test_clean_text_has_no_notes():
    assert [reading.notes for reading in read_codes("1W10|1101\n---\n1+D, w\n---\nXZ|ZZ")] == [()] * 3
