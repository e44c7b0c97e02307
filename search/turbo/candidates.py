"""The rounds of a search for turbo codes, each of which offers the pairs of seeds that its climbs reach."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from ...core.code import code_id
from ...core.errors import InputError
from ...core.link import Link
from ...core.noise import Noise
from ...core.seeds.seed import Seed
from ...core.turbo.code import TurboCode, pair_text
from ...storage.finding import Finding
from ..rounds import RoundSearch
from ..simulation.shots import ShotsTask
from .experiment import TurboExperiment
from .ladder import LOWER, aimed, spread
from .shapes import MAX_FRAME, SeedSize, random_seed, shapes_for

# A round's stages: how many climbs go on, the work for each in branches, and their share of random seeds.
STAGES = (8, 3e7, 1.0), (3, 7e7, 0.3), (1, 2.5e8, 0.1)
# The outer distance that each round in turn asks for. A higher one lowers the floor, and the threshold too.
_DISTANCES = 3, 4, 3, 4, 3, 5
# A round simulates messages no longer than this, and each step has at most so many words and failures.
_LONGEST, _STEPS = 2400, ((96, 20), (384, 10))


@dataclass(frozen=True)
class SeedPairSearch(RoundSearch):
    """The search for pairs of seeds. A finding's score is a rough measure of the noise that its pair stands.

    `link` gives the bias and the erasures, and `memory` is the most memory qubits of a seed.
    """

    rate: Fraction
    entanglement: Fraction
    information: int
    link: Link
    memory: int
    iterations: int
    seed: int

    job = "turbo"
    round_seconds = 5.0

    def check(self) -> None:
        """Raise InputError unless some pair can reach the rate pair, and can work on the link."""
        if not self._shapes:
            raise InputError(
                f"no two seeds with frames of up to {MAX_FRAME} qubits reach the rate {self.rate} with "
                f"at most {self.entanglement} ebits for each qubit; give a lower rate, or more entanglement"
            )
        if not self.link.hashing_limit(self.rate, self.entanglement):
            raise InputError(
                "the hashing limit on this link is 0 or does not exist, so there is no p to search for; "
                "give fewer erasures, or another bias"
            )
        largest = max(self._shapes, key=lambda pair: (pair[1].memory, pair[1].frame / pair[1].information))
        TurboExperiment.of(
            self.code(*(random_seed(each, Random(0)) for each in largest)),
            self.link,
            self.iterations,
            self.seed,
        )

    @property
    def label(self) -> str:
        return f"turbo codes at ({self.rate}, {self.entanglement}) for {self.information:,} qubits"

    @property
    def config(self) -> Mapping[str, Any]:
        plain = {"rate": str(self.rate), "entanglement": str(self.entanglement), "link": None}
        link = {"bias": list(self.link.noise.bias), "erasure": self.link.erasure}
        return {name: value for name, value in (vars(self) | plain | link).items() if value is not None}

    def code(self, outer: Seed, inner: Seed) -> TurboCode:
        return TurboCode(outer, inner, self.information, self.seed)

    def at(self, p: float) -> Link:
        return Link(Noise(p, self.link.noise.bias), erasure=self.link.erasure)

    def warm_up(self) -> None:
        from .pairing import OUTER, SHORT, Judge

        seed = random_seed(SeedSize(1, 1, 1, 0), Random(0))
        Judge([self.link] * 2, 1, 1, Random(0)).judged(seed, OUTER, SHORT)
        TurboExperiment.of(TurboCode(seed, seed, 1), self.link, 1, 0).warm_up()

    def headline(self, findings: Sequence[Finding]) -> str:
        return f"best so far stands about p = {findings[0].score:.3f}"

    def run_round(self, number: int) -> Iterator[Finding]:
        from .pairing import SHARES, Climb, Judge

        rng, limit = (
            Random(f"{self.seed} {number}"),
            self.link.hashing_limit(self.rate, self.entanglement) or 0,
        )
        judge = Judge(
            [self.at(share * limit) for share in SHARES],
            self.information,
            _DISTANCES[number % len(_DISTANCES)],
            rng,
        )
        chosen = rng.choices(list(self._shapes), list(self._shapes.values()), k=STAGES[0][0])
        climbs = [Climb(shapes, judge) for shapes in chosen]
        for count, work, fresh in STAGES:
            for climb in climbs[:count]:
                climb.run(work, fresh)
            climbs.sort(key=lambda climb: -climb.share)
        if best := climbs[0].best:
            outer, inner = (each.seed for each in best)
            threshold = max(0.2, judge.share(best[0]._replace(shortfall=0), best[1])) * limit
            text = pair_text(outer, inner)
            yield Finding(code_id(text), round(self._noise_stood(outer, inner, threshold), 5), {"pair": text})

    @property
    def _shapes(self) -> dict[tuple[SeedSize, SeedSize], float]:
        return shapes_for(self.rate, self.entanglement, self.memory)

    def _noise_stood(self, outer: Seed, inner: Seed, threshold: float) -> float:
        """About the noise that a pair stands, by a few words that are not kept. An error floor lowers it."""
        code = TurboCode(outer, inner, min(self.information, _LONGEST), self.seed)

        def count(p: float, shots: int, errors: int) -> tuple[int, int]:
            experiment = TurboExperiment.of(code, self.at(p), self.iterations, self.seed, (("round", 1),))
            found = ShotsTask(experiment, 0, range(shots), errors).run()
            return found.errors, found.shots

        p = max(threshold - spread(threshold, code.n) / 2, threshold / 2)
        for limits in _STEPS:
            stood = aimed(p, code.n, *count(p, *limits))
            p = stood + 0.7 * spread(stood, code.n)
        return stood * LOWER ** max(0, count(LOWER * stood, _STEPS[-1][0], 4)[0] - 1)
