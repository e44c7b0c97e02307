"""Configs and flags: what they name, how people save them, and where a fault is pointed out."""

import random

import pytest
from support import ROOT

from eaqcc.core.errors import InputError
from eaqcc.search.config.read import read_config
from eaqcc.search.family import Family

CLEAN = """\
max_frame = 32  # for every family
top = 4

[[family]]
n = 3
k = 2
degree = [1, 2]
fit_only = true

[[family]]
alphabet = "pauli"
n = 3
generators = 2
memory = 1
keep = "all"
sample = 2000
seed = 1
"""
PAULI = {"alphabet": "pauli", "n": 3, "generators": 2, "memory": 1, "keep": "all", "sample": 2000, "seed": 1}
FAMILIES = (
    Family(n=3, k=2, degree=1, fit_only=True, max_frame=32, top=4),
    Family(n=3, k=2, degree=2, fit_only=True, max_frame=32, top=4),
    Family(**PAULI, max_frame=32, top=4),
)


@pytest.fixture
def read(tmp_path):
    def read(content, **overrides):
        path = tmp_path / "search.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_config(path, **overrides)

    return read


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_config_as_it_is_saved(read, encoding, newline):
    assert read(CLEAN.replace("\n", newline).encode(encoding)) == FAMILIES


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("max_frame", "Max-Frame"),
        ("max_frame", '"max frame"'),
        ("n = 3", 'N = "3"'),
        ("n = 3", "\tn\u00a0=\t3 "),
        ("[1, 2]", '["1", "2"]'),
        ("[1, 2]", "[\n  1,  # small\n  2,\n]"),
        ("[1, 2]", "1, 2"),
        ("[1, 2]", '"1..2"'),
        ("[1, 2]", "[1, 2, 1]"),
        ("true", "True"),
        ("true", "[true]"),
        ('"all"', "ALL"),
        ('"pauli"', "“Pauli”"),
        ("2000", "2e3"),
        ("2000", "2_000"),
        ("[[family]]", "[Family]"),
    ],
)
def test_a_config_as_it_is_typed(read, clean, typed):
    assert read(CLEAN.replace(clean, typed)) == FAMILIES


@pytest.mark.parametrize(
    ("clean", "typed", "message"),
    [
        ("degree", "degre", r"line 7: unknown key 'degre'. Did you mean 'degree'"),
        ("top = 4", "workers = 4", r"line 2: .*--workers"),
        ("2000", "2.000", r"line 16: sample cannot be '2.000'"),
        ("2000", "2,000", r"line 16: sample cannot be '2,000'"),
        ("2000", "[1, 2]", r"line 16: sample takes one value"),
        ("k = 2", "k = 2.5", r"line 6: k cannot be '2.5'"),
        ("k = 2", "k = true", r"line 6: k cannot be"),
        ("k = 2", "k: 2", r"line 6: cannot read 'k: 2'"),
        ("k = 2", "k =", r"line 6: cannot read"),
        ("k = 2", "k = 2\nK = 1", r"line 7: k is already set on line 6"),
        ("k = 2", "k = 7", r"line 6: k is 7"),
        ("k = 2\n", "", r"line 4: the family has no k\."),
        ("[1, 2]", "[]", r"line 7: degree is an empty list"),
        ("[1, 2]", "3..1", r"line 7: degree has the range"),
        ("true", "perhaps", r"line 8: fit_only cannot be 'perhaps'"),
        ('"all"', '"al"', r"line 15: keep cannot be 'al'. Did you mean 'all'"),
        ("memory = 1", "memory = 1\nk = 1", r'line 15: k belongs to a family with alphabet = "gf4"'),
        ("[[family]]", "[[famly]]", r"line 4: unknown table 'famly'"),
        ("n = 3\nk = 2", "n = [3, 4]\nk = [1, 2]", r"line 6: .*every combination of them or pairs"),
        ("seed = 1", "seed = [1", r"line 17: cannot read"),
    ],
)
def test_a_fault_is_named_with_its_line(read, clean, typed, message):
    with pytest.raises(InputError, match=rf"search\.toml, {message}"):
        read(CLEAN.replace(clean, typed))


def test_lists_give_every_combination():
    found = read_config(n="4,5", k=3, degree=range(1, 3), ebits=[0, 1], fit_only=[False, True])
    assert len(found) == len({(f.n, f.degree, f.ebits, f.fit_only) for f in found}) == 16


def test_a_default_reaches_only_the_alphabet_that_it_suits(read):
    text = 'n = 3\nk = 2\ndegree = 1\nmemory = 2\n[[family]]\n[[family]]\nalphabet = "pauli"\ngenerators = 1'
    assert read(text) == (Family(n=3, k=2, degree=1), Family(alphabet="pauli", n=3, generators=1, memory=2))


def test_a_family_beats_a_default_and_a_flag_beats_both(read):
    text = "top = 1\nebits = 1\n[[family]]\nn = 3\nk = 2\ndegree = 1\ntop = 2\nebits = 'none'"
    assert read(text) == (Family(n=3, k=2, degree=1, top=2),)
    assert read(text, top="3", degree="2") == (Family(n=3, k=2, degree=2, top=3),)


def test_families_that_a_flag_makes_equal_are_searched_once(read):
    assert [family.degree for family in read(CLEAN, degree=3)] == [3, None]


def test_one_family_needs_no_table_and_tables_may_be_inline(read):
    expected = (Family(n=3, k=2, degree=1),)
    assert read("n = 3\nk = 2\ndegree = 1") == read("family = [{N = 3, k = 2, degree = 1}]") == expected


def test_a_flag_that_would_do_nothing_is_refused(read):
    with pytest.raises(InputError, match="--memory applies to no family"):
        read("[[family]]\nn = 3\nk = 2\ndegree = 1", memory=2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "has no n"),
        ("#" * 2**21, "over 1 MB"),
        ("n = " + "[" * 5000, "line 1"),
        ("n = " + "9" * 5000, "line 1"),
        ("family = 3", "line 1: family is not a list"),
        ("n = 3..999\nk = 1\ndegree = 1..999", "over 10,000 families"),
    ],
    ids=["empty", "large", "nested", "long number", "family", "many"],
)
def test_what_is_no_config_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.toml: No such file"):
        read_config(tmp_path / "absent.toml")


def test_any_edit_gives_families_or_a_clean_error(read):
    rng = random.Random(7)
    refused = 0
    for _ in range(1000):
        text = list(CLEAN)
        for _ in range(rng.randint(1, 3)):
            text[rng.randrange(len(text))] = rng.choice([*"[]{}=\"'.,#-\n\\ 019e\0é", "", "family"])
        try:
            assert {type(family) for family in read("".join(text))} == {Family}
        except InputError as error:
            assert "search.toml" in str(error)
            refused += 1
    assert 500 < refused < 1000


def test_the_shipped_configs_are_valid():
    paths = list((ROOT / "configs").glob("*.toml"))
    assert paths
    assert all(read_config(path) for path in paths)
