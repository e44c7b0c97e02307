"""Proofs among linear, CSS and additive codes, from runs that state their claims."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest
from catalogs import made_up

from eaqcc.core.claim import Claim
from eaqcc.core.code import code_id
from eaqcc.storage import Catalog, Filters, Proof

pytestmark = pytest.mark.usefixtures("no_bound")

RANKS = ("distance", "free_distance")
NUMBERS = itertools.count()


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog.db", write=True) as opened:
        yield opened


def linear(name, **fields):
    return made_up(name, **{"ebits": 0, "css": False} | fields)


def additive(name, **fields):
    """It has the size of `linear(name)`: two generators on three qubits, and four states."""
    return linear(name, **{"k": None, "degree": 2} | fields)


def enter(catalog, among, records, top=1, **fields):
    """Enter a finished run. Its config says nothing of its codes, so only its claim can prove anything."""
    claim = Claim(among=among, top=top, **{"n": 3, "generators": 2, "state_bits": 2, "ranks": RANKS} | fields)
    config = {"number": next(NUMBERS), "keep": "best" if top else "all", "top": top, "rank": "distance"}
    run = catalog.start_run(config, label=str(among), shard_layout=1, shard_count=1, claim=among and claim)
    catalog.commit(run.id, {0: records})


def rows(catalog, **filters):
    return [(row.record.code, row.status, row.optimal) for row in catalog.best(Filters(**filters))]


def test_a_proof_made_without_a_kind_claims_only_linear_rivals():
    assert Proof("run", "distance", None, True).among == "gf4"


@pytest.mark.parametrize("top", [1, None])
def test_an_additive_run_proves_a_linear_code_that_ties_with_its_best(catalog, top):
    enter(catalog, "gf4", [linear("linear", frame=6)])
    assert rows(catalog, alphabet="pauli") == [("linear", "proved (linear)", False)]
    enter(catalog, "pauli", [additive("tie")], top)
    for filters in ({}, {"k": 2}, {"alphabet": "gf4"}, {"alphabet": "pauli"}):
        assert rows(catalog, **filters) == [("linear", "proved (additive)", True)]


@pytest.mark.parametrize("top", [5, None])
@pytest.mark.parametrize("filters", [{"k": 2}, {"alphabet": "gf4"}, {"degree": 1}, {"css": True}])
def test_a_better_additive_code_is_never_dismissed_for_how_it_is_written(catalog, top, filters):
    enter(catalog, None, [linear("structured", css=True)])
    enter(catalog, "pauli", [additive("better", free=4)], top)
    assert rows(catalog, **filters) == [("structured", "best found", False)]


@pytest.mark.parametrize("top", [5, None])
def test_a_linear_run_does_not_prove_its_best_css_code(catalog, top):
    enter(catalog, "gf4", [linear("css", css=True), linear("better", free=4)], top)
    assert rows(catalog, css=True) == [("css", "best found", False)]


@pytest.mark.parametrize("top", [1, None])
def test_each_kind_keeps_its_own_proof_when_a_broader_kind_wins(catalog, top):
    enter(catalog, "gf4", [linear("linear", free=4)], top)
    enter(catalog, "css", [additive("css", css=True)], top)
    enter(catalog, "pauli", [additive("additive", free=5)], top)
    assert rows(catalog) == [("additive", "proved (additive)", True)]
    assert rows(catalog, k=2) == [("linear", "proved (linear)", True)]
    assert rows(catalog, css=True) == [("css", "proved (CSS)", True)]


@pytest.mark.parametrize("among", ["gf4", "css", "toy"])
def test_a_claim_proves_nothing_of_a_code_of_another_kind(catalog, among):
    enter(catalog, among, [additive("a")])
    assert rows(catalog) == [("a", "best found", False)]


def test_a_known_better_rival_outweighs_a_claim(catalog):
    enter(catalog, "pauli", [linear("linear")])
    enter(catalog, None, [additive("better", free=4)])
    assert rows(catalog, k=2) == [("linear", "best found", False)]


def test_a_floor_of_two_hides_additive_codes_but_no_linear_one(catalog):
    enter(catalog, None, [linear("linear")])
    enter(catalog, "pauli", [additive("tie")], min_free_distance=2)
    assert rows(catalog) == [("linear", "proved (linear)", True)]
    assert catalog.best(by="free_distance")[0].status == "proved (additive, free)"


def test_a_proof_that_answers_the_query_comes_before_one_of_a_broader_kind(catalog):
    enter(catalog, "gf4", [linear("linear", ebits=1)])
    enter(catalog, "pauli", [additive("tie", ebits=1)], max_frame=6)
    assert rows(catalog) == [("linear", "proved (linear)", True)]
    assert rows(catalog, max_frame=6) == [("linear", "proved (additive, frame<=6)", True)]


def test_a_code_that_may_be_css_bars_a_proof_among_css_codes(catalog):
    enter(catalog, "css", [additive("css", css=True), additive("unknown", free=4, css=None)], top=None)
    assert rows(catalog, css=True) == [("css", "best found", False)]


def random_classes(rng, n):
    """Classes of codes, each as its member of every kind. The additive member has neither k nor css."""
    for name in range(10):
        free, bits = rng.randint(1, 4), rng.randint(1, 4)
        numbers = {"free": free, "distance": free + rng.choice([0, 0, 2]), "multiplicity": rng.choice([3, 6])}
        plain = additive((n, name), n=n, degree=bits, **numbers)
        members = {"pauli": plain}
        if rng.random() < 0.5:
            members["css"] = replace(plain, id=code_id(f"css {plain.id}"), css=True)
        if bits % 2 == 0 and free > 1:
            css = "css" in members and rng.random() < 0.5
            members["gf4"] = linear((n, name, "gf4"), n=n, k=n - 1, degree=bits // 2, css=css, **numbers)
        yield members


def test_no_proof_is_contradicted_by_any_class_of_its_kind(catalog):
    rng = random.Random(7)
    worlds = {n: list(random_classes(rng, n)) for n in range(3, 63)}
    for n, classes in worlds.items():
        for among in rng.choices(["gf4", "css", "pauli"], k=3):
            bits, floor, top = rng.randint(2, 4), rng.choice([0, 0, 2, 3]), rng.choice([None, 1, 3])
            met = [members[among] for members in classes if among in members]
            met = [code for code in met if code.state_bits <= bits and code.free_distance >= floor]
            enter(catalog, among, met, top, n=n, state_bits=bits, min_free_distance=floor)

    def rivals(code, among):
        of_kind = [members[among] for members in worlds[code.n] if among in members]
        return [rival for rival in of_kind if rival.state_bits <= code.state_bits]

    seen = Counter()
    queries = [Filters(), Filters(css=True), Filters(alphabet="gf4"), Filters(degree=1, min_distance=3)]
    for by, filters in itertools.product(RANKS, queries):
        for row in catalog.best(filters, by=by):
            assert max(rival.distance for rival in rivals(row.record, row.limit.among)) <= row.distance_limit
            if proof := row.proof:
                seen[proof.among, row.record.k is not None, proof.by] += 1
                scores = [rival.standing.key_by(proof.by)[:2] for rival in rivals(row.record, proof.among)]
                assert row.record.standing.key_by(proof.by)[:2] == min(scores)
    # Each ranking, each kind, and a code with or without k, except one without k among linear codes.
    assert len(seen) == 2 * 5
