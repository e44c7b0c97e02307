"""The command and the workers rarely collect garbage, so a search must free its arrays without that."""

import gc

import pytest

from eaqcc.search import Family
from eaqcc.search.run.assignment import Assignment
from eaqcc.search.run.run_shard import run_piece, warm_up


@pytest.mark.parametrize(
    "family",
    [
        Family(n=3, k=2, degree=4),
        Family(n=3, generators=2, degree=4),
        Family(n=4, generators=3, degree=5, css=True),
        Family(n=4, generators=3, degree=5, css=True, sample=10**6),
    ],
    ids=lambda family: family.label,
)
def test_an_interrupted_piece_leaves_no_cycle_of_references(family):
    warm_up(family)
    run_piece(family, Assignment(0), (), 0.01)
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        run_piece(family, Assignment(0), (), 0.01)
        gc.collect()
        kinds = {type(each) for each in gc.garbage}
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert [kind.__name__ for kind in kinds if kind.__module__.startswith("eaqcc.search")] == []
