"""What a forecast's probes cover. How close its times come is measured in benchmarks/bench_forecast.py."""

import pytest

from eaqcc.search import Family
from eaqcc.search.run import cost_estimate, run_shard
from eaqcc.search.run.forecast import forecasts


def surveyed(family, monkeypatch):
    monkeypatch.setattr(cost_estimate, "PROBE_SECONDS", 1e-3)
    monkeypatch.setattr(cost_estimate, "OPENING_SHARE", 1e-6)
    monkeypatch.setattr(cost_estimate.Prober, "shorten_tops", lambda *_: None)
    *_, last = (survey := cost_estimate._Survey(family)).estimates(300)
    assert not survey._strata and 0 < last.low < last.seconds < last.high
    return survey._prober


@pytest.mark.parametrize(
    "family",
    [Family(n=3, k=2, degree=3, top=3), Family(n=4, generators=3, degree=2, css=True, top=3)],
    ids=lambda family: family.label,
)
def test_the_probes_of_a_small_family_add_up_to_its_search(family, monkeypatch):
    found = {standing.id for standing in surveyed(family, monkeypatch).selection.standings()}
    assert found == {record.id for record in run_shard.run_shard(family, 0)}


def test_a_family_that_gets_no_share_of_the_budget_has_a_wide_range():
    small, large = forecasts([Family(n=3, k=2, degree=1), Family(n=3, k=2, degree=2)], budget=0.5)
    (low, high), (timed_low, timed_high) = small.core_seconds_range, large.core_seconds_range
    assert high / low == pytest.approx(10**6) and timed_low < large.core_seconds < timed_high


def test_the_largest_tables_are_not_built():
    survey = cost_estimate._Survey(Family(n=3, k=2, degree=10, ebits=1))
    assert (len(survey._strata), len(survey._open())) == (11, 10)
