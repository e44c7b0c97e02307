"""The driver's loop: hand out shards, and commit what comes back."""

import itertools
import time
from collections import defaultdict, deque
from collections.abc import Callable, Sequence

from ..engines.protocol import Done, Engine, Failed
from .progress import Progress, measure
from .run_state import RunState
from .stopping import POLL_SECONDS, Stop

_SECONDS_BETWEEN_REPORTS = 0.25


class Dispatcher:
    """Works through the runs in order. The next one starts as soon as a worker would otherwise be idle."""

    def __init__(self, states: Sequence[RunState], engine: Engine) -> None:
        self.most_workers = 0
        self._states = states
        self._engine = engine
        self._waiting = deque(state for state in states if state.is_open)
        self._current = states[0]
        self._in_flight: dict[int, tuple[RunState, int]] = {}
        self._tickets = itertools.count()

    def run(self, stop: Stop, report: Callable[[Progress], object] | None = None) -> None:
        start = report_due = time.monotonic()
        while not stop.reason and self._has_work():
            self.most_workers = max(self.most_workers, self._engine.workers)
            self._submit()
            if report and (now := time.monotonic()) >= report_due:
                report(measure(self._states, self._current, self._engine.workers, now - start))
                report_due = now + _SECONDS_BETWEEN_REPORTS
            if self._has_work():
                self._settle(self._engine.collect(POLL_SECONDS))
        if stop.reason:
            self._settle(self._engine.collect(0))
        if report:
            report(measure(self._states, self._current, self._engine.workers, time.monotonic() - start))

    def _has_work(self) -> bool:
        # A run that another driver has finished, or that was given up, is not worth waiting for.
        flying = (state for state, _ in self._in_flight.values())
        return any(state.is_open for state in itertools.chain(self._waiting, flying))

    def _submit(self) -> None:
        while self._waiting and len(self._in_flight) < self._engine.window:
            state = self._waiting[0]
            if task := state.next_task():
                ticket = next(self._tickets)
                self._in_flight[ticket] = state, task.index
                self._engine.submit(ticket, task)
            else:
                self._waiting.popleft()
        if self._in_flight:
            self._current, _ = next(iter(self._in_flight.values()))

    def _settle(self, outcomes: list[tuple[int, Done | Failed]]) -> None:
        """All that arrived during one commit goes into the next, so a slow database just gets more."""
        finished: defaultdict[RunState, dict[int, Done]] = defaultdict(dict)
        for ticket, outcome in outcomes:
            state, index = self._in_flight.pop(ticket)
            if isinstance(outcome, Done):
                finished[state][index] = outcome
                continue
            state.retry(index, outcome)
            if state not in self._waiting:
                self._waiting.appendleft(state)
        for state, results in finished.items():
            state.commit(results)
