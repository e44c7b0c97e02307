"""Taps, masks, lists and print-outs from other programs: each is read, or gets advice that works."""

import random

import numpy as np
import pytest
import stim

from eaqcc import core
from eaqcc.core import InputError, analyze, parse, read_codes
from eaqcc.search import simulate

HAMMING = "1 . 1 . 1 . 1\n. 1 1 . . 1 1\n. . . 1 1 1 1"


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        parse(text, **options)
    return str(caught.value)


def free_distance(generator):
    return core.distances(parse(generator, generator=True)).free_distance


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        ("G = [1 1 1; 1 0 1]", "1+D+D^2, 1+D^2"),
        ("g1 = 1101, g2 = 1111", "1+D+D^3, 1+D+D^2+D^3"),
        ("1 1 1; 1 w W", "11|1w|1W"),
    ],
)
def test_rows_of_taps_get_a_note_with_their_polynomials(text, offer):
    [reading] = read_codes(text, generator=True)
    assert reading.code.degree == 0
    assert reading.notes[0].endswith(f"write {offer}")


def test_taps_of_full_rank_get_the_same_offer_and_polynomials_get_none():
    assert refusal("101; 111; 011", generator=True).endswith("write 1+D^2, 1+D+D^2, D+D^2")
    assert read_codes("1, D, 0; 0, 1, D", generator=True)[0].notes == ()


@pytest.mark.parametrize(
    ("text", "base", "offer", "distance"),
    [
        ("[25, 23]", "decimal", "1+D^3+D^4, 1+D+D^2+D^4", 7),
        ("[0x19, 0x17]", "hexadecimal", "1+D^3+D^4, 1+D+D^2+D^4", 7),
        ("109 79", "decimal", "1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6", 10),
        ("{0x6d, 0X4F}", "hexadecimal", "1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6", 10),
    ],
)
def test_masks_are_offered_as_polynomials(text, base, offer, distance):
    assert f" {base} masks, with D^0 on the right: write {offer}" in refusal(text, generator=True)
    assert free_distance(offer) == distance


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ('[["XXX", "XZY"], ["ZZZ", "ZYX"]]', {}, "XXX|XZY; ZZZ|ZYX"),
        ('[\n  [\n    "XXX",\n    "XZY"\n  ],\n  [\n    "ZZZ",\n  ]\n]', {}, "XXX|XZY; ZZZ"),
        ("(('XXX', 'XZY'), ('ZZZ', 'ZYX'))", {}, "XXX|XZY; ZZZ|ZYX"),
        ('[["XXX", "XZY"]]', {}, "XXX|XZY"),
        ('[["111", "1wW"]]', {"format": "gf4"}, "111|1wW"),
        ("g1 = (XXX, XZY)\ng2 = (ZZZ, ZYX)", {}, "XXX|XZY; ZZZ|ZYX"),
        ("g1 = XXX, XZY, g2 = ZZZ, ZYX", {}, "XXX|XZY; ZZZ|ZYX"),
        # These hold no list of frames.
        ("S_1 = <XXI, IXX>\nS_2 = <ZZI, IZZ>", {}, "XXI; IXX; ZZI; IZZ"),
        ('["XXX", "XZY"]', {}, "XXX; XZY"),
        ('np.array(["XXX", "XZY"])', {}, "XXX; XZY"),
        ('[["X", "X"], ["Z", "Z"]]', {}, "XX; ZZ"),
        ('[["XX|XZ", "ZZ|ZY"]]', {}, "XX|XZ; ZZ|ZY"),
        # NumPy's types.
        ("np.array([[1,1,1,1,0,0,0,0],[0,0,0,0,1,1,1,1]], dtype=np.uint8)", {"order": "xz"}, "XXXX; ZZZZ"),
        ("np.array([[1, 1, 0]], dtype='uint8')", {}, "110"),
        ("np.asarray([[1, 1, 0]], np.int64)", {}, "110"),
        ("np.array(\n    [[1, 1, 0]],\n    dtype = numpy.bool_,\n)", {}, "110"),
        ("np.matrix([[1, 1, 0]]).astype(int)", {}, "110"),
        # Several named rows on a line.
        (r"K_1 = Z \otimes Z \otimes Z, \qquad K_2 = X \otimes X \otimes I", {}, "ZZZ; XXI"),
        (r"K_1 = ZZZ \quad K_2 = XXI", {}, "ZZZ; XXI"),
        (r"g_1 &= ZZZ, & g_2 &= XXI, \\ g_3 &= IXX.", {}, "ZZZ; XXI; IXX"),
        ("S = <g1 = XX|XZ, g2 = ZZ|ZY>", {}, "XX|XZ; ZZ|ZY"),
        ("h1 = 1+D, 1, h2 = D, w", {}, "11|10; 0w|10"),
        # GAP's dots, and a full stop.
        (HAMMING, {}, "1010101; 0110011; 0001111"),
        ("gap> Display(H);\n 1 1 1 . . .\n . . . 1 1 1\n", {}, "111000; 000111"),
        ("Hx =\n 1 1 .\nHz =\n 1 1 1", {}, "XXI; ZZZ"),
        ("z = Z(4)\n z^1   .   1\n   . z^2   1", {}, "w01; 0W1"),
        ("1 . 1 .", {}, "1010"),
        ("1 0 1\n1 1 1 .", {}, "101; 111"),
    ],
)
def test_forms(text, options, expected):
    assert str(parse(text, **options)) == expected


def test_gaps_display_of_hammings_matrix_gives_steanes_code():
    record = analyze(HAMMING)
    assert (record.n, record.rate * 7, record.entanglement, record.distance) == (7, 1, 0, 3)


def test_random_matrices_read_the_same_with_dots_for_zeros():
    rng = random.Random(1)
    for _ in range(200):
        n = rng.randint(2, 7)
        text = "\n".join(" " + " ".join(f"{row:0{n}b}") for row in rng.sample(range(1, 2**n), 2))
        assert parse(text.replace("0", ".")) == parse(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1 .", "GAP's zero"),
        ("1 1 . . . 1", "dots stand for"),
        ("1 1 1\n. . .\n1 w W", "dots"),
        ("z^1 . 1", "unknown symbol '.'"),
        (str(stim.Tableau.from_named_gate("CX")), "Seed.from_tableau"),
        (str(stim.Tableau.from_named_gate("H")), "Seed.from_tableau"),
        (repr(stim.Tableau.from_named_gate("CX")), "Seed.from_tableau"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)


ROWS = ["XXXX", "ZZZZ"]
PAULI_STRINGS = list(map(stim.PauliString, ROWS))
ARRAY = np.array([[1, 1, 1, 1]], np.uint8)
TAKE_A_CODE = {
    **dict.fromkeys(["parse", "read_codes", "analyze", "distances", "to_galois", "tradeoff"], ()),
    **dict.fromkeys(["reduce", "reduction_steps", "build_circuit", "build_seed"], ()),
    **dict.fromkeys(["weight_spectrum", "block_code", "Decoder", "ObservableDecoder"], (2,)),
}


@pytest.mark.parametrize("name", TAKE_A_CODE)
def test_what_is_not_text_is_refused_with_a_way_to_make_it_text(name):
    for value in ROWS, PAULI_STRINGS, ARRAY, b"XX", None:
        with pytest.raises(InputError, match=r"is not a code.*join\(map\(str, rows\)\).*array\.tolist"):
            list(getattr(core, name)(value, *TAKE_A_CODE[name]))  # `reduction_steps` is lazy.


def test_simulate_refuses_them_too(tmp_path):
    for value in PAULI_STRINGS, ARRAY:
        with pytest.raises(InputError, match="is not a code"):
            simulate(value, tmp_path / "eaqcc.db", noise=0.1)


def test_those_ways_work():
    codes = [parse("; ".join(map(str, rows))) for rows in (ROWS, PAULI_STRINGS)]
    assert [*map(str, codes), str(parse(str(ARRAY.tolist())))] == ["XXXX; ZZZZ", "XXXX; ZZZZ", "1111"]


def test_distances_and_conversions_take_text():
    assert core.distances("111|1wW").distance == 3
    assert core.weight_spectrum("1W10|1101", 1) == ((2, 3),)
    assert core.from_galois(core.to_galois("1W10|1101")) == parse("1W10|1101")
