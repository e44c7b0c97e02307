from fractions import Fraction

import pytest

from eaqcc.core import InputError
from eaqcc.search import Family, read_config
from eaqcc.search.family import claim_of
from eaqcc.search.run.forecast import forecast
from eaqcc.search.run.run_shard import run_shard
from eaqcc.search.run.sharding import shard_count
from eaqcc.storage.claims import released_claim

GF4 = {"n": 3, "k": 2, "degree": 2}
PAULI = {"alphabet": "pauli", "n": 2, "generators": 2, "memory": 1}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (GF4 | {"k": 3}, "k is 3"),
        (GF4 | {"k": None}, "k is missing"),
        (GF4 | {"n": None}, "n is None"),
        (GF4 | {"degree": -1}, "degree is -1"),
        (GF4 | {"degree": 2.0}, "degree is 2.0"),
        (GF4 | {"top": True}, "top is True"),
        (GF4 | {"keep": "some"}, "keep is 'some'"),
        (GF4 | {"rank": "free"}, "rank is 'free'"),
        (GF4 | {"finite_depth": 1}, "finite_depth is 1"),
        (GF4 | {"ebits": 2}, "from 0 to 1"),
        (GF4 | {"k": 1, "ebits": 1}, "from 2 to 2"),
        (GF4 | {"memory": 1}, "memory belongs to"),
        (GF4 | {"fit_only": True, "max_frame": 2}, "no code fits"),
        (GF4 | {"n": 12, "k": 6}, "past the search's limit"),
        (PAULI | {"generators": 4}, "fewer than 4"),
        (PAULI | {"degree": 1}, "degree belongs to"),
    ],
)
def test_a_bad_family_is_refused_by_name(values, message):
    with pytest.raises(InputError, match=message):
        Family(**values)


def test_identity_leaves_out_what_cannot_matter():
    assert Family(seed=1, **GF4).identity() == Family(seed=2, **GF4).identity()
    assert Family(seed=1, sample=9, **GF4).identity() != Family(seed=2, sample=9, **GF4).identity()
    assert Family(top=1, keep="all", **GF4).identity() == Family(keep="all", **GF4).identity()
    assert Family(top=1, **GF4).identity() != Family(**GF4).identity()


def test_a_family_past_the_tables_is_sized_but_not_cut():
    family = Family(n=3, k=2, degree=12)
    assert forecast(family).candidates > 4**36 // 6
    with pytest.raises(InputError, match="--degree 12 --explore 50"):
        shard_count(family)


def test_a_shard_that_does_not_exist():
    with pytest.raises(InputError, match="shard 1 does not exist"):
        run_shard(Family(**GF4), 1)


def test_identity_has_the_ranking_and_the_depth_only_where_they_matter():
    def keys(**values):
        return Family(**values).identity().keys() & {"rank", "finite_depth"}

    assert keys(**GF4) == keys(ebits=0, finite_depth=True, **GF4) == keys(**PAULI) == {"rank"}
    assert keys(ebits=1, finite_depth=True, **GF4) == {"finite_depth"}
    assert not keys(rank="free_distance", **GF4) | keys(keep="all", **GF4) | keys(ebits=1, **PAULI)
    assert not keys(n=3, k=1, degree=2)


@pytest.mark.parametrize("shape", [GF4, GF4 | {"ebits": 1}, PAULI, PAULI | {"ebits": 1}])
def test_a_claim_is_the_one_that_a_release_implied(shape):
    keys = [{}, {"keep": "all"}, {"keep": "counts"}, {"sample": 5}, {"rank": "free_distance", "top": 3}]
    keys += [{"fit_only": True, "max_frame": 6}, {"finite_depth": True}, {"min_distance": 3}]
    for family in (Family(**shape, **more) for more in keys):
        assert claim_of(family) == released_claim(family.identity())


def test_pauli_generators_imply_their_alphabet_and_may_need_half_an_ebit():
    [family] = {Family(n=2, generators=2, memory=1, ebits=half) for half in (0.5, "1/2", Fraction(1, 2))}
    assert read_config(n=2, generators=2, memory=1, ebits="0.5, 1/2") == (family,)
    assert family.identity().items() >= {"alphabet": "pauli", "ebits": "1/2"}.items()
    with pytest.raises(InputError, match="a whole number from 0 to 1"):
        Family(ebits=0.5, **GF4)
