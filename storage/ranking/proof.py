"""The reasoning that decides whether finished runs prove a code best. An unknown fact prevents a proof.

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
    """A proof that a code is the best among its rivals, by an exhaustive run.

    No rival has a greater distance, nor an equal distance with a lower multiplicity. The rivals have the
    code's n, number of generators and entanglement, and at most its number of states.

    Attributes:
        run: The id of that run.
        by: Which distance is meant. The multiplicity is the one that belongs to that distance.
        max_frame: If set, the proof covers only the rivals whose least frame is at most this.
        finite_depth: If true, it covers only the rivals that have a finite-depth encoder.
        among: The kind of the rivals: "gf4" for GF(4)-linear codes, "css", or "pauli" for all additive codes.

    >>> from eaqcc.storage import Catalog
    >>> with Catalog.atlas() as atlas:
    ...     proof = atlas.best(Filters(n=3, k=2, ebits=1, degree=1))[-1].proof
    >>> proof.by, proof.among, proof.max_frame
    ('distance', 'gf4', None)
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
    """The fields that the catalog lacks for some code of a shape. Such a code may prevent a proof.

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
        """Whether these unknown fields could hide a better rival of the kind `among`, by `rank`."""
        return (
            self.unproved or (self.uncounted and rank == "distance") or (self.unknown_css and among == "css")
        )


class Evidence(Protocol):
    """The source of the catalog's facts that a proof rests on.

    Each method answers for the codes that have the n, generators and entanglement of `shape`, with any number
    of states.
    """

    def claims(self, shape: Shape) -> Sequence[tuple[str, Claim]]:
        """The id and claim of each finished run that may cover codes with the rate pair of `shape`."""

    def top(self, run_id: str, shape: Shape) -> Sequence[KnownCode]:
        """The codes with the rate pair of `shape` that a best-only run has kept."""

    def leaders(self, shape: Shape, rank: Rank, *, css: bool) -> Sequence[KnownCode]:
        """The catalog's best code of each shape that has the n and rate pair of `shape`.

        Only codes within the query's frame and depth count, and only CSS codes if `css` is set.
        """

    def unknown_fields(self, shape: Shape) -> Sequence[UnknownFields]:
        """The fields that the catalog lacks for codes with the n and rate pair of `shape`."""


class EncoderScope(NamedTuple):
    """Which encoders a run considered or a query allows: a cap on the frame, and finite depth or any."""

    max_frame: int | None
    finite_depth: bool

    @classmethod
    def of(cls, limited: Claim | Filters | Proof) -> EncoderScope:
        """The scope of a run's claim, of a query's filters or of a proof."""
        return cls(limited.max_frame, limited.finite_depth)

    def __and__(self, other: EncoderScope) -> EncoderScope:
        """The scope of the codes that lie within both scopes."""
        cap = min(filter(None, (self.max_frame, other.max_frame)), default=None)
        return EncoderScope(cap, self.finite_depth or other.finite_depth)

    @property
    def breadth(self) -> float:
        """A number that orders scopes: a scope contains every scope of lower or equal breadth.

        Finite depth is the narrowest, since a code of finite depth has least frame n and so fits any cap.
        """
        return 0 if self.finite_depth else self.max_frame or math.inf

    def holds(self, frame: int, finite_depth: bool | None) -> bool:
        """Whether a code with this least frame and encoder depth is known to lie within the scope."""
        return frame <= (self.max_frame or math.inf) and (bool(finite_depth) or not self.finite_depth)


def kinds_of(record: Record) -> list[Kind]:
    """The kinds to which a code belongs as it is written. An equivalent code may belong to more."""
    belongs: dict[Kind, object] = {"gf4": record.k is not None, "css": record.css, "pauli": True}
    return [kind for kind in belongs if belongs[kind]]


class Prover:
    """Finds what the finished runs prove about one code in the answer to one query.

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
        """Whether a statement about the rivals of `kind` can answer the query.

        One about all additive codes always can. So can any other, if the query names that kind or names none.
        """
        names_a_kind = self.filters.k is not None or self.filters.css or self.filters.alphabet is not None
        return self.passes_only(kind) or not names_a_kind

    def passes_only(self, kind: Kind) -> bool:
        """Whether every code that can pass the query is of this kind."""
        linear = self.filters.alphabet == "gf4" or self.filters.k is not None
        return {"gf4": linear, "css": self.filters.css, "pauli": True}[kind]

    def covering_claims(self, rank: Rank) -> Iterator[tuple[str, Claim, list[Kind]]]:
        """The finished runs that compared the code with its rivals by `rank`.

        Each is given as its id, its claim, and the kinds of rival that it covered.
        """
        if not self.record.distance:
            return
        for run_id, claim in self.evidence.claims(self.shape):
            kinds = self._covered_kinds(claim, rank)
            if kinds and not any(each.bar_proof(rank, claim.among) for each in self._unknown_fields(claim)):
                yield run_id, claim, kinds

    def leaders(self, among: str, rank: Rank) -> list[KnownCode]:
        """The catalog's best rival of the kind `among` for each shape, within the query's frame and depth."""
        leaders = self.evidence.leaders(self.shape, rank, css=among == "css")
        return [other for other in leaders if self.may_rival(other.shape, among)]

    def may_rival(self, other: Shape, among: str) -> bool:
        """Whether codes of the shape `other` can be this code's rivals of the kind `among`.

        They must have no more states. Linear rivals must have a k, as a linear run stores each code with one.
        """
        return other.state_bits <= self.shape.state_bits and (among != "gf4" or other.k is not None)

    def has_rival_of_unknown_depth(self, claim: Claim) -> bool:
        """Whether the catalog has a possible rival whose encoder's depth is unknown."""
        return any(each.unknown_depth for each in self._unknown_fields(claim))

    def _unknown_fields(self, claim: Claim) -> list[UnknownFields]:
        found = self.evidence.unknown_fields(self.shape)
        return [each for each in found if self.may_rival(each.shape, claim.among)]

    def _proofs(self, rank: Rank) -> Iterator[Proof]:
        """Every proof that the code is best by `rank`: one for each run, scope and kind that gives one."""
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
        """The kinds of code among which the run with this claim ranked the code by `rank`.

        For each such kind, the run also ranked every rival within its scope that might beat the code.
        """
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
            # Either the run kept a rival, or the run's list is full and the rival is no better than the last
            # code in the list. The catalog's leaders are only a safeguard here: no claim outweighs a known
            # better rival.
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
        """The catalog's best rivals of a kind, one to a shape, that beat the code by `rank`."""
        if (among, rank) not in self._beaten_by:
            self._beaten_by[among, rank] = self._better(self.leaders(among, rank), rank)
        return self._beaten_by[among, rank]

    def _better(self, others: Sequence[KnownCode], rank: Rank) -> list[KnownCode]:
        """Those of `others` that beat the code by the distance `rank`, or else by its multiplicity."""
        score = self.standing.key_by(rank)[:2]
        return [other for other in others if other.standing.key_by(rank)[:2] < score]
