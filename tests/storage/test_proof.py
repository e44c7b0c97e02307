"""What `best` claims, held against worlds in which every code is known."""

import math
import random
from collections import Counter

import pytest
from catalogs import finish, made_up, start

from eaqcc.search.family import Family
from eaqcc.search.runner.driver import search
from eaqcc.storage import Catalog, Filters


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog.db", write=True) as opened:
        yield opened


def statuses(catalog, **filters):
    return {row.record.code: (row.status, row.optimal) for row in catalog.best(Filters(**filters))}


def random_world(rng, n):
    world = []
    for name in range(14):
        free, ebits = rng.randint(2, 4), rng.randint(0, 1)
        # Only a code with ancillas can be degenerate.
        distance = free + (rng.choice([0, 0, 2]) if ebits == 0 else 0)
        numbers = {
            "degree": rng.randint(1, 3),
            "multiplicity": rng.choice([3, 6]),
            "frame": n * rng.randint(1, 3),
        }
        world.append(made_up((n, name), n=n, k=n - 1, ebits=ebits, free=free, distance=distance, **numbers))
    return world


def search_world(catalog, rng, world):
    n = world[0].n
    degree, ebits, floor = rng.randint(1, 3), rng.choice([None, 0, 1]), rng.choice([None, None, 3, 4])
    cap, fit_only, top = n * rng.randint(1, 2), rng.random() < 0.4, rng.choice([None, 1, 2, 4])
    flaw = rng.choice(["sampled", "unfinished", None, None, None])
    found = [
        code
        for code in sorted(world, key=lambda code: code.standing.key)
        if code.degree <= degree
        and ebits in (None, code.entanglement * n)
        and code.free_distance >= (floor or 0)
        and (code.least.frame <= cap or not fit_only)
        and (not flaw or rng.random() < 0.5)
    ]
    config = {"n": n, "k": n - 1, "degree": degree, "ebits": ebits, "min_distance": floor}
    config |= {"max_frame": cap, "fit_only": fit_only, "sample": 5 if flaw == "sampled" else None}
    run = start(catalog, shards=2 if flaw == "unfinished" else 1, **config, **({"top": top} if top else {}))
    catalog.commit(run.id, {0: found})


def test_no_proof_is_contradicted_by_any_code_of_the_world(catalog):
    rng = random.Random(4)
    worlds = {n: random_world(rng, n) for n in range(3, 123)}
    for world in worlds.values():
        for _ in range(3):
            search_world(catalog, rng, world)
    seen = Counter()
    for max_frame in (None, 30, 90, 200):
        for row in catalog.best(Filters(max_frame=max_frame)):
            code, proof = row.record, row.proof
            seen[proof and (proof.by, bool(proof.max_frame), row.optimal)] += 1
            if proof is None:
                assert not row.optimal
                continue
            reach = max(proof.max_frame or math.inf, (max_frame or math.inf) if row.optimal else 0)
            scores = {
                rival: (-getattr(rival, proof.by), rival.multiplicity)
                for rival in worlds[code.n]
                if rival.degree <= code.degree
                and rival.entanglement == code.entanglement
                and rival.least.frame <= reach
            }
            assert scores[code] == min(scores.values())
    assert len(seen) == 7
    assert min(seen.values()) > 5


@pytest.mark.parametrize(("n", "k", "degree"), [(3, 2, 2), (3, 1, 1)])
def test_a_real_census_proves_what_searches_of_each_degree_prove(catalog, tmp_path, n, k, degree):
    def optima(rows):
        return {
            (r.degree, r.entanglement, r.distance, r.multiplicity)
            for r in (row.record for row in rows if row.optimal)
        }

    search(Family(n=n, k=k, degree=degree, keep="all"), catalog, engine="inline")
    with Catalog(tmp_path / "best.db", write=True) as ranked:
        search([Family(n=n, k=k, degree=each) for each in range(degree + 1)], ranked, engine="inline")
        assert optima(ranked.best()) == optima(catalog.best())
        assert len(optima(ranked.best())) > degree


def test_a_run_proves_a_code_of_lower_degree_that_ties_its_optimum(catalog):
    finish(catalog, [made_up("five", degree=5, free=7)], degree=5, top=1)
    finish(catalog, [made_up("four", degree=4, free=7), made_up("three", degree=3, free=6)], sample=9)
    assert statuses(catalog) == {
        "five": ("proved", True),
        "four": ("proved", True),
        "three": ("best found", False),
    }


def test_a_census_proves_every_lower_degree_by_true_distance(catalog):
    codes = [
        made_up(degree, ebits=0, degree=degree, free=2, distance=d) for degree, d in [(1, 3), (2, 5), (3, 4)]
    ]
    finish(catalog, codes, degree=3)
    assert statuses(catalog) == {"1": ("proved", True), "2": ("proved", True), "3": ("best found", False)}


def test_a_best_only_run_proves_only_the_free_distance_where_codes_can_be_degenerate(catalog):
    finish(catalog, [made_up("a", ebits=0)], top=1)
    assert statuses(catalog) == {"a": ("proved (free)", True)}
    finish(catalog, [made_up("degenerate", ebits=0, free=2, distance=4)], sample=1)
    assert statuses(catalog) == {"degenerate": ("best found", False)}


def test_a_fit_only_run_proves_only_within_its_cap(catalog):
    finish(catalog, [made_up("small")], top=1, fit_only=True, max_frame=6)
    assert statuses(catalog) == statuses(catalog, max_frame=9) == {"small": ("proved (frame<=6)", False)}
    finish(catalog, [made_up("large", free=4, frame=30)], top=1)
    assert statuses(catalog) == {"large": ("proved", True)}
    assert statuses(catalog, max_frame=3) == {"small": ("proved (frame<=6)", True)}


def test_a_proof_does_not_pass_to_another_n_and_k_with_the_same_rate_pair(catalog):
    finish(catalog, [made_up("narrow", n=2, k=1)], n=2, k=1, top=1)
    finish(catalog, [made_up("wide", n=4, k=2, ebits=2, free=4)], n=4, k=2, sample=1)
    assert statuses(catalog) == {"wide": ("best found", False)}
    assert statuses(catalog, n=2) == {"narrow": ("proved", True)}


def test_a_pauli_census_proves_only_degrees_within_its_memory(catalog):
    codes = [made_up(degree, k=None, degree=degree, free=2 + degree) for degree in (1, 2)]
    finish(catalog, codes, alphabet="pauli", k=None, degree=None, generators=3, memory=2)
    assert statuses(catalog) == {"1": ("best found", False), "2": ("best found", False)}
    finish(catalog, codes, alphabet="pauli", k=None, degree=None, generators=2, memory=1)
    assert statuses(catalog) == {"1": ("proved", True), "2": ("best found", False)}


def test_nothing_is_proved_against_a_rival_with_bounds(catalog):
    finish(catalog, [made_up("a", free=4), made_up("b", distance=None, distance_bounds=(3, 6))])
    assert statuses(catalog) == {"a": ("best found", False)}


def test_a_run_with_a_key_from_a_later_release_proves_nothing(catalog):
    finish(catalog, [made_up("a")], binary_only=True)
    assert statuses(catalog) == {"a": ("best found", False)}
