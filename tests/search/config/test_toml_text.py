"""Whatever is valid TOML has the values that TOML gives it."""

import tomllib

import pytest

from eaqcc.core import InputError
from eaqcc.search import Family, read_config

SAMPLED = "n = 3\nk = 2\ndegree = 1\nsample = 100\n"
BASE = {"n": 3, "k": 2, "degree": 1, "sample": 100}


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "search.toml").write_text(text)
        return read_config(tmp_path / "search.toml")

    return read


@pytest.mark.parametrize(
    "value",
    ["0x10", "0xdead_BEEF", "0o20", "0b1_0000", "+16", "1_6", "16.0", "1.6e1", "+1_6e0", "0x10 # [six"],
)
def test_numbers(read, value):
    seed = tomllib.loads(f"seed = {value}")["seed"]
    assert read(f"{SAMPLED}seed = {value}") == (Family(**BASE, seed=int(seed)),)


def test_a_toml_number_beside_bare_words(read):
    assert read(f"{SAMPLED}seed = 0x10\nkeep = all") == (Family(**BASE, seed=16, keep="all"),)


@pytest.mark.parametrize(
    "text",
    [
        SAMPLED + 'keep = """\nall"""',
        SAMPLED + "keep = '''\nall'''",
        SAMPLED + 'keep = """a\\\n   ll"""',
        SAMPLED + '"k\\u0065ep" = "\\u0061ll"',
        SAMPLED + "'keep' = 'all' # it's [the \"default",
        SAMPLED + 'keep = [\n"all"\n]',
        SAMPLED + 'family = {keep = "all"}',
        SAMPLED + 'family.keep = "all"',
        SAMPLED + '[[ "family" ]]\nkeep = "all"',
        'keep = "all"\nfamily = [\n  {n = 3, k = 0x2, sample = 100, degree = [\n    1,\n  ]}, # ]\n]',
    ],
)
def test_strings_keys_and_tables(read, text):
    assert tomllib.loads(text)
    assert read(text) == (Family(**BASE, keep="all"),)


def test_a_markdown_fence_is_skipped(read):
    assert read(f"```toml\n{SAMPLED}```\n") == (Family(**BASE),)


def test_lines_are_counted_through_a_long_value(read):
    with pytest.raises(InputError, match="line 6: unknown key 'sed'"):
        read("n = 3\nk = 2\ndegree = [\n  1,\n]\nsed = 1")
