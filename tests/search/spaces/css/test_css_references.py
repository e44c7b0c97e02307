"""Proved CSS optima against known codes, the published table, and the additive optima."""

import pytest
from brute_css import css_family, selected
from brute_search import standings
from support import REFERENCE_ADDITIVE

from eaqcc.search import Family, search
from eaqcc.storage import Catalog, Filters

# Forney, Grassl and Guha use one binary code of this degree for both X and Z.
PUBLISHED = {2: 3, 3: 4, 4: 4, 5: 5, 6: 6}


def best(found):
    return min(
        standing.key_by("distance" if standing.distance else "free_distance")[:2] for standing in found
    )


QUICK_REFERENCES = [
    line
    for line in REFERENCE_ADDITIVE
    if line["css"] and line["n"] * (line["degree"] + line["generators"]) <= 48
]


def test_some_reference_codes_are_quick_to_search():
    assert len(QUICK_REFERENCES) == 12


@pytest.mark.parametrize("line", QUICK_REFERENCES, ids=lambda line: line["code"])
def test_a_known_code_is_met_or_beaten(line):
    keys = {key: line[key] for key in ("n", "generators", "degree", "ebits", "finite_depth")}
    found = selected(css_family(top=1, **keys)).standings()
    assert best(found) <= (-line["distance"], line["logical_multiplicity"])


@pytest.mark.parametrize("degree", PUBLISHED)
def test_the_published_rate_one_third_table_is_met(degree):
    assert -best(selected(css_family(3, 2, 2 * degree, ebits=0, top=1)).standings())[0] >= PUBLISHED[degree]


@pytest.mark.parametrize(
    "size", [(2, 2, 4, 1), (3, 2, 3, 0), (3, 2, 3, 1), (3, 3, 2, 1), (3, 4, 2, 2), (4, 3, 1, 0)]
)
def test_the_additive_optimum_is_never_below_the_css_one(size):
    keys = dict(zip(("n", "generators", "degree", "ebits"), size, strict=True), top=1)
    assert best(standings(Family(**keys))) <= best(selected(css_family(**keys)).standings())


def test_a_finished_run_proves_its_best_code_among_css_codes(tmp_path):
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        [run] = search(css_family(4, 4, 4, ebits=1, finite_depth=True, top=1), catalog, engine="inline")
        row = max(catalog.best(Filters(finite_depth=True, css=True)), key=lambda row: row.record.distance)
    assert (row.record.distance, row.record.logical_multiplicity, row.record.free_distance) == (7, 32, 2)
    assert (row.proof.run, row.proof.among, row.optimal) == (run.id, "css", True)
