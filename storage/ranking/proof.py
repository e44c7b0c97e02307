"""What the claims of finished runs prove about a code. Where in doubt, they prove nothing.

A code's rivals share its n, number of generators and entanglement, and have at most its state bits. A proof
covers the rivals of one kind: GF(4)-linear ("gf4"), "css", or additive ("pauli"), which takes in the other
two. This module is only the reasoning. `evidence.py` reads from the catalog the facts that it needs.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ...core.claim import Claim, Kind
from ...core.record import Rank, Record, Standing
from ..filters import Filters
from ..shape import Shape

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


class UnknownFields(NamedTuple):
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

    def bar_proof(self, rank: Rank, among: str) -> bool:
        """Whether such a code could be a better rival, by this ranking and of this kind, and go unseen."""
        return (
            self.unproved or (self.uncounted and rank == "distance") or (self.unknown_css and among == "css")
        )


class Evidence(Protocol):
    """The facts about the codes that have a shape's n, generators and entanglement, and any state bits."""

    def claims(self, shape: Shape) -> Sequence[tuple[str, Claim]]:
        """The id and claim of each finished run that may have met such codes."""

    def top(self, run_id: str, shape: Shape) -> Sequence[KnownCode]:
        """The codes that a best-only run holds."""

    def leaders(self, shape: Shape, rank: Rank, *, css: bool) -> Sequence[KnownCode]:
        """The catalog's best code, or best CSS code, of each shape, within the query's frame and depth."""

    def unknown_fields(self, shape: Shape) -> Sequence[UnknownFields]:
        """The shapes that have a code with an unknown field."""


class EncoderScope(NamedTuple):
    """The conditions on the encoders of the rivals that a run considered, or that a query allows."""

    max_frame: int | None
    finite_depth: bool

    @classmethod
    def of(cls, limited: Claim | Filters | Proof) -> EncoderScope:
        return cls(limited.max_frame, limited.finite_depth)

    def __and__(self, other: EncoderScope) -> EncoderScope:
        cap = min(filter(None, (self.max_frame, other.max_frame)), default=None)
        return EncoderScope(cap, self.finite_depth or other.finite_depth)

    @property
    def breadth(self) -> float:
        """Greater for a scope that takes in another. Any frame cap takes in every code of finite depth."""
        return 0 if self.finite_depth else self.max_frame or math.inf

    def holds(self, frame: int, finite_depth: bool | None) -> bool:
        return frame <= (self.max_frame or math.inf) and (bool(finite_depth) or not self.finite_depth)


def kinds_of(record: Record) -> list[Kind]:
    """The kinds to which a code belongs as it is written. An equivalent code may belong to more."""
    belongs: dict[Kind, object] = {"gf4": record.k is not None, "css": record.css, "pauli": True}
    return [kind for kind in belongs if belongs[kind]]


class Prover:
    """One code in the answer to one query, held against each claim in turn.

    Args:
        record: The code.
        filters: The query's filters.
        rank: The query's ranking.
        evidence: What the catalog holds.
    """

    def __init__(self, record: Record, filters: Filters, rank: Rank, evidence: Evidence) -> None:
        self.record, self.filters, self.rank, self.evidence = record, filters, rank, evidence
        self.shape, self.standing, self.scope = Shape.of(record), record.standing, EncoderScope.of(filters)
        self._beaten_by: dict[tuple[str, Rank], list[KnownCode]] = {}

    def strongest_proof(self) -> Proof | None:
        """The proof to show for the code, if there is any.

        A proof that answers the query comes first, then one among the broader kind, then one that covers more
        encoders. If none answers a query by distance, a proof about the free distance may stand in.
        """
        proofs = list(self._proofs(self.rank))
        answers = list(filter(self.is_answered_by, proofs))
        if not answers and self.rank == "distance":
            # A code that is known to lose by distance must not be called proved in a table by distance.
            by_free = self._proofs("free_distance")
            proofs += (proof for proof in by_free if not self._better_leaders(proof.among, "distance"))

        def order(proof: Proof) -> tuple[object, ...]:
            breadth = EncoderScope.of(proof).breadth
            return proof.among != "pauli", -breadth, proof.by != self.rank, proof.among != "gf4", proof.run

        return min(answers or proofs, key=order, default=None)

    def is_answered_by(self, proof: Proof) -> bool:
        """Whether a proof has the query's ranking, and covers the encoders and any kind that it asks for."""
        covers_encoders = EncoderScope.of(proof).breadth >= self.scope.breadth
        return proof.by == self.rank and covers_encoders and self.is_about(proof.among)

    def is_about(self, kind: Kind) -> bool:
        """Whether a statement about one kind can answer the query. Any can, if the query names no kind."""
        linear = self.filters.alphabet == "gf4" or self.filters.k is not None
        names_a_kind = linear or self.filters.css or self.filters.alphabet is not None
        return {"gf4": linear, "css": self.filters.css, "pauli": True}[kind] or not names_a_kind

    def covering_claims(self, rank: Rank) -> Iterator[tuple[str, Claim, list[Kind]]]:
        """The id and claim of each run that ranked the code, with the kinds whose rivals it ranked too."""
        if not self.record.distance:
            return
        for run_id, claim in self.evidence.claims(self.shape):
            kinds = self._covered_kinds(claim, rank)
            if kinds and not any(each.bar_proof(rank, claim.among) for each in self._unknown_fields(claim)):
                yield run_id, claim, kinds

    def leaders(self, among: str, rank: Rank) -> list[KnownCode]:
        """The catalog's best rival of a kind for each shape, within the query's scope."""
        leaders = self.evidence.leaders(self.shape, rank, css=among == "css")
        return [other for other in leaders if self.may_rival(other.shape, among)]

    def may_rival(self, other: Shape, among: str) -> bool:
        """Whether a shape can hold the code's rivals of a kind. A linear run writes each code with its k."""
        return other.state_bits <= self.shape.state_bits and (among != "gf4" or other.k is not None)

    def has_rival_of_unknown_depth(self, claim: Claim) -> bool:
        return any(each.unknown_depth for each in self._unknown_fields(claim))

    def _unknown_fields(self, claim: Claim) -> list[UnknownFields]:
        found = self.evidence.unknown_fields(self.shape)
        return [each for each in found if self.may_rival(each.shape, claim.among)]

    def _proofs(self, rank: Rank) -> Iterator[Proof]:
        for run_id, claim, kinds in self.covering_claims(rank):
            for scope in self._unbeaten_scopes(run_id, claim, rank):
                if not scope.finite_depth:
                    yield from (Proof(run_id, rank, scope.max_frame, False, kind) for kind in kinds)
                elif not self.has_rival_of_unknown_depth(claim):
                    # Codes of finite depth have least frame n, so a cap on the frame leaves none of them out.
                    # With no ebits or no memory every code has finite depth, so that leaves none out either.
                    limited = bool(self.shape.ebits and self.shape.state_bits)
                    yield from (Proof(run_id, rank, None, limited, kind) for kind in kinds)

    def _covered_kinds(self, claim: Claim, rank: Rank) -> list[Kind]:
        """The kinds in which the run ranked the code and, within its scope, each rival that may beat it."""
        record, shape = self.record, self.shape
        # With no ancillas no product of generators goes undetected, so the two rankings are one.
        is_ranked = rank in claim.ranks if shape.ancillas else bool(claim.ranks)
        if not (
            is_ranked
            and shape.state_bits <= claim.state_bits
            and (claim.ebits is None or claim.ebits == shape.ebits)
            and claim.min_free_distance <= (record.free_distance or 0)
            and EncoderScope.of(claim).holds(record.least.frame, record.finite_depth)
        ):
            return []
        # A floor on the free distance leaves out degenerate codes, whose distance may be high.
        floor = claim.min_free_distance if shape.ancillas and rank == "distance" else 0
        return [
            kind
            for kind in kinds_of(record)
            if claim.among in (kind, "pauli") and floor <= _LEAST_FREE_DISTANCE[kind]
        ]

    def _unbeaten_scopes(self, run_id: str, claim: Claim, rank: Rank) -> Iterator[EncoderScope]:
        """The scopes within which no rival that the run considered beats the code.

        A better code is never dismissed for being of another kind. It stands for its whole class, which may
        have a linear or CSS member even though the code is not written as one.
        """
        scopes = {EncoderScope.of(claim) & self.scope}
        rivals = self._better_leaders(claim.among, rank)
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
            rivals = rivals + [other for other in better if other.shape.state_bits <= self.shape.state_bits]
            scopes.add(EncoderScope.of(claim))
        for scope in scopes:
            if not any(scope.holds(other.standing.frame, other.finite_depth) for other in rivals):
                yield scope

    def _better_leaders(self, among: str, rank: Rank) -> list[KnownCode]:
        if (among, rank) not in self._beaten_by:
            self._beaten_by[among, rank] = self._better(self.leaders(among, rank), rank)
        return self._beaten_by[among, rank]

    def _better(self, others: Sequence[KnownCode], rank: Rank) -> list[KnownCode]:
        score = self.standing.key_by(rank)[:2]
        return [other for other in others if other.standing.key_by(rank)[:2] < score]
