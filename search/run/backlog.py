"""The order in which the pieces of a run's unfinished shards go out to workers."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from ...core.pieces import Piece, gaps
from .assignment import Assignment, Delivery

# With this many stretches of ties waiting, they go out before a new shard, so that few shards stay begun.
MOST_WAITING_TIES = 64


class Backlog:
    """The work that is left of a run: the `pending` shards, less the pieces of them that are `begun`.

    What a worker leaves goes out before any new shard. But ties go out last, and only if nothing else can,
    since a better code anywhere in the run would spare them.

    Attributes:
        assigned: The work that is under way, by the index of its task.
        is_short_of_work: Whether a worker has had to wait, or to take ties too early. What comes back is then
            split into parts.
    """

    def __init__(self, pending: Iterable[int], begun: Mapping[int, Sequence[Piece]]) -> None:
        self.assigned: dict[int, Assignment] = {}
        self.is_short_of_work = False
        self._pending, self._begun = iter(pending), begun
        self._unseen: deque[Assignment] = deque()
        self._ties: deque[Assignment] = deque()
        self._indices = count()

    def assign(self) -> int | None:
        """The index of the next assignment, which is now under way; or None if none is waiting."""
        wants_shard = not self._unseen and len(self._ties) < MOST_WAITING_TIES
        if wants_shard and (shard := next(self._pending, None)) is not None:
            self._unseen += (Assignment(shard, gap) for gap in gaps(Piece(), self._begun.get(shard, ())))
        elif wants_shard:
            is_early = not all(work.is_for_ties for work in self.assigned.values())
            self.is_short_of_work |= is_early or not self._ties
        if not (queue := self._unseen or self._ties):
            return None
        self.assigned[index := next(self._indices)] = queue.popleft()
        return index

    def take_back(self, index: int, delivery: Delivery) -> None:
        """End the assignment of this index, and queue what its worker has left of it."""
        work = self.assigned.pop(index)
        for rest in work.left_by(delivery):
            is_wanted = self.is_short_of_work and not (rest.is_for_ties and self._ties)
            parts = rest.split(delivery.looked - work.piece.start) if is_wanted else [rest]
            if rest.is_for_ties:
                self._ties.extend(parts)
            else:
                self._unseen.extendleft(reversed(parts))
