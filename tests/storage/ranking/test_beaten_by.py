"""A row of `best` says so when a code with fewer states is better."""

import json
from collections import defaultdict
from fractions import Fraction

import pytest
from catalogs import finish, made_up
from support import read_jsonl

from eaqcc.storage import Catalog, Filters
from eaqcc.storage.text_catalog import ATLAS

COUNT = {"distance": "logical_multiplicity", "free_distance": "multiplicity"}
QUERIES = [
    ({}, lambda code: True),
    ({"css": True}, lambda code: code["css"]),
    ({"alphabet": "gf4"}, lambda code: code["k"] is not None),
    ({"finite_depth": True}, lambda code: code["finite_depth"]),
    ({"max_frame": 6}, lambda code: code["least"]["frame"] <= 6),
    ({"degree": 5}, lambda code: code["degree"] <= 5),
    ({"min_distance": 6}, lambda code: code["distance"] >= 6),
]


@pytest.fixture(scope="module")
def atlas():
    with Catalog.atlas() as opened:
        yield opened


@pytest.fixture(scope="module")
def stored():
    """The atlas's codes by n and rate pair, read from its file as plain JSON."""
    codes = defaultdict(list)
    for code in (line["record"] for line in read_jsonl(ATLAS) if "record" in line):
        codes[code["n"], Fraction(code["rate"]), Fraction(code["entanglement"])].append(code)
    return codes


@pytest.mark.parametrize("by", COUNT)
@pytest.mark.parametrize(("filters", "passes"), QUERIES, ids=[json.dumps(each) for each, _ in QUERIES])
def test_each_row_of_the_atlas_names_the_best_smaller_code_that_beats_it(atlas, stored, by, filters, passes):
    def merit(code):
        return code[by], -code[COUNT[by]]

    rows = atlas.best(Filters(**filters), by=by, all_sizes=True)
    assert rows
    for row in rows:
        own = row.to_json()
        smaller = {
            code["id"]: merit(code)
            for code in stored[row.record.n, row.record.rate, row.record.entanglement]
            if code["state_bits"] < own["state_bits"] and passes(code)
        }
        best = max([*smaller.values(), merit(own)])
        assert smaller.get(own["beaten_by"]) == (best if best > merit(own) else None), own["id"]
        assert own["beaten_by"] in {None, *smaller}


def test_a_row_is_marked_alike_whichever_other_rows_are_shown(atlas):
    everywhere = {row.record.id: row.beaten_by for row in atlas.best(all_sizes=True)}
    assert any(everywhere.values())
    for row in [*atlas.best(), *atlas.best(pareto=True)]:
        assert row.beaten_by == everywhere[row.record.id]


def between(low, high):
    return {"distance": None, "distance_bounds": (low, high)}


@pytest.mark.parametrize(
    ("small", "large", "is_beaten"),
    [
        ({"free": 6}, {"free": 5}, True),
        ({"multiplicity": 3}, {"multiplicity": 6}, True),
        ({"frame": 3}, {"frame": 6}, False),
        ({"multiplicity": 3}, {"logical_multiplicity": None}, False),
        ({"logical_multiplicity": None}, {"multiplicity": 6}, False),
        ({"free": 6}, between(5, 7), False),
        ({"free": 6}, between(5, 6), False),
        ({"free": 8}, between(5, 7), True),
        (between(4, 9), {"free": 5}, False),
        (between(5, 9), {"free": 5}, False),
        (between(6, 9), {"free": 5}, True),
        (between(6, 9), between(5, 7), False),
        ({"free": 6, "n": 6, "k": 4, "ebits": 2}, {"free": 5}, False),
    ],
)
def test_only_what_is_certain_counts_as_better(tmp_path, small, large, is_beaten):
    codes = [made_up("small", degree=1, **small), made_up("large", degree=2, **large)]
    with Catalog(tmp_path / "two.db", write=True) as catalog:
        finish(catalog, codes, sample=2)
        marks = {row.record.code: row.beaten_by for row in catalog.best()}
    assert marks == {"small": None, "large": codes[0].id if is_beaten else None}
