from dataclasses import replace

import pytest
from forms import laurent

from eaqcc.core.algebra.rational_matrix import expand
from eaqcc.core.analysis import analyze
from eaqcc.core.census_counts import CensusCounts
from eaqcc.core.errors import JobError
from eaqcc.core.reduction.gram_schmidt import gram_schmidt
from eaqcc.search.convergence.results import CapPoint, Counterexamples, EbitFormula, Expansions, PeriodGuess
from eaqcc.search.convergence.study import study
from eaqcc.search.family import Family
from eaqcc.search.run.search import search
from eaqcc.storage import Catalog

# The paper's frames are 8, 2, never, never, 16, 66 and 18. The least are 4, 2, 2, 2, 4, 33 and 9.
CODES = [
    "1W10|1101",
    "X|Z",
    "YX|XX; ZZ|ZI",
    "IZ|II|IX; XZ|IX",
    "wwWw|1w00; wWw1|1wWW",
    "1w0|1w1|0wW|1W0",
    "1wW|WWw|wWW",
]


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "study.db", write=True) as opened:
        yield opened


def store(catalog, records, *, shards=1, layout=1, **config):
    config = {"n": 3, "k": 2, "degree": 3, "keep": "all", "max_frame": 16} | config
    run = catalog.start_run(config, label="some codes", shard_layout=layout, shard_count=shards)
    catalog.commit(run.id, {0: records})


def records(cap=16):
    return [analyze(text, max_frame=cap) for text in CODES]


def test_every_count_on_known_codes(catalog):
    store(catalog, records())
    (census,) = study(catalog)
    assert (census.codes, census.converged, census.never, census.cap) == (7, 3, 2, 2)
    assert (census.never_in_any_order, census.least_past_cap, census.paper_is_least) == (1, 1, 1)
    assert census.by_cap == (
        CapPoint(2, 1, 3),
        CapPoint(4, 1, 5),
        CapPoint(8, 2, 5),
        CapPoint(9, 2, 6),
        CapPoint(16, 3, 6),
    )
    assert census.expansions[:2] == (Expansions(2, 1, 6, 1), Expansions(2, 2, 2, 1))
    assert census.ebit_formula == EbitFormula(agrees=3, differs=0, fractional=1)
    assert census.counterexamples == Counterexamples(
        never_in_any_order=("YX|XX; ZZ|ZI",),
        never_in_row_order=("IZ|II|IX; XZ|IX",),
        paper_above_least=("1W10|1101", "wwWw|1w00; wWw1|1wWW"),
    )
    assert (census.caveats, census.interval(3), census.period_guess) == ((), None, None)


def test_a_run_is_judged_by_its_own_cap(catalog):
    store(catalog, records(16))
    store(catalog, records(66), max_frame=66)
    assert [(census.run.max_frame, census.converged, census.cap) for census in study(catalog)] == [
        (16, 3, 2),
        (66, 5, 0),
    ]


def test_a_wrong_ebit_count_is_reported(catalog):
    record = analyze("1W10|1101", max_frame=16)
    store(catalog, [replace(record, paper=replace(record.paper, ebits=3))])
    assert study(catalog)[0].ebit_formula == EbitFormula(agrees=0, differs=1, fractional=0)


def test_best_only_runs_are_left_out(catalog):
    search(Family(n=3, k=2, degree=1), catalog, engine="inline")
    assert catalog.count() and study(catalog) == []


def test_a_family_that_two_releases_searched_is_studied_once(catalog):
    store(catalog, records()[:2], shards=2)
    store(catalog, records(), layout=2)
    assert [census.codes for census in study(catalog)] == [7]


def test_a_partial_census_says_so(catalog):
    store(catalog, records(), shards=4, fit_only=True, min_distance=2, ebits=1)
    (census,) = study(catalog)
    assert census.to_json()["coverage"] == "unfinished"
    for caveat, words in zip(
        census.caveats, ["1 of 4 shards", "within 16", "min_distance 2", "ebits = 1"], strict=True
    ):
        assert words in caveat


def test_an_interval_ends_where_the_count_is_two_standard_errors_away(catalog):
    store(catalog, records(), sample=7, seed=1)
    (census,) = study(catalog)
    low, high = census.interval(81, 263)
    for share, score in ((low, 1.96), (high, -1.96)):
        assert (81 - 263 * share) / (263 * share * (1 - share)) ** 0.5 == pytest.approx(score, abs=1e-3)
    assert (census.interval(0, 20)[0], census.interval(20, 20)[1]) == (0, 1)
    assert census.to_json()["intervals"]["never"] == census.interval(2, 7)


def test_part_of_a_gf4_sample_gets_no_interval_as_it_may_lack_some_row_degrees(catalog):
    store(catalog, records(), shards=2, sample=14)
    store(catalog, records(), shards=2, sample=14, alphabet="pauli", memory=1)
    found = {census.run.config.get("alphabet"): census for census in study(catalog)}
    assert found[None].interval(3) is None and "not a random sample" in found[None].caveats[0]
    assert found["pauli"].interval(3) and "not a random sample" not in found["pauli"].caveats[0]


def test_outcomes_that_do_not_add_up_are_refused(catalog):
    config = {"n": 3, "k": 2, "degree": 3, "keep": "counts", "max_frame": 16}
    run = catalog.start_run(config, label="some codes", shard_layout=1, shard_count=1)
    catalog.commit_counts(run.id, {0: CensusCounts(11, {"converged": 4, "never": 11})})
    with pytest.raises(JobError, match="do not add up"):
        study(catalog)


def test_the_period_guess_equals_the_plain_procedure(catalog):
    search(Family(alphabet="pauli", n=1, generators=1, memory=4, keep="all"), catalog, engine="inline")
    (census,) = study(catalog)
    at_period = earlier = 0
    products = {record.omega[0][0] for record in catalog.records()} - {"0"}
    for product in map(laurent, products):
        period = next(l for l in range(1, 99) if (laurent(f"1+D^{l}") / product).is_laurent)
        finishes = [not gram_schmidt(expand(((product,),), l)).left for l in range(1, period + 1)]
        at_period += finishes[-1]
        earlier += any(finishes[:-1])
    assert earlier and census.period_guess == PeriodGuess(15, at_period, 15 - at_period, 0, earlier)
    assert census.counterexamples.before_period[0] == "Z|I|I|X"
