import json
from dataclasses import replace

import pytest

from eaqcc.core import InputError, Noise
from eaqcc.storage import Catalog
from eaqcc.storage.tally import Series, Tally

SERIES = Series(code="111|1wW", noise=Noise(0.1 + 0.2, (0.1, 0.7, 0.3)), frames=20, seed=2**63 - 1, layout=1)
OTHER_SEED = replace(SERIES, seed=0)
OTHER_NOISE = replace(SERIES, noise=Noise(0.01))
OTHER_CODE = replace(SERIES, code="1w|11")


def counts(catalog, *prefix):
    return [(rate.code, rate.noise, rate.shots, rate.errors) for rate in catalog.error_rates(*prefix)]


def test_only_a_longer_tally_replaces_one(catalog):
    long = Tally(SERIES, 10**14, 10**13, 1.25)
    assert catalog.extend(Tally(SERIES, 10, 1)) == Tally(SERIES, 10, 1)
    assert catalog.extend(long) == catalog.extend(Tally(SERIES, 50, 3)) == long
    assert catalog.tallies() == [long]


def test_seeds_add_up_and_points_stay_apart(catalog):
    for series in (SERIES, OTHER_SEED, OTHER_NOISE, OTHER_CODE):
        catalog.extend(Tally(series, 100, 7))
    mine = [(SERIES.code, Noise(0.01), 100, 7), (SERIES.code, SERIES.noise, 200, 14)]
    assert counts(catalog) == [*mine, ("1w|11", SERIES.noise, 100, 7)]
    assert counts(catalog, catalog.error_rates()[0].id[:5]) == mine


def test_two_versions_of_the_decoder_are_not_pooled(catalog):
    for series in (SERIES, OTHER_SEED, replace(SERIES, layout=2)):
        catalog.extend(Tally(series, 100, 7))
    rates = [rate.to_json() for rate in catalog.error_rates()]
    assert [(rate["decoder_version"], rate["shots"]) for rate in rates] == [(1, 200), (2, 100)]


def test_every_experiment_is_stored_and_merged_apart(catalog, tmp_path):
    changes = [{}, {"frames": None}, {"ebit_noise": 0.1}, {"ebit_noise": 0.2}, {"expansion": 2}]
    changes += [{"frames": None, "settings": (("margin", margin), ("gain", 0.5))} for margin in (8, 16)]
    tallies = {catalog.extend(Tally(replace(SERIES, **change), 100, 7, discards=40)) for change in changes}
    assert {tally.series for tally in tallies} == {replace(SERIES, **change) for change in changes}
    assert len({tally.series.point for tally in tallies}) == len(changes)
    with Catalog(tmp_path / "text.jsonl", write=True) as text:
        text.merge(catalog)
    with Catalog(tmp_path / "text.jsonl") as text:
        assert set(text.tallies()) == tallies
        assert counts(text) == [(SERIES.code, SERIES.noise, 100, 7)] * len(changes)
        assert {rate.counted for rate in text.error_rates()} == {60}
    assert replace(SERIES, ebit_noise=0).id == SERIES.id


def test_merges_in_any_order_and_through_text_count_no_shot_twice(new_location, tmp_path):
    first, second = Catalog(new_location(), write=True), Catalog(new_location(), write=True)
    with first, second:
        first.extend(Tally(SERIES, 100, 7, 0.1))
        first.extend(Tally(OTHER_SEED, 30, 2, 0.2))
        second.extend(Tally(SERIES, 250, 11, 0.3))
        added = {}
        for name, sources in {"a.jsonl": (first, second, first), "b.jsonl": (second, first, second)}.items():
            with Catalog(tmp_path / name, write=True) as text:
                added[name] = [text.merge(source).shots for source in sources]
        assert added == {"a.jsonl": [130, 150, 0], "b.jsonl": [250, 30, 0]}
        assert (tmp_path / "a.jsonl").read_bytes() == (tmp_path / "b.jsonl").read_bytes()
        with Catalog(tmp_path / "a.jsonl") as text:
            assert first.merge(text).shots == 150
            assert counts(first) == counts(text) == [(SERIES.code, SERIES.noise, 280, 13)]


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 5},
        {"errors": 101},
        {"discards": 94},
        {"shots": "100"},
        {"noise": 2},
        {"bias": None},
        {"frames": None},
        {"ebit_noise": 0.1},
        {"settings": 3},
    ],
)
def test_an_edited_line_is_refused(tmp_path, change):
    lines = [{"eaqcc_catalog": 2}, {"tally": Tally(SERIES, 100, 7).to_json() | change}]
    (tmp_path / "edited.jsonl").write_text("\n".join(map(json.dumps, lines)))
    with pytest.raises(InputError, match="line 2 cannot be read"):
        Catalog(tmp_path / "edited.jsonl")
