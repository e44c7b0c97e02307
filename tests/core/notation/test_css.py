"""Hx with Hz is one CSS code."""

import io
import random

import numpy as np
import pytest

from eaqcc.core import Code, InputError, analyze, parse, read_codes
from eaqcc.core.rational import Rational

HX, HZ = "1+D^2, 1+D+D^2", "1+D, 1"
CODE = "XX|IX|XX; ZZ|ZI"


def codes(text, **options):
    return [str(reading.code) for reading in read_codes(text, **options)]


def test_its_distance_is_not_that_of_either_matrix():
    record = analyze(f"Hx = [{HX}]\nHz = [{HZ}]")
    assert (record.code, record.distance, record.multiplicity) == (CODE, 3, 1)


@pytest.mark.parametrize(
    "name",
    [
        *("H{x} = ", "H_{X} = ", "h{x} := ", "H_{X}(D) =\n", "H{x}:\n", "H{x}\n", "H^{X} = ", "my_h{x} = "),
        *(r"\mathbf{{H}}_{{{X}}} = ", r"H_{{\mathrm{{{X}}}}} = ", "{X} checks:\n", "Matrix H{x}:\nA = "),
        *("# H{x}\n", "#h{x}\n\n", "% H_{X} (1 by 2)\n", "// {X}-type stabilizers\n", "# H{x}\n# one row\n"),
        *("# H{x}\nH{x} = ", "# H{x}\nh1 = ", "# Hx and Hz\n# H{x}\n"),
    ],
)
@pytest.mark.parametrize("between", ["\n", "\n\n"])
def test_names(name, between):
    x, z = name.format(x="x", X="X") + HX, name.format(x="z", X="Z") + HZ
    assert codes(x + between + z) == codes(z + between + x) == [CODE]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (f"Hx = [{HX}], Hz = [{HZ}];", {}, [CODE]),
        (f"Small CSS code\nHx = {HX}\nHz = {HZ}", {}, [CODE]),
        ("Hx = 11|01|11\nHz = 11|10", {}, [CODE]),
        ("Hx = [5 7]\nHz = [3 1]", {"octal": "lsb"}, [CODE]),
        ("Hx = 11|01, 10|11\nHz = 11|00", {}, ["XX|IX; XI|XX; ZZ"]),
        ("Hx = [1/D, 1]\nHz = [1, 1]", {}, ["XI|IX; II|ZZ"]),
        ("Hx = [0, 0]\nHz = [1, 1]", {}, ["ZZ"]),
        ("S_Z = ZZI, IZZ\nS_X = XXX", {}, ["ZZI; IZZ; XXX"]),
        ("# X checks\n1 1|0 0\n# Z checks\n0 0|1 1", {"order": "xz"}, ["XX; ZZ"]),
        ("# X checks\nXXI\n# Z checks\nZZZ\n# X checks\nIXX", {}, ["XXI; ZZZ; IXX"]),
        ("Hx1 = 11\nHz1 = 11\nH = 1w\nHx2 = 110\nHz2 = 011", {}, ["XX; ZZ", "1w", "XXI; IZZ"]),
        # No CSS code is named.
        ("# Hx is on the left\n# Hz is on the right\n1, 1 | 0, D", {}, ["ZZ|IX"]),
        ("# from Hx\nH1 = 110\n# from Hz\nH2 = 011", {}, ["110", "011"]),
        ("H = [H_X | H_Z] = [1 1|0 0]", {}, ["XX"]),
    ],
)
def test_forms(text, options, expected):
    assert codes(text, **options) == expected


def test_random_pairs_keep_their_rows_and_delays():
    rng = random.Random(1)
    for _ in range(50):
        n = rng.randint(2, 4)
        x, z = ([[rng.randrange(2, 8) for _ in range(n)] for _ in range(rng.randint(1, 2))] for _ in "xz")
        hx, hz = ([[str(Rational.from_bits(bits)) for bits in row] for row in rows] for rows in (x, z))
        rows = [(*[0] * n, *row) for row in x] + [(*row, *[0] * n) for row in z]
        expected, options = Code.from_pauli_rows(rows), {}
        if len(x) == len(z) and x != z and expected.entanglement:
            halves = Code.from_pauli_rows([(*right, *left) for left, right in zip(x, z, strict=True)])
            options = {} if halves.entanglement else {"format": "polynomial"}
        assert parse(f"Hx = {hx}\nHz = {hz}", **options) == expected


def test_steanes_code_as_numpy_saves_it():
    stream = io.StringIO()
    for name in "Hx", "Hz":
        np.savetxt(stream, np.arange(1, 8) >> np.arange(3)[:, None] & 1, header=name)
    record = analyze(stream.getvalue())
    assert (record.n, record.rate * 7, record.entanglement, record.distance) == (7, 1, 0, 3)


FIVE_X = "[1 0 0 1 0; 0 1 0 0 1; 1 0 1 0 0; 0 1 0 1 0]"
FIVE_Z = "[0 1 1 0 0; 0 0 1 1 0; 0 0 0 1 1; 1 0 0 0 1]"


@pytest.mark.parametrize(
    ("x", "z", "halves", "format"),
    [
        (FIVE_X, FIVE_Z, "XZZXI; IXZZX; XIXZZ; ZXIXZ", "gf4"),
        ("[1+D, 1, 1+D]", "[0, D, D]", "XXX|XZY", "polynomial"),
    ],
)
def test_halves_that_commute_only_side_by_side_get_a_question_whose_answers_work(x, z, halves, format):
    for text in f"H_x = {x}\nH_z = {z}", f"Hz = {z}; Hx = {x}":
        with pytest.raises(InputError) as caught:
            parse(text)
        _, first, second = str(caught.value).split("\n")
        assert halves in first and "(X|Z) = […] | […]" in first
        css = parse(text, format=format)
        assert css.css and css.entanglement
        assert str(css) in second and second.endswith(f"--format {format}")
    assert codes(f"(X|Z) = {x} | {z}") == [halves]


def test_the_halves_of_the_five_qubit_code_have_distance_3_and_no_ebits():
    record = analyze(f"(X|Z) = {FIVE_X} | {FIVE_Z}")
    assert (record.distance, record.entanglement) == (3, 0)


def test_a_pair_that_commutes_side_by_side_whatever_it_holds_is_a_css_code():
    assert codes("Hx = [1 1 0; 0 1 1]\nHz = [1 1 0; 0 1 1]") == ["XXI; IXX; ZZI; IZZ"]
    assert codes("Hx = [1 1 0]\nHz = [0 1 1]") == ["XXI; IZZ"]


@pytest.mark.parametrize("name", ["{}(D)", "{}", r"\mathbf{{{}}}(D)"])
def test_x_and_z_are_said_to_be_halves(name):
    with pytest.raises(InputError, match=r"two halves of one matrix: write \(X\|Z\) ="):
        parse(f"{name.format('X')} = [1+D, 1, 1+D]; {name.format('Z')} = [0, D, D]")


def test_one_matrix_alone_is_a_classical_code_with_a_note():
    [reading] = read_codes(f"Hx = [{HX}]")
    assert reading.code == parse(HX)
    assert "put Hx next to Hz" in reading.notes[0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Hx = [1, w]\nHz = [1, 1]", {}, "made of X alone"),
        ("Hx = XX\nHz = ZX", {}, "line 2, .*made of Z alone"),
        ("Hx = [1 1 1 1]\nHz = [1 1 1 1]", {"format": "binary"}, "drop any .*--format binary"),
        ("Hx = [1, 1]\nHz = [1, 1]", {"generator": True}, "--generator is for classical codes"),
        ("Hx = [1, 1]\nHz = [1, 1, 1]", {}, "ragged rows"),
        ("Hx1 = 110\nHx2 = 011\nHz1 = 111\nHz2 = 101", {}, "line 1, .*no partner"),
        ("H_X,1,1,0\nH_Z,0,1,1", {}, "inside one matrix"),
        ("H = [\n% X checks\n1 1 0;\n% Z checks\n0 1 1]", {}, "inside one matrix"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(InputError, match=message):
        parse(text, **options)
