"""The order in which a run's pieces go out: ties last, and in parts when a worker is short of work."""

from fractions import Fraction

from eaqcc.core.pieces import Piece, joined
from eaqcc.search.run.assignment import Assignment, Delivery
from eaqcc.search.run.backlog import MOST_WAITING_TIES, Backlog

QUARTER, HALF = Fraction(1, 4), Fraction(1, 2)


def with_ties(looked):
    """The delivery of a worker that has done a quarter of a shard, and put off the ties up to `looked`."""
    return Delivery((), [Piece(Fraction(0), QUARTER)], looked)


def one_by_one(backlog):
    """The assignments of a single worker that finishes each."""
    while (index := backlog.assign()) is not None:
        yield (work := backlog.assigned[index])
        backlog.take_back(index, Delivery((), [work.piece], work.piece.stop))


def test_ties_wait_for_the_rest_of_their_shard_and_for_the_other_shards():
    backlog = Backlog([0, 1], {1: [Piece(Fraction(0), HALF)]})
    backlog.take_back(backlog.assign(), with_ties(HALF))
    assert list(one_by_one(backlog)) == [
        Assignment(0, Piece(HALF)),
        Assignment(1, Piece(HALF)),
        Assignment(0, Piece(QUARTER, HALF), is_for_ties=True),
    ]


def test_ties_do_not_pile_up_over_many_shards():
    backlog, shards = Backlog(range(10**6), {}), 0
    while not backlog.assigned[index := backlog.assign()].is_for_ties:
        backlog.take_back(index, with_ties(Fraction(1)))
        shards += 1
    assert shards == MOST_WAITING_TIES


def test_a_worker_that_had_to_take_ties_early_gets_a_share_of_the_rest():
    backlog = Backlog([0], {})
    backlog.take_back(backlog.assign(), with_ties(HALF))
    first, second = backlog.assign(), backlog.assign()
    assert backlog.assigned[second].is_for_ties
    backlog.take_back(first, Delivery((), [Piece(HALF, 3 * QUARTER)], 3 * QUARTER))
    parts = [work.piece for work in one_by_one(backlog)]
    assert len(parts) > 2 and joined(parts) == [Piece(3 * QUARTER)]
