"""The CSS search against plain enumeration, with every rule switched off, and cut in different ways."""

import random
from dataclasses import fields, replace
from functools import cache

import pytest
from brute_additive import random_equivalent
from brute_css import census_heads, css_family, every_class, heads, selected, standing_of
from brute_search import searched
from searching import finely_cut

from eaqcc.core import InputError, parse
from eaqcc.core.code import read_frames
from eaqcc.search import forecast
from eaqcc.search.classes import css as css_classes
from eaqcc.search.classes.additive import canonical_code
from eaqcc.search.family import space_of
from eaqcc.search.run.sharding import shard_count
from eaqcc.search.spaces.css import halves, pair_search, partner
from eaqcc.search.spaces.css.rules import CssRules
from eaqcc.search.walk import threshold_search
from eaqcc.search.walk.range_search import PruningRules

TINY = [(2, 1, 2), (2, 2, 2), (3, 1, 1), (3, 2, 1), (3, 3, 1), (3, 4, 1), (4, 3, 0), (4, 4, 0), (4, 5, 0)]
# These have degenerate codes at the top, or halves of several profiles.
SMALL = [(2, 2, 5), (3, 2, 3), (3, 3, 2), (3, 4, 2), (4, 3, 1), (4, 4, 1)]
CONDITIONS = [{}, {"finite_depth": True}, {"min_distance": 2}, {"rank": "free_distance"}]
WALK_RULES = ["automorphisms", "row_operations", "prefix", "count", "sieve", "inputs"]
ONE_OFF = {name: CssRules(walk=PruningRules(**{name: False})) for name in WALK_RULES}
ONE_OFF |= {field.name: CssRules(**{field.name: False}) for field in fields(CssRules)[1:]}


@cache
def census(size):
    """Every class, as a search with no threshold lists them."""
    selection = selected(css_family(*size, keep="all"))
    return [build() for _, build in selection._kept.values()]


def top(family, rules=CssRules()):  # noqa: B008
    return heads(selected(family, rules).standings(), family)


@pytest.mark.parametrize("size", TINY)
def test_a_census_has_each_class_once_with_its_numbers(size):
    found = selected(css_family(*size, keep="all")).standings()
    assert found
    assert sorted(found, key=str) == sorted(
        (replace(standing_of(code), distance=0, logical_multiplicity=0) for code in every_class(*size)),
        key=str,
    )


@pytest.mark.parametrize("size", TINY + SMALL)
def test_the_top_is_the_head_of_the_census(size):
    codes = every_class(*size) if size in TINY else census(size)
    assert codes
    for count, conditions in zip((1, 7, 3, 2, 12), [*CONDITIONS, {}], strict=True):
        family = css_family(*size, top=count, **conditions)
        assert top(family) == census_heads(codes, family)


@pytest.mark.parametrize("rule", ONE_OFF)
def test_no_rule_changes_the_top(rule):
    for size in SMALL:
        family = css_family(*size, top=3, finite_depth=size[1] == 2)
        assert top(family, ONE_OFF[rule]) == census_heads(census(size), family) != {}


def test_small_batches_and_put_off_ties_change_nothing(monkeypatch):
    monkeypatch.setattr(threshold_search, "PATIENCE_SECONDS", -1e9)
    for module, name in [
        (threshold_search, "SMALLEST_BATCH"),
        (pair_search, "FEWEST_HALVES"),
        (partner, "PAIRS"),
    ]:
        monkeypatch.setattr(module, name, 1)
    monkeypatch.setattr(halves, "CHUNK", 2)
    monkeypatch.setattr(halves, "_remembered", cache(lambda key: []))
    for size in [(3, 2, 3), (3, 3, 2), (4, 4, 1)]:
        family = css_family(*size, top=2)
        assert top(family) == census_heads(census(size), family) != {}


@pytest.mark.parametrize("size", [(3, 2, 3), (3, 3, 2)])
def test_pairs_too_large_for_the_kernel_are_ranked_by_the_analysis(size, monkeypatch):
    codes, family = census(size), css_family(*size, top=2)
    monkeypatch.setattr(partner, "SYNDROME_SYMBOLS", 0)
    assert top(family) == census_heads(codes, family) != {}


@pytest.mark.parametrize(
    "keys", [{"top": 3}, {"top": 3, "sample": 300}, {"keep": "all", "sample": 20, "ebits": 0}]
)
def test_the_result_does_not_depend_on_the_shards(keys):
    family = css_family(3, 2, 5, **keys)
    whole = searched(family)
    with finely_cut(5):
        assert whole and searched(family, order=reversed) == searched(family, share=False) == whole


@pytest.mark.parametrize(
    ("size", "keys"),
    [
        ((3, 2, 1), {}),
        ((3, 2, 1), {"ebits": 0}),
        ((3, 3, 1), {"ebits": 1}),
        ((2, 2, 2), {"ebits": 1, "finite_depth": True}),
    ],
)
def test_a_large_sample_meets_every_class_and_no_other(size, keys):
    family = css_family(*size, top=1000, sample=4000, **keys)
    assert top(family) == census_heads(every_class(*size), family) != {}


def test_a_sample_reaches_past_the_limits_of_a_full_search():
    family = css_family(9, 4, 4, ebits=0)
    with pytest.raises(InputError, match="n may be at most 8"):
        shard_count(family)
    records = searched(replace(family, sample=50, top=2))
    assert records and all(
        record.css and record.degree <= 4 and not record.entanglement for record in records
    )


def test_a_family_past_the_limits_is_refused_at_once():
    with pytest.raises(InputError, match=r"degree \+ generators may be at most 31") as refusal:
        shard_count(css_family(5, 6, 1000))
    assert forecast(css_family(5, 6, 1000)).refusal == str(refusal.value)


def test_equivalent_codes_get_one_name_of_the_least_degree():
    rng, space = random.Random(0), space_of(css_family(3, 2, 1))
    direct_sum = parse("XXII|IXII; IIZZ|IIIZ; ZZII")
    for code in [direct_sum, *(code for size in SMALL for code in rng.sample(census(size), 6))]:
        other, [named] = random_equivalent(rng, code, css=True), space.representatives(code)
        least = canonical_code(code, css=True)
        assert space.representatives(other) == [named] and (named == code or code is direct_sum)
        assert canonical_code(named, css=True) == least and named.degree == least.degree


def test_codes_that_the_kernel_cannot_name_get_their_plain_names(monkeypatch):
    long_half = read_frames("XXX|" + "III|" * 8 + "XII|IXI; XXI|XII|" + "III|" * 7 + "IXX; ZZZ|ZII")
    assert css_classes.representative(long_half) == canonical_code(long_half, css=True)
    monkeypatch.setattr(css_classes, "MAX_COMPILED_N", 2)
    plain = {canonical_code(code, css=True).id for code in every_class(3, 3, 1)}
    assert {standing.id for standing in selected(css_family(3, 3, 1, keep="all")).standings()} == plain
    assert len(plain) == 49
