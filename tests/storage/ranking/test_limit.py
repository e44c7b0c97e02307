"""The limit beside a best code, and the status of a code that meets it."""

import pytest
from catalogs import finish, made_up

from eaqcc.core import analyze
from eaqcc.storage import Catalog, Filters, Limit

# At this size the bound is 9 for linear codes, 8 for CSS codes and 10 for all additive codes.
SIZE = {"n": 4, "k": 2, "degree": 2}


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog.db", write=True) as opened:
        yield opened


def code(name, distance, **fields):
    return made_up(name, **SIZE | {"free": 4, "distance": distance, "css": False} | fields)


def last_row(catalog, by="distance", **filters):
    return catalog.best(Filters(**filters), by=by)[-1]


def test_a_code_that_meets_the_bound_has_a_proved_distance_and_no_more(catalog):
    finish(catalog, [analyze("W1w1; Ww10|1110|Ww10")], sample=1)
    row = last_row(catalog)
    assert (row.status, row.optimal, row.proof) == ("distance proved (linear)", False, None)
    assert (row.to_json()["distance_limit"], row.limit) == (9, Limit(9, "gf4"))
    among_all = last_row(catalog, alphabet="pauli")
    assert (among_all.status, among_all.limit) == ("best found", Limit(10, "pauli"))
    # Its free distance is 4, which the limit does not prove best.
    assert last_row(catalog, "free_distance").status == "best found"


@pytest.mark.parametrize(
    ("fields", "filters", "limit"),
    [
        ({}, {}, Limit(9, "gf4")),
        ({"css": True}, {}, Limit(9, "gf4")),
        ({"css": True}, {"css": True}, Limit(8, "css")),
        ({"k": None, "degree": 4, "rate": code("", 1).rate, "css": True}, {}, Limit(10, "pauli")),
    ],
)
def test_the_rivals_of_a_code_that_is_only_the_best_found(catalog, fields, filters, limit):
    finish(catalog, [code("a", 6, **fields)], sample=1)
    row = last_row(catalog, **filters)
    assert (row.status, row.limit) == ("best found", limit)


def test_a_search_lowers_the_limit_for_codes_that_it_does_not_prove(catalog):
    run = finish(catalog, [code("deep", 8)], **SIZE, top=1, rank="distance")
    finish(catalog, [code("shallow", 7, finite_depth=True)], sample=1)
    assert last_row(catalog).limit == last_row(catalog, finite_depth=True).limit == Limit(8, "gf4", run.id)
    finish(catalog, [code("tie", 8, multiplicity=6, finite_depth=True)], sample=2)
    assert last_row(catalog, finite_depth=True).status == "distance proved (linear)"


def test_a_search_at_finite_depth_limits_only_such_codes(catalog):
    codes = [code("small", 6, degree=1, finite_depth=True), code("a", 6, multiplicity=6, finite_depth=True)]
    run = finish(catalog, codes, **SIZE, finite_depth=True)
    assert (last_row(catalog).status, last_row(catalog).limit) == ("best found", Limit(9, "gf4"))
    row = last_row(catalog, finite_depth=True)
    assert (row.status, row.limit) == (
        "distance proved (linear, finite depth)",
        Limit(6, "gf4", run.id, None, True),
    )


def test_a_search_by_free_distance_does_not_limit_the_distance(catalog):
    finish(catalog, [code("a", 6, free=6)], **SIZE, top=1)
    for by in ("distance", "free_distance"):
        row = last_row(catalog, by)
        assert (row.status, row.limit) == ("proved (linear, free)", Limit(9, "gf4"))


def test_a_code_of_rate_zero_has_no_limit(catalog):
    finish(catalog, [analyze("XX; ZZ")], sample=1)
    assert (last_row(catalog).to_json()["distance_limit"], last_row(catalog).status) == (None, "best found")
