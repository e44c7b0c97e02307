"""What the claims of finished runs prove about a code. Where in doubt, they prove nothing.

A code's rivals share its n, number of generators and entanglement, and have at most its state bits. A proof
covers the rivals of one kind: GF(4)-linear ("gf4"), "css", or additive ("pauli"), which takes in the other
two. This module is only the reasoning. `evidence.py` reads from the catalog the facts that it needs.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from ..core.claim import Claim
from ..core.record import Rank, Record, Standing
from .filters import Filters
from .tables.rows import Shape

Kind = Literal["gf4", "css", "pauli"]

KIND_NAMES: dict[Kind, str] = {"gf4": "linear", "css": "CSS", "pauli": "additive"}

# No family has a code with an idle qubit. In a linear code, every error on one qubit then has a syndrome.
_LEAST_FREE_DISTANCE: dict[Kind, int] = {"gf4": 2, "css": 1, "pauli": 1}


@dataclass(frozen=True)
class Proof:
    """A run shows that no rival has a greater distance, nor an equal one with less multiplicity.

    Attributes:
        run: The id of that run.
        by: Which distance is meant. The multiplicity is the one that belongs to that distance.
        max_frame: If set, the proof covers only the rivals whose least frame is at most this.
        finite_depth: If true, it covers only the rivals that have a finite-depth encoder.
        among: The kind of the rivals: "gf4" for GF(4)-linear codes, "css", or "pauli" for all additive codes.
    """

    run: str
    by: Rank
    max_frame: int | None
    finite_depth: bool = False
    among: Kind = "gf4"


class KnownCode(NamedTuple):
    """What a proof needs to know of a code in the catalog."""

    shape: Shape
    standing: Standing
    finite_depth: bool | None


class Doubt(NamedTuple):
    """What is unknown of some code of a shape.

    Attributes:
        shape: The shape.
        unproved: A distance has only bounds, or the multiplicity is missing.
        uncounted: The logical multiplicity is missing.
        unknown_depth: It is not known whether the code has a finite-depth encoder.
        unknown_css: It is not known whether the code is CSS.
    """

    shape: Shape
    unproved: bool
    uncounted: bool
    unknown_depth: bool
    unknown_css: bool

    def bars(self, rank: Rank, among: str) -> bool:
        """Whether such a code could be a better rival, by this ranking and of this kind, and go unseen."""
        return (
            self.unproved or (self.uncounted and rank == "distance") or (self.unknown_css and among == "css")
        )


class Evidence(Protocol):
    """The facts about the codes that have a shape's n, generators and entanglement, and any state bits."""

    def claims(self, shape: Shape) -> Sequence[tuple[str, Claim]]:
        """The id and claim of each finished run with this n and number of generators."""

    def top(self, run_id: str, shape: Shape) -> Sequence[KnownCode]:
        """The codes that a best-only run holds."""

    def leaders(self, shape: Shape, rank: Rank, *, css: bool) -> Sequence[KnownCode]:
        """The catalog's best code, or best CSS code, of each shape, within the query's frame and depth."""

    def doubts(self, shape: Shape) -> Sequence[Doubt]:
        """The shapes that have a code with an unknown field."""


class _Scope(NamedTuple):
    """The limits on the encoders of the rivals that a run considered, or that a query allows."""

    max_frame: int | None
    finite_depth: bool

    @classmethod
    def of(cls, limited: Claim | Filters) -> _Scope:
        return cls(limited.max_frame, limited.finite_depth)

    def __and__(self, other: _Scope) -> _Scope:
        cap = min(filter(None, (self.max_frame, other.max_frame)), default=None)
        return _Scope(cap, self.finite_depth or other.finite_depth)

    def holds(self, frame: int, finite_depth: bool | None) -> bool:
        return frame <= (self.max_frame or math.inf) and (bool(finite_depth) or not self.finite_depth)


def strongest(record: Record, rank: Rank, asked: Filters, evidence: Evidence) -> tuple[Proof | None, bool]:
    """The proof to show for a code, if there is any, and whether that proof answers the query.

    A proof that answers the query comes first, then one among the broader kind, then one with fewer limits.
    If none answers a query by distance, a proof about the free distance may stand in.

    Args:
        record: The code.
        rank: The ranking that the query asked for.
        asked: The query's filters.
        evidence: What the catalog holds.
    """
    case = _Case(record, _Scope.of(asked), evidence)
    proofs = list(case.proofs(rank))
    answers = [proof for proof in proofs if _answers(proof, asked)]
    if not answers and rank == "distance":
        # A code that is known to lose by distance must not be called proved in a table by distance.
        proofs += (p for p in case.proofs("free_distance") if not case.better_leaders(p.among, "distance"))

    def order(proof: Proof) -> tuple[object, ...]:
        return proof.among != "pauli", -_breadth(proof), proof.by != rank, proof.among != "gf4", proof.run

    return min(answers or proofs, key=order, default=None), bool(answers)


def kinds_of(record: Record) -> list[Kind]:
    """The kinds to which a code belongs as it is written. An equivalent code may belong to more.

    Args:
        record: The code.
    """
    belongs: dict[Kind, object] = {"gf4": record.k is not None, "css": record.css, "pauli": True}
    return [kind for kind in belongs if belongs[kind]]


class _Case:
    """One code, held against each claim in turn."""

    def __init__(self, record: Record, asked: _Scope, evidence: Evidence) -> None:
        self.record, self.asked, self.evidence = record, asked, evidence
        self.shape, self.standing = Shape.of(record), record.standing

    def proofs(self, rank: Rank) -> Iterator[Proof]:
        """Every proof by this ranking."""
        if not self.record.distance:
            return
        for run_id, claim in self.evidence.claims(self.shape):
            kinds = [kind for kind in kinds_of(self.record) if self._is_covered(claim, kind, rank)]
            if not kinds:
                continue
            doubts = [d for d in self.evidence.doubts(self.shape) if self._may_rival(d.shape, claim.among)]
            if any(doubt.bars(rank, claim.among) for doubt in doubts):
                continue
            for scope in self._unbeaten_scopes(run_id, claim, rank):
                if not scope.finite_depth:
                    yield from (Proof(run_id, rank, scope.max_frame, False, kind) for kind in kinds)
                elif not any(doubt.unknown_depth for doubt in doubts):
                    # Codes of finite depth have least frame n, so a cap on the frame leaves none of them out.
                    # With no ebits or no memory every code has finite depth, so that is no limit either.
                    limited = bool(self.shape.ebits and self.shape.state_bits)
                    yield from (Proof(run_id, rank, None, limited, kind) for kind in kinds)

    def better_leaders(self, among: str, rank: Rank) -> list[KnownCode]:
        """The catalog's best rivals of a kind, within the query's scope, that beat the code."""
        leaders = self._better(self.evidence.leaders(self.shape, rank, css=among == "css"), rank)
        return [other for other in leaders if self._may_rival(other.shape, among)]

    def _is_covered(self, claim: Claim, kind: Kind, rank: Rank) -> bool:
        """Whether the run ranked the code and, within its scope, each rival of a kind that could beat it."""
        record, shape = self.record, self.shape
        if not (
            claim.among in (kind, "pauli")
            and shape.state_bits <= claim.state_bits
            and claim.ebits in (None, shape.ebits)
            and claim.min_free_distance <= (record.free_distance or 0)
            and _Scope.of(claim).holds(record.least.frame, record.finite_depth)
        ):
            return False
        if 2 * shape.ebits == claim.generators:
            # With Ω of full rank no product of generators goes undetected, so the two rankings are one.
            return bool(claim.ranks)
        # A floor on the free distance leaves out degenerate codes, whose distance may be high.
        return rank in claim.ranks and (
            rank == "free_distance" or claim.min_free_distance <= _LEAST_FREE_DISTANCE[kind]
        )

    def _unbeaten_scopes(self, run_id: str, claim: Claim, rank: Rank) -> Iterator[_Scope]:
        """The scopes within which no rival that the run considered beats the code.

        A better code is never dismissed for being of another kind. It stands for its whole class, which may
        have a linear or CSS member even though the code is not written as one.
        """
        scopes = {_Scope.of(claim) & self.asked}
        rivals = self.better_leaders(claim.among, rank)
        if claim.top is None:
            # A census has put every rival into the catalog. A better leader ends the matter even if it lies
            # outside the census's scope, because the second best of its shape may lie inside.
            if rivals:
                return
        else:
            # A rival is either in the run's top, or no better than the last code of a full top. The leaders
            # are only a safeguard here: no claim outweighs a known better rival.
            top = self.evidence.top(run_id, self.shape)
            better = self._better(top, rank)
            if not top or len(better) >= claim.top:
                return
            rivals += (other for other in better if other.shape.state_bits <= self.shape.state_bits)
            scopes.add(_Scope.of(claim))
        for scope in scopes:
            if not any(scope.holds(other.standing.frame, other.finite_depth) for other in rivals):
                yield scope

    def _better(self, others: Sequence[KnownCode], rank: Rank) -> list[KnownCode]:
        score = self.standing.key_by(rank)[:2]
        return [other for other in others if other.standing.key_by(rank)[:2] < score]

    def _may_rival(self, other: Shape, among: str) -> bool:
        """Whether a shape can hold the code's rivals of a kind. A linear run writes each code with its k."""
        return other.state_bits <= self.shape.state_bits and (among != "gf4" or other.k is not None)


def _answers(proof: Proof, asked: Filters) -> bool:
    """Whether a proof covers every frame and depth that a query allows, and any kind that it names."""
    linear = asked.alphabet == "gf4" or asked.k is not None
    named = {"gf4": linear, "css": asked.css, "pauli": True}
    names_a_kind = linear or asked.css or asked.alphabet is not None
    needed = 0 if asked.finite_depth else asked.max_frame or math.inf
    return _breadth(proof) >= needed and (named[proof.among] or not names_a_kind)


def _breadth(proof: Proof) -> float:
    """Orders proofs by the encoders that they cover. Any frame cap takes in every code of finite depth."""
    return 0 if proof.finite_depth else proof.max_frame or math.inf
