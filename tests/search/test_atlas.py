"""The shipped atlas against its config, the reference values, a fresh search and the independent recheck."""

from itertools import product

import pytest
from brute_search import searched
from support import REFERENCE_BEST, REFERENCE_DISTANCE, ROOT

from eaqcc.core import InputError, analyze
from eaqcc.search import Family, read_config, verify
from eaqcc.search.enumeration.sharding import family_cost
from eaqcc.storage import Catalog, Filters

FAMILIES = read_config(ROOT / "configs/atlas.toml")


@pytest.fixture(scope="module")
def atlas():
    with Catalog.atlas() as catalog:
        yield catalog


def winners(atlas, n, k, degree, ebits, by="distance", **limits):
    rows = atlas.best(Filters(n=n, k=k, degree=degree, ebits=ebits, **limits), by=by)
    return sorted(rows, key=lambda row: row.record.standing.key_by(by))


def test_it_holds_the_runs_of_its_config_all_exhaustive(atlas):
    assert sorted(run.label for run in atlas.runs()) == sorted(family.label for family in FAMILIES)
    assert all(run.exhaustive for run in atlas.runs())


def test_it_covers_every_ebit_count_by_distance_and_at_finite_depth(atlas):
    covered = 0
    for n, rows, ebits in product(range(2, 9), (1, 2, 3), range(4)):
        try:
            Family(n=n, k=n - rows, degree=2, ebits=ebits)
        except InputError:
            continue
        for limits in [{}, {"finite_depth": True}, *[{"max_frame": n}] * (rows < 3)]:
            # Runs among finite-depth codes go to higher degrees, where they prove nothing of the others.
            reach = max(
                f.degree
                for f in FAMILIES
                if (f.n, f.rows, f.ebits) == (n, rows, ebits) and not f.finite_depth
            )
            assert winners(
                atlas, n, n - rows, None if limits.get("finite_depth") else reach, ebits, **limits
            )[0].optimal
        covered += 1
    assert covered == 28 + 14


@pytest.mark.parametrize(
    "line", [line for line in REFERENCE_DISTANCE if line["degree"]], ids=lambda line: line["example"]
)
def test_reference_distance(atlas, line):
    shape = (line[key] for key in ("n", "k", "degree", "ebits"))
    best = winners(atlas, *shape, finite_depth=line["finite_depth"])[0]
    assert (best.record.distance, best.record.logical_multiplicity) == (
        line["distance"],
        line["logical_multiplicity"],
    )
    assert (best.optimal, best.proof.by) == (True, "distance")


@pytest.mark.parametrize("line", REFERENCE_BEST, ids=lambda line: line["example"])
def test_reference_best(atlas, line):
    best = winners(
        atlas,
        line["n"],
        line["k"],
        line["degree"],
        line["ebits"],
        "free_distance",
        max_frame=line.get("max_frame"),
    )[0]
    assert (best.record.free_distance, best.record.multiplicity) == (
        line["free_distance"],
        line["multiplicity"],
    )
    assert best.optimal


@pytest.mark.parametrize(
    "shape", [(3, 2, 5, 1), (3, 2, 6, 1), (3, 2, 7, 0), (4, 3, 4, 1), (4, 3, 5, 0), (3, 2, 9, 0)], ids=str
)
def test_families_past_the_reference_are_proved(atlas, shape):
    best = winners(atlas, *shape)[0]
    assert (best.record.degree, best.optimal) == (shape[2], True)


def test_its_records_are_those_of_this_release(atlas):
    for record in atlas.records():
        assert record == analyze(record.code, max_frame=record.paper.max_frame)
    runs = {run.label: run.id for run in atlas.runs()}
    for family in FAMILIES:
        if family.degree <= 3 and family.n <= 5 and family_cost(family) < 10**7:
            held = [record.id for record in atlas.run_records(runs[family.label])]
            assert held == sorted(record.id for record in searched(family)), family.label


def test_its_small_codes_pass_the_independent_recheck(atlas):
    records = list(atlas.records(Filters(degree=2)))
    assert len(records) > 40
    assert [verdict for verdict in map(verify, records) if verdict.mismatches] == []
