import math
import random
import sqlite3
from collections import defaultdict
from contextlib import closing
from fractions import Fraction

import pytest
from catalogs import finish, made_up
from sqlalchemy import event

from eaqcc.core import InputError, PaperResult
from eaqcc.storage import Catalog, Filters

HUGE = [2**63 - 2, 2**63 + 1, 2**64 + 2, 2**64 + 5, 10**20 - 1, 10**20 + 2, 3**500]
UNPROVED = {"free": None, "multiplicity": None, "witness": None}


def names(records):
    return [record.code for record in records]


def test_records_come_back_as_they_went_in(catalog):
    records = [
        made_up("plain", paper=PaperResult("converged", 64, 2, 6, 2, 0, 4)),
        made_up("pauli", k=None, rate=Fraction(5, 6), entanglement=Fraction(1, 6)),
        made_up("no rate", rate=Fraction(0), distance=None, witness=None, paper=PaperResult("never", 10**30)),
        made_up("bounds", **UNPROVED, free_distance_bounds=(9, 12), distance_bounds=(9, 14)),
        made_up("huge", frame=3**500, multiplicity=2**70),
    ]
    finish(catalog, records)
    assert [catalog.get(record.id) for record in records] == records


def test_frames_past_64_bits_sort_and_compare_exactly(catalog):
    finish(catalog, [made_up(frame, frame=frame) for frame in reversed(HUGE)])
    assert [record.least.frame for record in catalog.records()] == HUGE
    for place, frame in enumerate(HUGE):
        assert [catalog.count(Filters(max_frame=frame + step)) for step in (-1, 0)] == [place, place + 1]


def test_rates_compare_exactly(catalog):
    finish(catalog, [made_up("two thirds and a third")])
    for rate, passes in [("2/3", 1), (2 / 3, 1), ("0.66", 1), ("0.67", 0), ("0." + "6" * 30 + "7", 0)]:
        assert catalog.count(Filters(min_rate=rate)) == passes
    for share, passes in [("1 / 3", 1), (1 / 3, 1), (".34", 1), ("0." + "3" * 30, 0)]:
        assert catalog.count(Filters(max_entanglement=share)) == passes


@pytest.mark.parametrize("value", ["2/0", "3/2", "-0.5", "half", "1e999999999", "", "0,66", math.nan])
def test_a_bad_rate_is_refused(value):
    with pytest.raises(InputError, match=r"min_rate .* such as 2/3"):
        Filters(min_rate=value)


@pytest.mark.parametrize(
    "condition",
    [{"n": 0}, {"degree": -1}, {"ebits": 0.3}, {"ebits": -1}, {"max_states": 0}, {"max_frame": "8"}],
)
def test_a_bad_count_is_refused(condition):
    with pytest.raises(InputError, match="whole number"):
        Filters(**condition)


@pytest.mark.parametrize(
    ("by", "count"), [("distance", "logical_multiplicity"), ("free_distance", "multiplicity")]
)
def test_queries_equal_a_plain_scan(catalog, by, count):
    rng = random.Random(3)
    records = []
    for name in range(300):
        n, k = rng.choice([(2, 1), (4, 2), (4, 3), (4, None)])
        numbers = {"degree": rng.randint(0, 2), "ebits": rng.randint(0, 1), "free": rng.randint(2, 4)}
        numbers |= {"distance": numbers["free"] + rng.randint(0, 1), "finite_depth": rng.random() < 0.5}
        numbers |= {name: rng.choice([3, 12]) for name in ("multiplicity", "logical_multiplicity")}
        numbers["css"] = rng.random() < 0.3
        records.append(made_up(name, n=n, k=k, frame=rng.choice([4, 12]), **numbers))
    finish(catalog, records)
    records.sort(key=lambda r: (-getattr(r, by), getattr(r, count), r.least.frame, r.id))
    conditions = {
        "n": (4, lambda r: r.n == 4),
        "k": (2, lambda r: r.k == 2),
        "degree": (1, lambda r: r.degree <= 1),
        "ebits": (0, lambda r: r.entanglement == 0),
        "min_rate": ("1/2", lambda r: r.rate >= 0.5),
        "max_entanglement": ("0.25", lambda r: r.entanglement <= 0.25),
        "min_distance": (4, lambda r: r.distance >= 4),
        "max_frame": (4, lambda r: r.least.frame <= 4),
        "finite_depth": (True, lambda r: r.finite_depth),
        "max_states": (7, lambda r: r.degree <= (2 if r.k is None else 1)),
        "css": (True, lambda r: r.css),
        "alphabet": ("gf4", lambda r: r.k is not None),
    }
    for _ in range(25):
        chosen = rng.sample(sorted(conditions), rng.randint(0, 3))
        filters = Filters(**{name: conditions[name][0] for name in chosen})
        passing = [r for r in records if all(conditions[name][1](r) for name in chosen)]
        listed = sorted(passing, key=lambda r: (r.k is None, r.n, r.k or 0, r.entanglement, r.degree))
        assert list(catalog.records(filters, by=by)) == listed
        assert list(catalog.records(filters, limit=13, by=by)) == listed[:13]
        assert catalog.count(filters) == len(passing)
        # Of the codes that tie at one n, only the linear ones stay in the running, or else the CSS ones.
        ties = defaultdict(list)
        for r in passing:
            ties[r.n, r.rate, r.entanglement, r.state_bits, getattr(r, by), getattr(r, count)].append(r)
        preferred = {
            r for tie in ties.values() for r in [r for r in tie if r.k] or [r for r in tie if r.css] or tie
        }
        worst_first = [r for r in reversed(passing) if r in preferred]
        best = {(r.rate, r.entanglement, r.state_bits): r for r in worst_first}
        assert {row.record for row in catalog.best(filters, by=by)} == set(best.values())
        best = {(r.n, r.rate, r.entanglement, r.state_bits): r for r in worst_first}
        assert {row.record for row in catalog.best(filters, by=by, all_sizes=True)} == set(best.values())


def test_ebits_may_be_a_half(catalog):
    finish(catalog, [made_up(c, k=None, entanglement=Fraction(c) / 3) for c in ("1/2", "1", "3/2")])
    for value, name in [("1/2", "1/2"), (0.5, "1/2"), ("1.5", "3/2"), (Fraction(3, 2), "3/2"), ("1", "1")]:
        assert names(catalog.records(Filters(ebits=value))) == [name]


def test_the_pauli_alphabet_takes_in_linear_codes(catalog):
    finish(catalog, [made_up("linear"), made_up("additive", k=None)])
    assert names(catalog.records(Filters(alphabet="pauli"))) == ["linear", "additive"]
    with pytest.raises(InputError, match='give "gf4" or "pauli"'):
        Filters(alphabet="css")


def test_pareto_weighs_states_and_not_degrees(catalog):
    finish(catalog, [made_up("16 states", degree=2), made_up("8 states", k=None, degree=3)])
    assert names(row.record for row in catalog.best()) == ["8 states", "16 states"]
    for all_sizes in (False, True):
        assert names(row.record for row in catalog.best(pareto=True, all_sizes=all_sizes)) == ["8 states"]


def test_a_bad_ranking_or_depth_is_refused(catalog):
    with pytest.raises(InputError, match="'free'; give"):
        catalog.best(by="free")
    with pytest.raises(InputError, match="True or False"):
        Filters(finite_depth="no")


@pytest.mark.parametrize("by", ["distance", "free_distance"])
def test_each_ranking_follows_its_indexes_and_never_sorts(tmp_path, by):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, [made_up("a")])
        statements = []
        event.listen(
            catalog._database._backend.engine,
            "before_cursor_execute",
            lambda *call: statements.append(call[2:4]),
        )
        catalog.best(Filters(finite_depth=True, min_distance=2, max_frame=9), by=by)
        asked = list(statements)
        with closing(sqlite3.connect(tmp_path / "a.db")) as connection:
            plans = str(
                [
                    connection.execute(f"EXPLAIN QUERY PLAN {text}", values).fetchall()
                    for text, values in asked
                ]
            )
    assert f"INDEX codes_by_{by}" in plans
    assert f"INDEX css_codes_by_{by}" in plans
    assert "INDEX codes_in_doubt" in plans
    assert "FOR ORDER BY" not in plans


def test_an_unproved_distance_counts_as_its_lower_bound(catalog):
    bounded = made_up("4 to 9", **UNPROVED, free_distance_bounds=(4, 9), distance_bounds=(4, 9))
    finish(catalog, [made_up("3", free=3), bounded, made_up("4", free=4, multiplicity=300)])
    for by in ("distance", "free_distance"):
        assert names(catalog.records(by=by)) == ["4", "4 to 9", "3"]
    assert [catalog.count(Filters(min_distance=distance)) for distance in (4, 5, 10**30)] == [2, 0, 0]


def test_pareto_drops_only_what_is_proved_dominated(catalog):
    finish(
        catalog,
        [
            made_up("base", degree=1, free=3),
            made_up("more degree for nothing", degree=2, free=3),
            made_up("more distance", degree=3, free=5),
            made_up("perhaps more distance", degree=4, distance=None, distance_bounds=(3, 6)),
            made_up("less entanglement", ebits=0, free=2),
            made_up("less rate for nothing", n=2, k=1, free=3),
        ],
    )
    assert len(catalog.best()) == 6
    kept = names(row.record for row in catalog.best(pareto=True))
    assert kept == ["less entanglement", "base", "more distance", "perhaps more distance"]


def test_pareto_goes_by_the_distance_that_ranks(catalog):
    finish(catalog, [made_up("plain", free=4), made_up("degenerate", degree=2, free=2, distance=5)])
    assert len(catalog.best(pareto=True)) == 2
    assert names(row.record for row in catalog.best(pareto=True, by="free_distance")) == ["plain"]


def test_a_code_is_found_by_any_unique_start_of_its_id(catalog):
    finish(catalog, [made_up(start, id=start.ljust(20, "f")) for start in ("ab1", "ab2", "ac", "f")])
    assert names(map(catalog.get, ["ab1", " AC ", "f", "f" * 20])) == ["ab1", "ac", "f", "f"]
    for prefix, message in [
        ("ab", "several ids.*ab1f.*ab2f"),
        ("0", "no code"),
        ("a%", "not a code"),
        ("", "not a"),
    ]:
        with pytest.raises(InputError, match=message):
            catalog.get(prefix)
