import json
from dataclasses import fields, replace
from fractions import Fraction

import pytest
from catalogs import finish, made_up
from sqlalchemy import select

from eaqcc.core import JobError
from eaqcc.core.claim import Claim
from eaqcc.storage import Catalog
from eaqcc.storage.claims import claim_from_json, claim_to_json, released_claim
from eaqcc.storage.tables import schema

BOTH = ("distance", "free_distance")
CLAIM = Claim(among="css", n=3, generators=3, state_bits=5, ebits=Fraction(1, 2), ranks=BOTH, top=4)
GF4 = {"alphabet": "gf4", "n": 5, "k": 3, "degree": 3, "keep": "best", "top": 7, "max_frame": 9}
GF4_CLAIM = Claim(among="gf4", n=5, generators=4, state_bits=6, ranks=("free_distance",), top=7)


def enter(catalog, config, **claim):
    return catalog.start_run(config, label="a family", shard_layout=1, shard_count=1, **claim)


def through_text(source, path):
    with Catalog(path, write=True) as text:
        text.merge(source)
    return Catalog(path)


@pytest.mark.parametrize(
    ("keys", "change"),
    [
        ({"fit_only": False, "seed": 3}, {}),
        ({"fit_only": True, "finite_depth": True}, {"max_frame": 9, "finite_depth": True}),
        ({"ebits": 0, "min_distance": 4}, {"ebits": 0, "min_free_distance": 4}),
        ({"rank": "distance"}, {"ranks": BOTH}),
        ({"keep": "all"}, {"ranks": BOTH, "top": None}),
        ({"keep": "counts"}, {"ranks": (), "top": None}),
    ],
)
def test_a_released_config_has_its_claim(keys, change):
    assert released_claim(GF4 | keys) == replace(GF4_CLAIM, **change)


def test_a_pauli_family_covers_the_degrees_up_to_its_memory():
    claim = released_claim({"alphabet": "pauli", "n": 5, "generators": 3, "memory": 2, "top": 7})
    assert claim == replace(GF4_CLAIM, among="pauli", generators=3, state_bits=2)


@pytest.mark.parametrize(
    "keys",
    [
        *({"sample": 5}, {"explore": 5}, {"css": True}, {"alphabet": "toy"}, {"alphabet": "pauli"}),
        *({"ebits": "1/2"}, {"keep": "some"}, {"rank": "rate"}, {"generators": 4}, {"fit_only": "yes"}),
    ],
    ids=str,
)
def test_any_other_config_has_none(keys):
    assert released_claim(GF4 | keys) is None


def test_a_claim_is_read_only_whole():
    values = claim_to_json(CLAIM)
    assert claim_from_json(values) == CLAIM
    for field in fields(Claim):
        assert claim_from_json({name: values[name] for name in values if name != field.name}) is None
        assert claim_from_json(values | {field.name: [1.5]}) is None


def test_only_a_finished_run_with_a_claim_is_exhaustive(catalog):
    def finished(config, **claim):
        run = enter(catalog, config, **claim)
        assert (run.exhaustive, run.coverage) == (False, "unfinished")
        run = catalog.commit(run.id, {0: []})
        return run.claim, run.exhaustive, run.coverage

    assert finished(GF4) == (GF4_CLAIM, True, "exhaustive")
    assert finished({"alphabet": "toy"}, claim=CLAIM) == (CLAIM, True, "exhaustive")
    assert finished(GF4 | {"top": 1}, claim=None) == (None, False, "finished")
    assert finished(GF4 | {"alphabet": "toy"}) == (None, False, "finished")
    assert finished(GF4 | {"explore": 3}) == (None, False, "explored")


def test_merges_carry_a_claim_even_to_a_copy_of_the_run_that_had_none(catalog, tmp_path):
    run = catalog.commit(enter(catalog, {"alphabet": "toy"}, claim=CLAIM).id, {0: []})
    assert json.loads(json.dumps(run.to_json()))["claim"]["ebits"] == "1/2"
    with through_text(catalog, tmp_path / "a.jsonl") as text, Catalog(tmp_path / "b.db", write=True) as copy:
        assert enter(copy, {"alphabet": "toy"}).claim is None
        copy.merge(text)
        assert copy.runs() == text.runs() == [run]


@pytest.mark.parametrize(
    "change", [{"columns": "distinct"}, {"state_bits": "2"}, {"ranks": ["rate"]}], ids=str
)
def test_a_claim_that_cannot_be_read_proves_nothing_and_survives_merges(catalog, tmp_path, change):
    run = finish(catalog, [made_up("a")], top=1)
    assert catalog.best()[0].proof
    later = claim_to_json(run.claim) | change
    catalog._write(lambda connection: connection.execute(schema.runs.update(), {"claim": json.dumps(later)}))
    with through_text(catalog, tmp_path / "a.jsonl") as text, Catalog(tmp_path / "b.db", write=True) as copy:
        copy.merge(text)
        for each in (catalog, text, copy):
            assert (each.runs()[0].coverage, each.best()[0].proof) == ("finished", None)
        assert json.loads(copy._database.read(lambda c: c.scalar(select(schema.runs.c.claim)))) == later


def test_runs_are_ordered_with_halves_of_ebits(catalog):
    family = {"alphabet": "pauli", "n": 4, "generators": 4, "degree": 2}
    configs = [family, *(family | {"ebits": ebits} for ebits in (0, "1/2", 1, "3/2")), family | {"css": True}]
    for config in reversed(configs):
        enter(catalog, config)
    assert [run.config for run in catalog.runs()] == configs


def test_a_known_css_flag_fills_in_an_unknown_one_and_is_never_contradicted(catalog):
    for sample, css in enumerate([None, False, None]):
        finish(catalog, [made_up("a", css=css)], sample=sample)
    assert [record.css for record in catalog.records()] == [False]
    with pytest.raises(JobError, match="disagree on its css"):
        finish(catalog, [made_up("a", css=True)])
