"""A census of counts against one that stores every code, which enumerates and analyses by other means."""

from dataclasses import replace
from fractions import Fraction

import pytest
from searching import finely_cut, numbers_of_the_study

from eaqcc.core import analyze
from eaqcc.core.census_counts import CensusCounts
from eaqcc.search import Family, forecast, search, study
from eaqcc.search.family import space_of, wanted_of
from eaqcc.search.run import counting
from eaqcc.search.run.sharding import index_ranges
from eaqcc.search.selection.selection import Selection
from eaqcc.search.spaces import batch
from eaqcc.search.spaces.pauli_by_memory import listing
from eaqcc.search.walk.parts import IndexRange, Part
from eaqcc.storage import Catalog


def gf4(n, k, degree, **keys):
    return Family(n=n, k=k, degree=degree, keep="counts", **keys)


def pauli(n, generators, memory, **keys):
    return Family(alphabet="pauli", n=n, generators=generators, memory=memory, keep="counts", **keys)


def whole(family):
    return index_ranges(family, Fraction(0), Fraction(1))


def listed(family):
    for index_range in whole(family):
        for some in space_of(family).batches(index_range, wanted_of(family)):
            for place, (omega, size) in enumerate(zip(some.omegas, some.sizes, strict=True)):
                yield some.code(place), omega, size


def label(family):
    return family.label


@pytest.mark.parametrize(
    "family",
    [
        *[gf4(2, 1, 3), gf4(3, 2, 2), gf4(5, 4, 1), gf4(4, 2, 1), gf4(5, 3, 1), gf4(3, 1, 2), gf4(5, 2, 1)],
        *[gf4(3, 2, 2, ebits=0), gf4(4, 2, 1, ebits=1), gf4(3, 2, 2, fit_only=True, max_frame=9)],
        *[gf4(4, 2, 1, finite_depth=True), gf4(3, 2, 2, min_distance=4)],
        *[pauli(1, 1, 5), pauli(2, 1, 2), pauli(2, 2, 1), pauli(3, 3, 0), pauli(4, 3, 0)],
        *[
            pauli(2, 2, 1, ebits=1, max_frame=6),
            pauli(2, 2, 1, finite_depth=True),
            pauli(2, 2, 1, min_distance=3),
        ],
        *[pauli(3, 3, 2, sample=60, seed=3), gf4(4, 2, 3, sample=40, seed=3)],
    ],
    ids=label,
)
def test_the_study_is_that_of_a_census_that_stores_its_codes(family, tmp_path):
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        search(replace(family, keep="all"), catalog, engine="inline")
        [stored] = study(catalog)
        with finely_cut(7):
            [run] = search(family, catalog, engine="inline")
        [counted] = [found for found in study(catalog) if found.run == run]
        assert numbers_of_the_study(counted) == numbers_of_the_study(stored)
        assert (run.codes, run.counted) == (0, catalog.count()) != (0, 0)


@pytest.mark.parametrize(
    "family", [gf4(3, 2, 3), gf4(4, 2, 2), gf4(4, 1, 2), gf4(6, 3, 1), gf4(7, 4, 0)], ids=label
)
def test_each_class_that_orderly_generation_finds_is_listed_once(family, monkeypatch):
    monkeypatch.setattr(batch, "BATCH_INTEGERS", 5000)
    selection = Selection(wanted_of(census := replace(family, keep="all")))
    space_of(family).search(whole(census), selection)
    found = [code.id for code, _, _ in listed(family) if code.rate]
    assert sorted(found) == sorted(standing.id for standing in selection.standings()) != []


@pytest.mark.parametrize(
    "family", [pauli(1, 1, 4), pauli(2, 2, 1), pauli(3, 1, 1), pauli(3, 4, 0)], ids=label
)
def test_the_kernel_lists_the_pauli_matrices_that_python_does(family, monkeypatch):
    monkeypatch.setattr(batch, "BATCH_INTEGERS", 500)
    expected = space_of(family).matrices.codes(*whole(family))
    assert [code for code, _, _ in listed(family) if code.rate] == list(expected) != []


def test_the_kernel_agrees_where_a_qubit_fills_a_word():
    order = space_of(pauli(3, 4, 14)).matrices
    checked = 0
    for start in (0, order.count // 3, order.count - 40):
        places = IndexRange(Part(None, None, 1), *(Fraction(end, order.count) for end in (start, start + 40)))
        batches = listing.listed(order, places.of(order.count))
        found = [some.code(i) for some in batches for i in range(len(some.sizes))]
        assert [code for code in found if code.rate] == list(order.codes(places))
        checked += len(found)
    assert checked == 40


@pytest.mark.parametrize("family", [gf4(3, 2, 2), gf4(4, 2, 1), gf4(4, 1, 2), pauli(2, 2, 1)], ids=label)
def test_a_batch_names_each_omega_alike_and_sizes_codes_as_their_texts_do(family):
    codes = list(listed(family))
    pairs = {(name, code.omega) for code, name, _ in codes}
    assert len(pairs) == len({name for name, _ in pairs}) == len({omega for _, omega in pairs}) > 1
    sizes = sorted({(size, len(str(code)), -code.pauli.count("I")) for code, _, size in codes})
    assert sorted({size[1:] for size in sizes}) == [size[1:] for size in sizes]


def test_each_omega_is_studied_once_unless_too_many_are_met(monkeypatch):
    family, studied, outcome = gf4(4, 3, 2), [], counting.paper_result
    monkeypatch.setattr(
        counting, "paper_result", lambda code, cap: studied.append(code.omega) or outcome(code, cap)
    )
    monkeypatch.setattr(batch, "BATCH_INTEGERS", 500)
    counting._known.cache_clear()
    counts = counting.count_ranges(family, whole(family))
    assert counts.codes == 1223 and len(studied) == len(set(studied)) == 2 * 4**2
    counting._known.cache_clear()
    monkeypatch.setattr(counting, "REMEMBERED_OMEGAS", 5)
    assert counting.count_ranges(family, whole(family)) == counts
    assert len(studied) > 100


@pytest.mark.parametrize("family", [pauli(1, 1, 1, sample=200), gf4(2, 1, 1, sample=200)], ids=label)
def test_a_sample_counts_a_code_each_time_that_it_is_drawn_and_says_so(family, tmp_path):
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        search(family, catalog, engine="inline")
        [found] = study(catalog)
    assert 150 < found.codes <= 200
    assert "a code counts as often as it was drawn" in found.caveats
    assert not any("counts once" in caveat for caveat in found.caveats)


def test_counts_prove_no_code_best(tmp_path):
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        search(gf4(3, 2, 1), catalog, engine="inline")
        assert catalog.best() == []
        run = catalog.start_run(
            {"keep": "all", "n": 3, "k": 2, "degree": 1, "sample": 1}, label="", shard_layout=1, shard_count=1
        )
        catalog.commit(run.id, {0: [analyze("111|100")]})
        [best] = catalog.best()
    assert best.proof is None and not best.optimal


def test_a_dry_run_estimates_a_census_of_counts(monkeypatch):
    monkeypatch.setattr("eaqcc.search.run.forecast.BUDGET_SECONDS", 2)
    small, large = forecast(gf4(3, 2, 3)), forecast(gf4(3, 2, 7))
    assert 0 < small.core_seconds < 60 < large.core_seconds < 10**7 and large.shard_count > 1000


def test_counts_survive_json():
    counts = counting.count_ranges(family := pauli(1, 1, 4), whole(family))
    assert counts.sets and counts.smallest and CensusCounts.from_json(counts.to_json()) == counts
