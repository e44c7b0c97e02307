"""What `best` claims, held against worlds in which every code is known."""

import math
import random
from collections import Counter
from itertools import product

import pytest
from catalogs import finish, made_up, start

from eaqcc.search.family import Family
from eaqcc.search.run.search import search
from eaqcc.storage import Catalog, Filters

pytestmark = pytest.mark.usefixtures("no_bound")

RANKS = ("distance", "free_distance")


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog.db", write=True) as opened:
        yield opened


def statuses(catalog, by="distance", **filters):
    return {row.record.code: (row.status, row.optimal) for row in catalog.best(Filters(**filters), by=by)}


def score(code, by):
    return -getattr(code, by), code.logical_multiplicity if by == "distance" else code.multiplicity


def random_world(rng, n):
    """Codes with two check rows. Those with ancillas may be degenerate, and those with ebits need a frame."""
    world = []
    for name in range(18):
        free, ebits, count = rng.randint(2, 4), rng.choice([0, 1, 1, 1, 2]), rng.choice([3, 6])
        expansion = rng.choice([1, 1, 2, 3]) if ebits else 1
        numbers = {
            "degree": rng.randint(1, 3),
            "multiplicity": count,
            "distance": free + (rng.choice([0, 0, 2]) if ebits < 2 else 0),
            "logical_multiplicity": rng.choice([3, 6]) if ebits < 2 else count,
            "frame": n * expansion,
            "finite_depth": expansion == 1 and (not ebits or rng.random() < 0.6),
        }
        world.append(made_up((n, name), n=n, k=n - 2, ebits=ebits, free=free, **numbers))
    return world


def search_world(catalog, rng, world):
    """Enter a run with a random config, which is offered every code that it would meet."""
    n, k = world[0].n, world[0].k
    degree = rng.randint(1, max(code.degree for code in world))
    ebits, floor = rng.choice([None, None, 0, 1]), rng.choice([None, None, None, 2, 3, 4])
    cap, fit_only, top = n * rng.randint(1, 2), rng.random() < 0.3, rng.choice([None, 1, 2, 4])
    finite_depth, flaw = rng.random() < 0.3 or None, rng.choice(["sampled", "unfinished", *[None] * 5])
    found = [
        code
        for code in world
        if code.degree <= degree
        and ebits in (None, code.entanglement * n)
        and code.free_distance >= (floor or 0)
        and (code.least.frame <= cap or not fit_only)
        and (code.finite_depth or not finite_depth)
        and (not flaw or rng.random() < 0.5)
    ]
    config = {"n": n, "k": k, "degree": degree, "ebits": ebits, "min_distance": floor}
    config |= {"max_frame": cap, "fit_only": fit_only, "finite_depth": finite_depth}
    config |= {"sample": 5} if flaw == "sampled" else {}
    config |= {"top": top, "rank": rng.choice([None, "distance"])} if top else {}
    catalog.commit(start(catalog, shards=2 if flaw == "unfinished" else 1, **config).id, {0: found})


def rivals(world, code, scope):
    return [
        rival
        for rival in world
        if rival.degree <= code.degree
        and rival.entanglement == code.entanglement
        and rival.least.frame <= (scope.max_frame or math.inf)
        and (rival.finite_depth or not scope.finite_depth)
    ]


def check_claims(catalog, worlds, queries):
    """Hold each proof, `optimal` and limit against every rival. Returns the kinds of claim that were made."""
    seen = Counter()
    for by, filters in product(RANKS, queries):
        for row in catalog.best(filters, by=by, all_sizes=True):
            code, proof = row.record, row.proof
            seen[proof and (by, proof.by, bool(proof.max_frame), proof.finite_depth, row.optimal)] += 1
            assert proof or not row.optimal
            claims = [(proof.by, proof)] if proof else []
            for rank, scope in claims + [(by, filters)] * row.optimal:
                scores = {rival.id: score(rival, rank) for rival in rivals(worlds[code.n], code, scope)}
                assert scores[code.id] == min(scores.values())
                assert proof.by == rank
            for scope in (row.limit, filters):
                assert (
                    max(rival.distance for rival in rivals(worlds[code.n], code, scope)) <= row.distance_limit
                )
    return seen


def test_no_proof_is_contradicted_by_any_code_of_the_world(catalog):
    rng = random.Random(4)
    worlds = {n: random_world(rng, n) for n in range(5, 85)}
    for world in worlds.values():
        for _ in range(3):
            search_world(catalog, rng, world)
    queries = [Filters(), Filters(max_frame=60), Filters(finite_depth=True), Filters(min_distance=5)]
    seen = check_claims(catalog, worlds, [*queries, Filters(finite_depth=True, max_frame=60)])
    # No proof; each ranking with no limit, or with either of two that may fall short; and three fallbacks.
    assert len(seen) == 1 + 2 * 5 + 3


@pytest.fixture(scope="module", params=[(3, 2, 2), (4, 2, 1)], ids=str)
def census(request, tmp_path_factory):
    n, k, degree = request.param
    with Catalog(tmp_path_factory.mktemp("census") / "census.db", write=True) as catalog:
        search(Family(n=n, k=k, degree=degree, keep="all"), catalog, engine="inline")
        return list(catalog.records())


def test_no_proof_is_contradicted_by_a_real_census(census, tmp_path):
    rng, n, seen = random.Random(5), census[0].n, Counter()
    queries = [Filters(), Filters(max_frame=n), Filters(finite_depth=True), Filters(min_distance=5)]
    for trial in range(6):
        with Catalog(tmp_path / f"{trial}.db", write=True) as catalog:
            for _ in range(3):
                search_world(catalog, rng, census)
            seen += check_claims(catalog, {n: census}, queries)
    assert len(seen) > 6


@pytest.mark.parametrize("finite_depth", [None, True])
def test_runs_of_each_degree_prove_every_optimum_of_a_real_census(census, catalog, finite_depth):
    codes = [code for code in census if code.finite_depth or not finite_depth]
    config = {"n": codes[0].n, "k": codes[0].k, "top": 1, "rank": "distance", "finite_depth": finite_depth}
    for degree in {code.degree for code in codes}:
        finish(catalog, [code for code in codes if code.degree <= degree], degree=degree, **config)
    for by in RANKS:
        optima = {
            (
                code.entanglement,
                min(
                    score(c, by)
                    for c in codes
                    if c.entanglement == code.entanglement and c.degree <= code.degree
                ),
            )
            for code in {(c.entanglement, c.degree): c for c in codes}.values()
        }
        assert len(optima) > 1
        rows = catalog.best(Filters(finite_depth=finite_depth), by=by)
        assert {(row.record.entanglement, score(row.record, by)) for row in rows if row.optimal} == optima


@pytest.mark.parametrize(("n", "k", "degree"), [(3, 2, 2), (3, 1, 1)])
def test_a_real_census_proves_what_searches_of_each_degree_prove(catalog, tmp_path, n, k, degree):
    def optima(source, by):
        rows = source.best(by=by)
        return {(r.degree, r.entanglement, score(r, by)) for r in (row.record for row in rows if row.optimal)}

    search(Family(n=n, k=k, degree=degree, keep="all"), catalog, engine="inline")
    with Catalog(tmp_path / "best.db", write=True) as ranked:
        search([Family(n=n, k=k, degree=each) for each in range(degree + 1)], ranked, engine="inline")
        for by in RANKS if "distance" in ranked.runs()[0].ranks else ["free_distance"]:
            assert optima(ranked, by) == optima(catalog, by)
            assert len(optima(ranked, by)) > degree


def test_a_run_proves_a_code_of_lower_degree_that_ties_its_optimum(catalog):
    finish(catalog, [made_up("five", degree=5, free=7)], degree=5, top=1)
    finish(catalog, [made_up("four", degree=4, free=7), made_up("three", degree=3, free=6)], sample=9)
    assert statuses(catalog) == {
        "five": ("proved (linear)", True),
        "four": ("proved (linear)", True),
        "three": ("best found", False),
    }


def test_a_census_proves_every_lower_degree_by_true_distance(catalog):
    codes = [
        made_up(degree, ebits=0, degree=degree, free=2, distance=d) for degree, d in [(1, 3), (2, 5), (3, 4)]
    ]
    finish(catalog, codes, degree=3)
    assert statuses(catalog) == {
        "1": ("proved (linear)", True),
        "2": ("proved (linear)", True),
        "3": ("best found", False),
    }


def test_a_run_by_free_distance_proves_only_the_free_distance_where_codes_can_be_degenerate(catalog):
    finish(catalog, [made_up("a", ebits=0)], top=1)
    assert statuses(catalog) == {"a": ("proved (linear, free)", False)}
    assert statuses(catalog, "free_distance") == {"a": ("proved (linear, free)", True)}
    finish(catalog, [made_up("degenerate", ebits=0, free=2, distance=4)], sample=1)
    assert statuses(catalog) == {"degenerate": ("best found", False)}


def test_a_run_by_distance_proves_both_rankings(catalog):
    codes = [made_up("plain", ebits=0), made_up("degenerate", ebits=0, free=2, distance=4)]
    finish(catalog, [*codes, made_up("poor", ebits=0, free=2)], top=1, rank="distance")
    assert statuses(catalog) == {"degenerate": ("proved (linear)", True)}
    assert statuses(catalog, "free_distance") == {"plain": ("proved (linear, free)", True)}
    assert catalog.count() == 2


def test_a_code_that_a_filter_hides_is_still_a_rival(catalog):
    finish(catalog, [made_up("plain", ebits=0), made_up("degenerate", ebits=0, free=2, distance=4)])
    assert statuses(catalog, "free_distance", min_distance=4) == {"degenerate": ("best found", False)}


@pytest.mark.parametrize(
    ("k", "floor", "status"),
    [
        (2, 2, "proved (linear)"),
        (2, 3, "proved (linear, free)"),
        (None, 1, "proved (additive)"),
        (None, 2, "proved (additive, free)"),
    ],
)
def test_a_floor_on_the_free_distance_may_hide_a_greater_distance(catalog, k, floor, status):
    family = {"k": k} if k else {"alphabet": "pauli", "k": None, "degree": None, "generators": 2, "memory": 1}
    finish(catalog, [made_up("a", k=k, ebits=0)], min_distance=floor, top=1, rank="distance", **family)
    assert statuses(catalog) == {"a": (status, "free" not in status)}


def test_a_finite_depth_run_proves_only_among_such_codes(catalog):
    finish(catalog, [made_up("a", finite_depth=True)], top=1, finite_depth=True, fit_only=True, max_frame=3)
    assert (
        statuses(catalog) == statuses(catalog, max_frame=3) == {"a": ("proved (linear, finite depth)", False)}
    )
    assert statuses(catalog, finite_depth=True, max_frame=9) == {"a": ("proved (linear, finite depth)", True)}


def test_any_frame_cap_takes_in_every_code_of_finite_depth(catalog):
    finish(catalog, [made_up("a", finite_depth=True)], top=1, fit_only=True, max_frame=3)
    assert statuses(catalog, finite_depth=True) == {"a": ("proved (linear, frame<=3)", True)}


def test_with_no_ebits_finite_depth_is_no_limit(catalog):
    finish(catalog, [made_up("a", ebits=0)], top=1, rank="distance", finite_depth=True)
    assert statuses(catalog) == {"a": ("proved (linear)", True)}


def test_a_rival_with_an_unknown_field_bars_the_proofs_that_rest_on_it(catalog):
    unknown = made_up("b", multiplicity=6, logical_multiplicity=None, finite_depth=None)
    finish(catalog, [made_up("a", finite_depth=True), unknown])
    assert not catalog.best()[0].optimal
    assert statuses(catalog, "free_distance") == {"a": ("proved (linear, free)", True)}
    assert statuses(catalog, "free_distance", finite_depth=True) == {"a": ("best found", False)}


def test_a_fit_only_run_proves_only_within_its_cap(catalog):
    finish(catalog, [made_up("small")], top=1, fit_only=True, max_frame=6)
    assert (
        statuses(catalog) == statuses(catalog, max_frame=9) == {"small": ("proved (linear, frame<=6)", False)}
    )
    finish(catalog, [made_up("large", free=4, frame=30)], top=1)
    assert statuses(catalog) == {"large": ("proved (linear)", True)}
    assert statuses(catalog, max_frame=3) == {"small": ("proved (linear, frame<=6)", True)}


@pytest.mark.parametrize("limit", [{"fit_only": True, "max_frame": 3}, {"finite_depth": True}], ids=str)
def test_a_leader_outside_a_census_does_not_hide_a_better_rival_inside_it(catalog, limit):
    inside = [made_up("beaten", degree=2, finite_depth=True), made_up("second", free=4, finite_depth=True)]
    finish(catalog, inside, degree=2, **limit)
    finish(catalog, [made_up("leader", free=5, frame=30)], sample=1)
    assert [(row.record.code, row.proof) for row in catalog.best()] == [("leader", None), ("beaten", None)]


def test_a_proof_does_not_pass_to_another_n_and_k_with_the_same_rate_pair(catalog):
    finish(catalog, [made_up("narrow", n=2, k=1)], n=2, k=1, top=1)
    finish(catalog, [made_up("wide", n=4, k=2, ebits=2, free=4)], n=4, k=2, sample=1)
    assert statuses(catalog) == {"wide": ("best found", False)}
    assert statuses(catalog, n=2) == {"narrow": ("proved (linear)", True)}
    assert [record.code for record in catalog.best()[0].hidden] == ["narrow"]
    for pareto in (False, True):
        assert [row.status for row in catalog.best(all_sizes=True, pareto=pareto)] == [
            "proved (linear)",
            "best found",
        ]


def test_a_pauli_census_proves_only_degrees_within_its_memory(catalog):
    codes = [made_up(degree, k=None, degree=degree, free=2 + degree) for degree in (1, 2)]
    finish(catalog, codes, alphabet="pauli", k=None, degree=None, generators=3, memory=2)
    assert statuses(catalog) == {"1": ("best found", False), "2": ("best found", False)}
    finish(catalog, codes, alphabet="pauli", k=None, degree=None, generators=2, memory=1)
    assert statuses(catalog) == {"1": ("proved (additive)", True), "2": ("best found", False)}


def test_nothing_is_proved_against_a_rival_with_bounds(catalog):
    finish(catalog, [made_up("a", free=4), made_up("b", distance=None, distance_bounds=(3, 6))])
    assert statuses(catalog) == {"a": ("best found", False)}


def test_a_run_with_a_key_from_a_later_release_proves_nothing(catalog):
    finish(catalog, [made_up("a")], binary_only=True)
    assert statuses(catalog) == {"a": ("best found", False)}
