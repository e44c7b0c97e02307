"""What a text leaves to convention: the order of halves, linearity, names, and other programs' habits."""

import random
from fractions import Fraction

import numpy as np
import pytest
from support import random_rows

from eaqcc.core import Code, InputError, analyze, parse, read_codes

OCTAL_GENERATOR = {"generator": True, "octal": "msb"}
ADDITIVE = "[1 1 1 1]\n[w w 0 0]\n[0 0 w w]"


def notes(text, **options):
    [reading] = read_codes(text, **options)
    return " ".join(reading.notes)


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        parse(text, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("[1 1|0 0]", {"format": "binary"}, "ZZ"),
        ("[1 1|0 0]", {"format": "binary", "order": "zx"}, "ZZ"),
        ("[1 1|0 0]", {"format": "binary", "order": "xz"}, "XX"),
        ("[1 1|0 0]", {"order": "xz"}, "XX"),
        ("1100", {"order": "xz"}, "XX"),
        ("1, D | 0, 0", {"order": "xz"}, "XI|IX"),
        ("(X|Z) = [1 1|0 0]", {}, "XX"),
        ("(X|Z) = [1 1|0 0]", {"format": "binary", "order": "xz"}, "XX"),
        ("[Z | X] = [1 1|0 0]", {}, "ZZ"),
        ("H = [H_X | H_Z] =\n[1 1|0 0]", {}, "XX"),
        (r"\left(X(D) \mid Z(D)\right) = \begin{array}{cc|cc} 1&D&0&0 \end{array}", {}, "XI|IX"),
        ("S(D) = (X(D)|Z(D)) = [1, D | 0, 0]", {}, "XI|IX"),
        (r"S(D) = \bigl(X(D) \,\big|\, Z(D)\bigr) = [1, D | 0, 0]", {}, "XI|IX"),
        (r"\mathbf{S}(D) = \left(\mathbf{X}(D) \middle| \mathbf{Z}(D)\right) = [1, D | 0, 0]", {}, "XI|IX"),
        ("S(D) = (X(D)|Z(D))\n  = [1, D | 0, 0]", {}, "XI|IX"),
        (r"S(D) \;=\; (X(D) \mid Z(D)) \\ &= [1, D | 0, 0]", {}, "XI|IX"),
        ("1 0 1 1", {"order": "xzxz"}, "XY"),
        ("1, D, 0, 1", {"order": "zxzx"}, "ZX|XI"),
        ("Stabilizer matrix, as [X | Z]:\n11|00", {}, "XX"),
        ("1W10|1101", {"order": "xz"}, "1W10|1101"),
        ("XZ|ZZ", {"order": "xz"}, "XZ|ZZ"),
    ],
)
def test_the_order_of_the_halves(text, options, expected):
    assert str(parse(text, **options)) == expected


def test_an_order_is_never_assumed_or_ignored_in_silence():
    assert "--order xz" in notes("[1 1|0 0]", format="binary")
    assert notes("[1 1|0 0]", order="zx") == notes("(X|Z) = [1 1|0 0]") == ""
    assert "changed nothing" in notes("XZ|ZZ", order="xz")
    assert "puts X first" in refusal("(X|Z) = [1 1|0 0]", order="zx")


@pytest.mark.parametrize("name", ["M_{{0,{}}}", r"\mathbf{{g}}_{}", r"\mathbf{{S}}_{{{}}}(D)"])
def test_labels_of_rows(name):
    assert str(parse(f"{name.format(1)} = XXX|XZY\n{name.format(2)} = ZZZ|ZYX")) == "XXX|XZY; ZZZ|ZYX"


def test_additive_rows():
    record = analyze(parse(ADDITIVE, additive=True))
    assert (record.code, record.rate, record.distance) == ("YYYY; XXII; IIXX", Fraction(1, 4), 2)
    assert parse(ADDITIVE).rate == 0
    assert "--additive" in notes(ADDITIVE)
    assert "--additive" not in notes("1w|01; wW|0w")
    assert parse(f"G = {ADDITIVE}", additive=True) == parse(
        "1, 1, 1, 1; w, w, 0, 0; 0, 0, w, w", additive=True
    )


def test_additive_frames_are_pauli_frames_by_other_letters():
    rng = random.Random(1)
    for _ in range(50):
        code = Code.from_pauli_rows(random_rows(rng, rng.randint(2, 4), 3, 2))
        assert parse(str(code).translate(str.maketrans("IYXZ", "01wW")), additive=True) == code


def test_an_additive_row_is_only_scaled_by_a_binary_polynomial():
    # 1+D+D^2 = (1+wD)(1+WD). Scaling by 1+wD alone would give another generator.
    assert parse("1, 1/(1+wD)", additive=True) == parse("1+D+D^2, 1+WD", additive=True)


def test_bits_that_commute_as_halves_point_to_the_binary_format():
    assert "--format binary" in notes("1 1 0 0\n0 0 1 1")
    assert notes("1 0 0 0\n0 0 1 1") == notes("1 1 0\n0 1 1") == notes("1100\n0011", format="gf4") == ""


@pytest.mark.parametrize(
    "name", ["G", "generator_matrix", "generator", "gen", "gen_poly", "genPoly", "my_gens"]
)
def test_a_name_that_says_generator(name):
    text = f"{name} = np.array([[0o5, 0o7, 0o7]])"
    assert "as its name says: use --generator" in refusal(text, octal="msb")
    assert analyze(parse(text, **OCTAL_GENERATOR)).distance == 8


@pytest.mark.parametrize("name", ["H", "general", "stabilizer_generators", "parity_check"])
def test_a_name_that_does_not(name):
    assert str(parse(f"{name} = [1, w, 1]")) == "1w1"


@pytest.mark.parametrize(
    "heading",
    ["Generator matrix:", "Generator matrix", "[3, 1, 3] Linear Code over GF(2^2)\nGenerator matrix:"],
)
def test_a_heading(heading):
    text = f"{heading}\n[  1   1 w^2]"
    assert parse(text, generator=True) == parse("11W", generator=True)
    assert "use --generator" in refusal(text)


def test_headings_name_codes():
    readings = read_codes("First code:\nH = [1, w]\n\nSecond code:\n\nXX\nZZ")
    assert [(one.name, str(one.code)) for one in readings] == [
        ("First code", "1w"),
        ("Second code", "XX; ZZ"),
    ]
    with pytest.raises(InputError, match=r"(?s)line 2.*use --generator"):
        read_codes("H = [1, w]\nGenerator matrix:\nA = [1, 1]")
    assert len(read_codes("First code:\nH = [1, w]\nSecond code:\nH = [1, 1]\n\\caption{Two}")) == 2
    assert "that of a check matrix" in notes("Parity check matrix:\n[1 1 w]", generator=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1 w^5 w^3]", "1W1"),
        ("[1 w^10 w^13]", "1ww"),
        ("1, a^4*D", "10|0w"),
        ("1, Z(4)^3", "11"),
        ("1w^41", "1w1"),
    ],
)
def test_a_power_above_two_is_noted(text, expected):
    assert str(parse(text)) == expected
    assert "not larger" in notes(text)


def test_other_powers_are_not():
    assert notes("1w^210|1101") == notes("w^2*D^5, w^-1") == ""


@pytest.mark.parametrize(
    "text",
    [
        "[[1 1 0 0 0]\n ...\n [0 0 0 1 1]]",
        "array([[1, 1, 0],\n       ...,\n       [0, 1, 1]])",
        "[[1, 1, 0], ..., [0, 1, 1]]",
        "[1 1 0\n...\n0 1 1]",
        "[[1 1 ... 0 0]\n [0 0 ... 1 1]]",
        r"\begin{array}{cc} X&X \\ \vdots & \vdots \\ Z&Z \end{array}",
        str(np.eye(40, dtype=int)),
    ],
)
def test_a_shortened_print_is_refused(text):
    assert "missing" in refusal(text)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("poly2trellis(3,[7 5],7)", OCTAL_GENERATOR),
        ("trellis = poly2trellis(4, [7, 5], 7);", OCTAL_GENERATOR),
        ("poly2trellis(3, {'1+x+x^2', '1+x^2'})", {"generator": True}),
        ("G_1(D) = 1 + D^2\nG_2(D) = 1 + D + D^2", {"generator": True}),
        ("g^{(0)}(D) = 1 + D^2, g^{(1)}(D) = 1 + D + D^2", {"generator": True}),
        ("g1 = 5\ng2 = 7", OCTAL_GENERATOR),
    ],
)
def test_the_rate_half_code_of_memory_two(text, options):
    record = analyze(parse(text, **options))
    assert (record.n, record.k, record.distance) == (2, 1, 5)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("poly2trellis(3, [17 5])", OCTAL_GENERATOR, "4 taps, but the constraint length is 3"),
        ("poly2trellis(3, [7 5], 17)", OCTAL_GENERATOR, "4 taps"),
        ("poly2trellis([5 3], [23 35 0; 0 5 13])", OCTAL_GENERATOR, "4 taps"),
        ("poly2trellis(3, {'1+x^3', '1+x^2'})", {"generator": True}, "4 taps"),
        ("poly2trellis([3 3], [7 5])", OCTAL_GENERATOR, "2 constraint lengths for 1 rows"),
        ("poly2trellis(3, {'1+x', '1+x^2'})", {}, "use --generator, and no --octal"),
        ("G_1(D) = 1 + D^2\nG_2(D) = 1 + D", {}, "add --generator"),
        ("g_{11} = D\ng_{12} = 1+D\ng_{21} = 1\ng_{22} = D", {"generator": True}, "each row has one entry"),
        ("101, 111", {"generator": True}, "write 1+D^2, 1+D+D^2"),
        ("0b101, 0b111", {"generator": True}, "write 1+D^2, 1+D+D^2"),
        ("1101, 111", {}, "on the left: write 1+D+D^3, D+D^2+D^3"),
        ("1101, 111", {}, "on the right: write 1+D^2+D^3, 1+D+D^2"),
        ("11 1w 1W", {}, "each from D^0 up: write 111|1wW"),
        ("111, 1w1, 11", {}, "each from D^0 up: write 111|1w1|110"),
        ("{20, 50, 46, 53, 13, 29}", {}, "seed(m=1, k=1, a=0, c=1): 20, 50, 46, 53, 13, 29"),
        ("20 50 46 53 13 27", {}, "perhaps a seed transformation on 3 qubits"),
        ("1 0 | 1 1", {"order": "xzxz"}, "no halves"),
        ("Z1 Z2; Z2 Z3", {}, "sparse Pauli notation"),
        ("X_1X_2\nZ_{1} Z_{2}", {}, "sparse Pauli notation"),
        ("3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3", {}, "alist"),
        ("1, 1 | 0, D", {"generator": True}, "remove the bar"),
    ],
)
def test_a_message_names_the_cause(text, options, message):
    assert message in refusal(text, **options)


def test_bobs_column():
    message = refusal("ZXZI|X; ZZIZ|Z; YXXZ|I; ZYYX|I")
    assert "Bob's" in message
    record = analyze(message.splitlines()[1].partition("give ")[2])
    assert (record.n, record.rate, record.distance, record.entanglement) == (
        4,
        Fraction(1, 4),
        3,
        Fraction(1, 4),
    )


@pytest.mark.parametrize(
    ("text", "plain", "generator"),
    [
        (r"G = \left[\begin{array}{cc|cc} 1&0&1&w \\ 0&1&w&1 \end{array}\right]", "101w; 01w1", True),
        ("[1 0 | 1 1]\n[0 1 | 0 1]", "1011; 0101", True),
        ("1 | 1+D, D", "1, 1+D, D", True),
        ("110|10; 011|01", "11010; 01101", False),
        ("1+D | 1, 0; D | 0, 1", "1+D, 1, 0; D, 0, 1", False),
    ],
)
def test_the_bar_of_a_systematic_matrix(text, plain, generator):
    assert parse(text, generator=generator) == parse(plain, generator=generator)
    assert "systematic" in notes(text, generator=generator)


def test_a_bar_that_may_part_frames_still_does():
    assert parse("10|1w; 01|w1").n == parse("11|1w", generator=True).n == 2
    assert "systematic" in notes("1 0|1 w; 0 1|w 1")
