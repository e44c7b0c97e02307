import pytest

from eaqcc.core import InputError
from eaqcc.search import Family, read_config
from eaqcc.search.family import claim_of, space_of
from eaqcc.search.run.sharding import shard_count

SIZE = {"n": 3, "generators": 2, "degree": 1}


def test_the_key_narrows_an_additive_family():
    css, additive = read_config(css="true, false", **SIZE)
    assert (css, additive) == (Family(css=True, **SIZE), Family(**SIZE))
    assert (claim_of(css).among, claim_of(additive).among) == ("css", "pauli")
    assert css.identity() == additive.identity() | {"css": True} and "css" not in additive.identity()


def test_a_default_passes_over_other_kinds(tmp_path):
    tables = ["generators = 2\ndegree = 1", "k = 2\ndegree = 1", "k = 1\ndegree = 1\ncss = false"]
    (path := tmp_path / "a.toml").write_text(
        "n = 3\ncss = true\n" + "".join(f"[[family]]\n{t}\n" for t in tables)
    )
    assert [family.css for family in read_config(path)] == [True, False, False]
    assert read_config(n=3, k=2, degree=1, css=False) == (Family(n=3, k=2, degree=1),)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (SIZE | {"ebits": "1/2"}, "no CSS code uses half an ebit"),
        (SIZE | {"ebits": 2}, "a whole number from 0 to 1"),
        (SIZE | {"generators": 5}, "at most 2n - 2 = 4"),
        ({"n": 3, "k": 2, "degree": 1}, "css belongs to"),
        ({"n": 3, "generators": 2, "memory": 1}, "css belongs to|memory belongs to"),
        ({"n": 3, "generators": 2}, r"no degree.*--degree 2 --css\."),
    ],
)
def test_a_family_with_no_css_code_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        read_config(css=True, **values)


@pytest.mark.parametrize(
    ("keys", "shards"),
    [
        ({"n": 3, "degree": 20, "ebits": 0}, 31),
        ({"n": 4, "degree": 15, "ebits": 0}, 47),
        ({"n": 5, "degree": 5, "ebits": 1}, 19),
    ],
)
def test_the_cut_changes_only_with_the_layout(keys, shards):
    family = Family(generators=2, css=True, top=1, **keys)
    assert (space_of(family).layout, shard_count(family)) == (1, shards)
