"""The rounds of a tailoring, each of which offers a few codes of low score."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from random import Random
from typing import Any

from ...core.analysis import analyze
from ...core.code import Code, read_frames
from ...core.link import Link
from ...storage import Filters
from ...storage.filters import conditions, passes
from ...storage.finding import Finding
from ..exploration.neighbourhoods import FeasibleSet
from ..rounds import RoundSearch
from ..walk.matrix_code import has_idle_qubit
from .climbing import climb
from .columns import Scored, rewritings, scored, with_best_columns
from .scoring import CLIFFORDS, CYCLIC, IDENTITY, Scorer, variant

# The work of a round's climb, in the units of an exploration.
ROUND_WORK = 6 * 10**8
# The codes that a round offers from its climb, and the variants of one code that are offered.
_CLIMBED, _VARIANTS = 4, 8
_EXCHANGE_X_AND_Z = CLIFFORDS[2]


@dataclass(frozen=True)
class Tailoring(RoundSearch):
    """The search for codes of low score on a `link`. A finding's score is −log of its code's.

    Round r offers the variants of code r of the `shortlist`. If there are `filters`, it also climbs among the
    codes that pass them, with the n and rate pair of one on the shortlist. The scores are those on the link
    `scored_on`, which is noisier if they would otherwise be too low to resolve.
    """

    link: Link
    scored_on: Link
    shortlist: tuple[str, ...]
    filters: Filters | None
    seed: int

    job = "tailor"

    @property
    def label(self) -> str:
        link = self.link
        levels = {"p": link.noise.p, "erasure": link.erasure, "ebit noise": link.ebit_noise}
        phrases = [f"{name} = {level:g}" for name, level in levels.items() if level]
        return f"tailoring for {', '.join([*phrases, link.noise.kind])}"

    @property
    def config(self) -> Mapping[str, Any]:
        filters = self.filters and {name: str(value) for name, value in conditions(self.filters).items()}
        link = vars(self.link) | {"noise": self.link.noise.p, "bias": list(self.link.noise.bias)}
        return {**link, "shortlist": list(self.shortlist), "filters": filters, "seed": self.seed}

    def warm_up(self) -> None:
        analyze(code := read_frames("111|1wW"))
        scored(code, Link(0.1))
        if self.filters:
            climb(
                _feasible_set(code, "additive", 2, finite_depth=False), [self.scored_on] * 3, [], 1, Random(0)
            )

    def headline(self, findings: Sequence[Finding]) -> str:
        return f"best so far is {findings[0].key[:8]}, with the score {math.exp(-findings[0].score):.2e}"

    def run_round(self, number: int) -> Iterator[Finding]:
        offered: list[Scored] = []
        if number < len(self.shortlist):
            offered += map(self._with_columns, self._passing(self._variants(self.shortlist[number])))
        if self.filters:
            offered += map(self._better_direction, islice(self._passing(self._climbed(number)), _CLIMBED))
        return self.findings(offered)

    def findings(self, offered: Iterable[Scored]) -> Iterator[Finding]:
        """The codes as findings. The first code on the shortlist is left out, as it takes part unchanged."""
        for score, code, gates in offered:
            if score < math.inf and str(code) != self.shortlist[0]:
                data = {"code": str(code), "bob_gates": [[g.name, g.qubits, g.powers] for g in gates]}
                yield Finding(code.id, round(-math.log(score), 5), data)

    @property
    def state_bits(self) -> float:
        """The base-2 logarithm of the most states that a decoder may have between frames."""
        return (
            self.filters.max_states.bit_length() - 1 if self.filters and self.filters.max_states else math.inf
        )

    @property
    def _must_be_linear(self) -> bool:
        return self.filters is not None and (self.filters.k is not None or self.filters.alphabet == "gf4")

    def _variants(self, text: str) -> list[Code]:
        """The best variants of a code with perfect ebits, the best first, among those of the wanted kind."""
        code, linear = read_frames(text), self._must_be_linear
        if self.filters and self.filters.css:
            return [code] if linear else [code, variant(code, [_EXCHANGE_X_AND_Z] * code.n)]
        choices = [CYCLIC if linear else CLIFFORDS] * code.n
        found = Scorer(code, [self.scored_on]).best_variants(choices, _VARIANTS // (2 if self.filters else 1))
        return [code if {*gates} == {IDENTITY} else variant(code, gates, linear=linear) for _, gates in found]

    def _climbed(self, number: int) -> list[Code]:
        """The codes that the climb of this round reaches, the best first."""
        assert self.filters
        codes, filters, rng = (
            list(map(read_frames, self.shortlist)),
            self.filters,
            Random(f"{self.seed} {number}"),
        )
        sizes = list(dict.fromkeys((code.n, code.rate, code.entanglement) for code in codes))
        turn, size = divmod(number, len(sizes))
        starts = [code for code in codes if (code.n, code.rate, code.entanglement) == sizes[size]]
        # Under depolarizing noise the best codes are often linear, and are easier to find among those.
        prefers_linear = starts[0].k is not None and self.scored_on.noise.depolarizing and turn % 2 == 1
        among = (
            "gf4"
            if self._must_be_linear
            else "css"
            if filters.css
            else "gf4"
            if prefers_linear
            else "additive"
        )
        degree = int(self.state_bits) // (2 if among == "gf4" else 1)
        # The climb is blind to the frame, but a code of finite depth needs no expansion, and always fits.
        finite_depth = filters.finite_depth or (filters.max_frame is not None and turn % 2 == 0)
        feasible = _feasible_set(
            starts[0], among, min(degree, filters.degree or degree), finite_depth=finite_depth
        )
        bob, half = divmod(int(2 * starts[0].entanglement * starts[0].n), 2)
        if not (self.scored_on.ebit_noise and bob) or half or among != "additive" or filters.finite_depth:
            starts = [
                code for code in starts if among == "additive" or (among == "gf4" and code.k is not None)
            ]
            return climb(feasible, [self.scored_on] * feasible.n, starts, ROUND_WORK, rng)
        # Bob's halves are quiet qubits of a code with no ebits. Without them it is Alice's code.
        joint = replace(feasible, n=bob + feasible.n, rank=0)
        found = climb(
            joint, [self.scored_on.on_bob] * bob + [self.scored_on] * feasible.n, [], ROUND_WORK, rng
        )
        alice = ([row[bob : joint.n] + row[joint.n + bob :] for row in code.rows] for code in found)
        return [Code.from_pauli_rows(rows) for rows in alice if any(map(any, rows))]

    def _passing(self, codes: Iterable[Code]) -> Iterator[Code]:
        """Those of the codes that pass the filters, and that have information qubits and no idle qubit."""
        for code in dict.fromkeys(codes):
            if not self.filters or (
                code.rate and not has_idle_qubit(code) and passes(self.filters, analyze(code))
            ):
                yield code

    def _with_columns(self, code: Code) -> Scored:
        return with_best_columns(code, self.scored_on, self.state_bits)

    def _better_direction(self, code: Code) -> Scored:
        """The code or its reverse in time, whichever can be given the better columns for Bob."""
        has_columns = self.scored_on.ebit_noise and code.entanglement and code.k is None and not code.css
        ways = islice(rewritings(code, self.scored_on), 2 if has_columns else 1)
        return min(map(self._with_columns, ways), key=lambda each: each.score)


def _feasible_set(like: Code, among: str, degree: int, *, finite_depth: bool) -> FeasibleSet:
    """The matrices of one kind that have the n and the rate pair of the code `like`."""
    bits = 2 if among == "gf4" else 1
    return FeasibleSet(
        among=among,
        n=like.n,
        rows=len(like.rows) // bits,
        rank=int(2 * like.entanglement * like.n) // bits,
        degree=degree,
        finite_depth=finite_depth,
        harmless_from=1,
    )
