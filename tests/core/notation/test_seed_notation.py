import pytest
from seed_support import REFERENCE_SEEDS, same_span

from eaqcc.core import InputError, Seed, analyze, parse, read_codes

HEAD, INTEGERS = "seed(m=1, k=1, a=0, c=1):", "20, 50, 46, 53, 13, 29"
TEXT = f"{HEAD} {INTEGERS}"


@pytest.mark.parametrize("line", REFERENCE_SEEDS, ids=lambda line: line["seed"][5:32])
def test_a_reference_seed_reads_as_its_code(line):
    [reading] = read_codes(line["seed"])
    assert str(reading.seed) == line["seed"]
    assert same_span(reading.code, parse(line["code"]))
    found = analyze(reading.code).to_json()
    found |= {"catastrophic": reading.seed.catastrophic, "recursive": reading.seed.recursive}
    expected = {name: value for name, value in line.items() if name not in ("seed", "code")}
    assert {name: found[name] for name in expected} == expected


@pytest.mark.parametrize(
    "text",
    [
        f"Seed (c = 1, a = 0, k = 1, m = 1) = {{{INTEGERS}}};",
        f"# A comment\n{HEAD}\n  20 50 46  # the images of Z\n  53 13 29\n",
        f'{{"code": "{TEXT}"}}',
    ],
)
def test_spellings(text):
    assert [reading.seed for reading in read_codes(text)] == [Seed(1, 1, 0, 1, (20, 50, 46, 53, 13, 29))]


def test_a_file_may_hold_named_seeds_and_other_codes():
    readings = read_codes(f"U1 = {TEXT}\nouter: {REFERENCE_SEEDS[2]['seed']}\n{TEXT}\n---\n111|1wW")
    assert [(reading.name, reading.seed and reading.seed.memory) for reading in readings] == [
        ("U1", 1),
        ("outer", 2),
        (None, 1),
        (None, None),
    ]


def test_a_matrix_may_be_named_seed():
    assert parse("seed(D) = [1+D, 1]") == parse("1+D, 1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT[:-1] + "8", r"not a Clifford: the image of Z3 \(46\) and the image of X3 \(28\) commute"),
        (TEXT.replace("50", "51"), r"Z2 \(51\) and the image of Z3 \(46\) anticommute, but must commute"),
        (TEXT.replace("50", "64"), r"Z2 \(64\) has 7 bits, but a Pauli on 3 qubits has 6"),
        (TEXT.replace("a=0", "a=1"), "add up to 4 qubits, which take 8 integers, but there are 6.* up to 3"),
        (TEXT[:-4], "take 6 integers, but there are 5"),
        (TEXT.replace("k=1, a=0, c=1", "k=2, a=0, c=0"), "no ancilla and no ebit"),
        (TEXT.replace(", a=0", ""), r"lacks a \(its ancillas\)"),
        (TEXT.replace("a=0", "k=0"), "'k=0' repeats a count"),
        (TEXT.replace("m=1", "n=2"), "'n=2' is not one of the counts"),
        (TEXT.replace("46", "-46"), "column 35: '-46' is not one of a seed's integers"),
        (f"XX|ZZ\n{TEXT}", "stands before a seed"),
        (TEXT.replace("m=1", "m=129"), "m up to the limit of 128"),
        (TEXT.replace("k=1", "k=64"), "65 qubits; give a frame from 1 to the limit of 64"),
        (f"{HEAD} {'7' * 5000}", "5000 digits"),
    ],
    ids=lambda value: value[:40],
)
def test_a_refusal_names_the_fault(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_a_flag_for_matrices_is_refused():
    with pytest.raises(InputError, match="--order is for matrices"):
        parse(TEXT, order="xz")
