"""The climb among pairs of seeds, by the noise up to which their EXIT curves leave a tunnel open."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

import numpy as np

from ...core.distance.distances import distances
from ...core.link import Link
from ...core.seeds.seed import Seed
from ...core.turbo.exit_curves import ExitSample
from ...core.turbo.kernels.forward_backward import Floats
from ...core.turbo.trellis import SeedTrellis
from .shapes import SeedSize, moved, random_seed

# The prior equivocations at which an inner and an outer seed are measured.
INNER_LEVELS = np.array([1, 0.85, 0.68, 0.5, 0.33, 0.18, 0.07, 0.02])
OUTER_LEVELS = np.linspace(0.04, 0.94, 16)
# An inner seed is measured at these shares of the hashing limit, and its curve is interpolated between them.
SHARES = 0.7, 0.9
OUTER, INNER = 0, 1
# The qubits between the seeds in the two samples.
SHORT, LONG = 1500, 12_000
# Work is counted in branches. Judging a seed, and trying one for recursion, cost so much beside those.
_WORK_TO_JUDGE, _WORK_TO_TRY = 7e5, 6e4
# An outer seed loses this share of the hashing limit for each step by which its distance falls short.
_SHORTFALL = 0.3


class Judged(NamedTuple):
    """A seed with its EXIT curve, and for an outer seed the steps by which its distance falls short."""

    seed: Seed
    curve: Floats
    shortfall: int = 0


class Judge:
    """Measures seeds, and pairs their curves. `work` counts what that has cost.

    A climb on one short sample would mostly learn that sample's errors. So the short one only sifts, and a
    seed is kept for its curve on a long one.

    Args:
        links: The link at each of SHARES.
        information: The length of the message, which sets how wide a tunnel must be.
        distance: The distance that an outer seed should have.
        rng: The source of all random choices.
    """

    def __init__(self, links: Sequence[Link], information: int, distance: int, rng: Random) -> None:
        self.rng, self.work, self._information, self._distance = rng, 0.0, information, distance
        lanes, seed = [link for link in links for _ in INNER_LEVELS], int(rng.random() * 2**53)
        self._samples = {
            qubits: (
                ExitSample(OUTER_LEVELS, [], qubits, seed),
                ExitSample(np.tile(INNER_LEVELS, 2), lanes, qubits, seed),
            )
            for qubits in (SHORT, LONG)
        }

    def admits(self, seed: Seed, side: int) -> bool:
        """Whether a seed is not catastrophic and, if it is an inner one with ebits, recursive."""
        self.work += _WORK_TO_TRY
        return (side == OUTER or not seed.ebits or seed.recursive) and not seed.catastrophic

    def judged(self, seed: Seed, side: int, qubits: int) -> Judged:
        """The seed with its curve on the sample of so many qubits."""
        trellis = SeedTrellis(seed, with_information=side == INNER)
        self.work += _WORK_TO_JUDGE + qubits * trellis.branches / (seed.frame, seed.information)[side]
        distance = self._distance if side == INNER else distances(seed.to_code()).distance or 0
        return Judged(seed, self._samples[qubits][side].curve(trellis), max(0, self._distance - distance))

    def share(self, outer: Judged, inner: Judged) -> float:
        """The share of the hashing limit up to which the tunnel is open, less any loss for the distance.

        At each level the two decoders together must lower the equivocation by more than chance can raise it.
        """
        between = self._information * outer.seed.frame / outer.seed.information
        wanted = np.maximum(0.99 * INNER_LEVELS - 1.5 * np.sqrt(INNER_LEVELS / between), INNER_LEVELS / 5)
        needed = np.interp(np.log(wanted), np.log(np.maximum.accumulate(outer.curve)), OUTER_LEVELS)
        low, high = inner.curve.reshape(2, -1)
        reached = (needed - low) / np.maximum(high - low, 0.02 * low)
        return float(SHARES[0] + (SHARES[1] - SHARES[0]) * reached.min() - _SHORTFALL * outer.shortfall)


@dataclass
class Climb:
    """A climb among the pairs of an outer and an inner shape: the seeds it has kept, and its best pair."""

    shapes: tuple[SeedSize, SeedSize]
    judge: Judge
    kept: tuple[list[Judged], list[Judged]] = field(default_factory=lambda: ([], []))
    best: tuple[Judged, Judged] | None = None
    share: float = -np.inf

    def run(self, work: float, fresh: float) -> None:
        """Go on for so much work. A share `fresh` of the seeds is random, and the rest are near the best."""
        judge, rng, end = self.judge, self.judge.rng, self.judge.work + work
        while judge.work < end:
            side = int(rng.random() < 0.5) if self.best else int(bool(self.kept[OUTER]))
            near = self.best[side].seed if self.best and rng.random() >= fresh else None
            while judge.work < end:
                seed = moved(near, rng) if near else random_seed(self.shapes[side], rng)
                if seed != near and judge.admits(seed, side):
                    self._try(seed, side)
                    break

    def _try(self, seed: Seed, side: int) -> None:
        """Keep a seed if the short sample shows promise, and pair it with those of the other side."""
        if self.best and self._best_with(self.judge.judged(seed, side, SHORT), side)[0] < self.share:
            return
        self.kept[side].append(found := self.judge.judged(seed, side, LONG))
        if self.kept[1 - side] and (paired := self._best_with(found, side))[0] > self.share:
            self.share, self.best = paired

    def _best_with(self, found: Judged, side: int) -> tuple[float, tuple[Judged, Judged]]:
        pairs = ((other, found) if side == INNER else (found, other) for other in self.kept[1 - side])
        return max(((self.judge.share(*pair), pair) for pair in pairs), key=lambda each: each[0])
