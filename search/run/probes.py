"""Probes: moments of a family's real search, each from a chosen place, timed for a forecast.

Some work does not grow with the candidates, such as analysing the codes of a top. A probe leaves that work
out, and `Prober.later_seconds` accounts for it.
"""

import math
import random
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from statistics import fmean
from time import process_time, thread_time
from typing import NamedTuple

from ...core.code import Code
from ...core.pieces import Piece
from ..family import Family, draws_of, space_of, wanted_of
from ..selection.selection import Selection
from ..walk.clock import Clock, Overdue
from ..walk.parts import OMEGA_COST
from .run_shard import cover, steps
from .sharding import Stretch

# The most codes that are analysed or studied to time that work, and the seconds after which no more are.
TIMED_CODES, TIMED_SECONDS = 64, 0.25
# Storing a code takes about half as long as analysing it.
WITH_STORING = 1.5
# The probes' tops are never shortened to fewer codes than this.
SHORTEST_TOP = 10
# The most Ω that the probes of a census remember.
MOST_OMEGAS = 200_000


class Probe(NamedTuple):
    """What a probe has `done`, the width that it has `looked` over, and its CPU `seconds`."""

    done: list[Piece]
    looked: Fraction
    seconds: float


class Prober:
    """Probes a family's search with one selection, whose thresholds rise as they do in the real search."""

    def __init__(self, family: Family) -> None:
        self.family, self.selection = family, Selection(wanted_of(family))
        self._entry_seconds = 0.0

    def probe(self, stretch: Stretch, todo: list[Piece], seconds: float) -> Probe:
        """Search the pieces in turn for about so many CPU seconds, or until all are done."""
        done, looked, started = [], Fraction(0), thread_time()
        with Clock(seconds, timer=process_time) as clock:
            for piece in todo:
                finished, stop = self._cover(stretch, piece, clock)
                done += finished
                looked += stop - piece.start
                if stop < piece.stop or clock.is_up():
                    break
        return Probe(done, looked, thread_time() - started)

    def shorten_tops(self, spent: float, scale: float) -> None:
        """Raise the thresholds to those that a search `scale` times as long as the probes would reach.

        That search meets `scale` times as many codes of each quality. The seconds `spent` so far went mostly
        into filling the tops, and so tell what it costs to bring a code into one.
        """
        top = max(int(self.family.top / scale), SHORTEST_TOP)
        if self.family.keep == "best" and top < self.family.top / 2:
            self._entry_seconds = spent / max(len(self.selection), 1)
            self.selection.shorten(top)

    def later_seconds(self, scale: float) -> float:
        """The seconds of analysis in a search that is `scale` times as long as the probes were.

        Once the tops are full, the codes that enter them grow only as the logarithm of the work.
        """
        top = self.family.top
        held = len(self.selection) * top / self.selection.wanted.top
        codes, room = held * scale, max(held, top)
        if self.family.keep == "best" and codes > room:
            codes = room * (1 + math.log(codes / room))
        started, timed = thread_time(), 0
        for timed, _ in enumerate(self.selection.analyses(), start=1):
            if timed == TIMED_CODES or thread_time() - started > TIMED_SECONDS:
                break
        return codes * (self._entry_seconds + WITH_STORING * (thread_time() - started) / max(timed, 1))

    def _cover(self, stretch: Stretch, piece: Piece, clock: Clock) -> tuple[list[Piece], Fraction]:
        """Work on one piece, and return what `cover` does."""
        return cover(self.family, stretch, piece, self.selection, clock, may_put_off=True)


class CensusProber(Prober):
    """Probes a census of counts. It only lists the codes, since at first nearly every one has a new Ω."""

    def __init__(self, family: Family) -> None:
        super().__init__(family)
        self._omegas: set[Hashable] = set()
        # Some codes of each probe, each with the number of codes that it stands for.
        self._examples: list[tuple[Code, int]] = []
        self._times: dict[Code, tuple[float, float]] = {}
        self._listed = self._noted = 0

    def later_seconds(self, scale: float) -> float:
        """The seconds of studying each Ω once, and of testing each code if the family needs that."""
        from .counting import study_seconds

        plain = replace(self.selection.wanted, min_distance=None, finite_depth=False)
        possible = space_of(self.family).counting_cost(plain, draws_of(self.family)) // OMEGA_COST
        codes = self._listed * scale
        omegas = min(possible, codes * len(self._omegas) / max(self._noted, 1))
        if not self._examples:
            return 0
        examples, weights = zip(*self._examples, strict=True)
        timed, end = [], thread_time() + TIMED_SECONDS
        for code in random.Random(0).choices(examples, weights, k=TIMED_CODES):
            # A code is timed only once, since caches would make it quicker the next time.
            if code not in self._times:
                self._times[code] = study_seconds(self.family, code)
            timed.append(self._times[code])
            if thread_time() > end:
                break
        per_omega, per_code = map(fmean, zip(*timed, strict=True))
        return omegas * per_omega + codes * per_code

    def _cover(self, stretch: Stretch, piece: Piece, clock: Clock) -> tuple[list[Piece], Fraction]:
        stop, latest, before = piece.start, None, self._listed
        with suppress(Overdue):
            for step in steps(stretch, piece, clock):
                [index_range] = stretch.within(step).values()
                for batch in space_of(self.family).batches(index_range, self.selection.wanted):
                    self._listed += len(batch.omegas)
                    latest = batch if batch.omegas else latest
                    if len(self._omegas) < MOST_OMEGAS:
                        self._omegas.update(batch.omegas)
                        self._noted = self._listed
                    if stop > piece.start:
                        clock.check()
                stop = step.stop
        if latest:
            places = (len(latest.omegas) * part // 16 for part in range(16))
            self._examples += ((latest.code(place), self._listed - before) for place in places)
        return [Piece(piece.start, stop)], stop
