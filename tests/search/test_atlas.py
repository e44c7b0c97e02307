"""The shipped atlas against its config, the reference values, a fresh search and the independent recheck."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise, product

import brute_blocks
import pytest
from brute_search import searched
from support import REFERENCE_ADDITIVE, REFERENCE_BEST, REFERENCE_DISTANCE, ROOT

from eaqcc.core import InputError, analyze
from eaqcc.search import Family, read_config, verify
from eaqcc.search.family import space_of
from eaqcc.search.run.sharding import family_cost
from eaqcc.storage import Catalog, Filters
from eaqcc.storage.shape import Shape

CONFIG = read_config(ROOT / "configs/atlas.toml")
FAMILIES = [family for family in CONFIG if family.job == "search"]
REFERENCE_WITH_MEMORY = [line for line in REFERENCE_DISTANCE if line["degree"]]


@pytest.fixture(scope="module")
def atlas():
    with Catalog.atlas() as catalog:
        yield catalog


def winners(atlas, n, k, degree, ebits, by="distance", **limits):
    rows = atlas.best(Filters(n=n, k=k, degree=degree, ebits=ebits, **limits), by=by)
    return sorted(rows, key=lambda row: row.record.standing.key_by(by))


@pytest.fixture(scope="module")
def held(atlas):
    """The codes of each family's run."""
    runs = {run.label: run.id for run in atlas.runs()}
    return {family: list(atlas.run_records(runs[family.label])) for family in FAMILIES}


def score(records, rank="distance"):
    """The distance, negated, and the multiplicity of the best code. The lower score is the better."""
    return min((record.standing.key_by(rank)[:2] for record in records), default=(0, 0))


def linear_sizes():
    for n, rows, ebits in product(range(2, 9), (1, 2, 3), range(4)):
        with suppress(InputError):
            yield Family(n=n, k=n - rows, degree=1, ebits=ebits, top=1)


def test_it_holds_the_finished_runs_of_its_config(atlas):
    expected = [(f.label, "explored" if f.explore else "exhaustive", f.explore) for f in CONFIG]
    assert sorted((run.label, run.coverage, run.config.get("explore")) for run in atlas.runs()) == sorted(
        expected
    )


def test_it_proves_every_ebit_count_by_distance_and_at_finite_depth(atlas):
    sizes = list(linear_sizes())
    for size in sizes:
        for limits in [{}, {"finite_depth": True}, *[{"max_frame": size.n}] * (size.rows < 3)]:
            # Runs among finite-depth codes go to higher degrees, where they prove nothing of the others.
            reach = max(
                f.degree
                for f in FAMILIES
                if (f.n, f.k, f.ebits, f.explore) == (size.n, size.k, size.ebits, None)
                and f.finite_depth <= ("finite_depth" in limits)
            )
            assert winners(atlas, size.n, size.k, reach, size.ebits, **limits)[0].optimal
    assert len(sizes) == 28 + 14


def test_every_linear_cell_up_to_degree_6_has_a_code_or_is_proved_empty(held):
    filled = {replace(f, explore=None) for f, records in held.items() if records or not f.explore}
    cells = list(product(linear_sizes(), range(1, 7)))
    assert len(cells) == 6 * (28 + 14)
    for size, degree in cells:
        assert {replace(size, degree=degree, finite_depth=f) for f in (False, size.ebits > 0)} <= filled


def test_no_cell_is_worse_than_the_same_family_at_a_lower_degree(held):
    series = defaultdict(list)
    for family in sorted(FAMILIES, key=lambda family: family.degree):
        series[replace(family, degree=1, explore=None)].append(family)
    pairs = [pair for families in series.values() for pair in pairwise(families)]
    assert len(pairs) >= 1707
    assert [high.label for low, high in pairs if score(held[high]) > score(held[low])] == []


def test_no_code_of_any_run_beats_an_exhaustive_search_that_covers_it(atlas, held):
    """This holds the linear, CSS, additive and explored results against each other."""
    alike = defaultdict(list)
    for record in atlas.records():
        alike[record.n, Shape.of(record).generators, record.entanglement * record.n].append(record)
    exhaustive = [family for family in FAMILIES if not family.explore]
    assert sum(bool(held[family]) for family in exhaustive) >= 992
    for family in exhaustive:
        space = space_of(family)
        rivals = [
            record
            for record in alike[family.n, space.generator_count, family.ebits]
            if record.state_bits <= space.state_bits
            and {"gf4": record.k, "css": record.css, "pauli": True}[space.among]
            and record.finite_depth >= family.finite_depth
            and (record.least.frame <= family.max_frame or not family.fit_only)
        ]
        for rank in ("distance", "free_distance"):
            assert score(held[family], rank) == score(rivals, rank), family.label


def test_the_reference_values_are_all_there():
    assert (len(REFERENCE_ADDITIVE), len(REFERENCE_WITH_MEMORY), len(REFERENCE_BEST)) == (52, 40, 37)


@pytest.mark.parametrize("line", REFERENCE_ADDITIVE, ids=lambda line: line["code"])
def test_reference_additive_and_css_codes_are_met_or_beaten(held, line):
    keys = {key: line[key] for key in ("n", "generators", "degree", "ebits", "css", "finite_depth")}
    [family] = [family for family in FAMILIES if all(getattr(family, key) == keys[key] for key in keys)]
    assert score(held[family]) <= (-line["distance"], line["logical_multiplicity"])
    assert not family.explore or family.n * (family.degree + family.generators) > (48 if family.css else 24)


@pytest.mark.parametrize("line", REFERENCE_WITH_MEMORY, ids=lambda line: line["example"])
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
    records = list(atlas.records())
    assert len(records) >= 2339
    for record in records:
        assert record == analyze(record.code, max_frame=record.paper.max_frame)


def test_its_quick_searches_give_the_same_codes_again(held):
    checked = 0
    for family, records in held.items():
        small = family.n <= 5 and family.degree <= 3 if family.k else family.n <= 3 and family.degree <= 2
        if small and not family.explore and family_cost(family) < 10**7:
            assert [record.id for record in records] == sorted(r.id for r in searched(family)), family.label
            checked += bool(records)
    assert checked >= 146


def test_its_small_codes_pass_the_independent_recheck(atlas):
    records = list(atlas.records(Filters(degree=2, alphabet="gf4")))
    records += [record for record in atlas.records(Filters(degree=1)) if record.k is None]
    assert len(records) > 40
    assert [verdict for verdict in map(verify, records) if verdict.mismatches] == []


def test_it_has_a_block_code_of_every_size_within_its_limit(atlas):
    rows = atlas.best_blocks()
    sizes = [(n, k, c) for n in range(1, 25) for k in range(1, n + 1) for c in range(n - k + 1)]
    assert [(row.n, row.k, row.ebits) for row in rows] == sizes
    assert [row for row in rows if row.distance > row.distance_limit] == []


def test_brute_force_agrees_with_its_block_codes_up_to_14_qubits(atlas):
    for row in (row for row in atlas.best_blocks() if row.n <= 14):
        checks = brute_blocks.ring_checks(row.code, row.frames)
        assert brute_blocks.parameters(checks) == (row.n, row.k, row.distance, row.ebits)


def test_its_block_codes_on_18_qubits_pass_the_independent_recheck(atlas):
    verdicts = list(map(verify, atlas.best_blocks(Filters(n=18))))
    assert [(verdict.mismatches, verdict.unchecked) for verdict in verdicts] == [((), ())] * 171
