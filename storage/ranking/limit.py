"""The greatest distance that a code's rivals can have, by an upper bound or by an exhaustive search."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...core.claim import Kind
from ...core.distance_bound import distance_bound
from .proof import EncoderScope, Proof, Prover, kinds_of


@dataclass(frozen=True)
class Limit:
    """An upper limit on the distance of a code's rivals. It says nothing of their multiplicity.

    The rivals have the code's n, number of generators and entanglement, and at most its number of states.

    Attributes:
        distance: The limit.
        among: The kind of the rivals: "gf4" for GF(4)-linear codes, "css", or "pauli" for all additive codes.
        run: The id of the exhaustive run that proves the limit, or None if the upper bound does.
        max_frame: If set, the limit covers only the rivals whose least frame is at most this.
        finite_depth: If true, it covers only the rivals that have a finite-depth encoder.

    >>> from eaqcc.storage import Catalog, Filters
    >>> with Catalog.atlas() as atlas:
    ...     atlas.best(Filters(n=3, k=2, ebits=1, degree=1))[-1].limit
    Limit(distance=3, among='gf4', run=None, max_frame=None, finite_depth=False)
    """

    distance: int
    among: Kind
    run: str | None = None
    max_frame: int | None = None
    finite_depth: bool = False


def limit_to_show(prover: Prover, proof: Proof | None, reached: int) -> Limit | None:
    """The limit to show beside a best code. It covers every frame and depth that the query allows.

    The limit always takes in the kind of rivals that the row's status names. It is None only at rate 0.

    Args:
        prover: The code and the query.
        proof: The proof that the row shows, if there is one.
        reached: What the distance that ranks the code is proved to reach.
    """
    if not prover.record.rate:
        return None
    if proof and prover.is_answered_by(proof):
        if proof.by == "distance":
            searched = Limit(reached, proof.among, proof.run, proof.max_frame, proof.finite_depth)
            return min(_bound(prover, proof.among), searched, key=_order)
        return _least(prover, proof.among)
    limits = {kind: _least(prover, kind) for kind in kinds_of(prover.record) if prover.is_about(kind)}
    for kind in ("pauli", *limits):
        if limits[kind].distance == reached:
            return limits[kind]
    if proof:
        return limits.get(proof.among, limits["pauli"])
    return limits.get("gf4") or limits["css" if prover.filters.css else "pauli"]


def _least(prover: Prover, kind: Kind) -> Limit:
    """The lowest limit on the rivals of a kind, from the upper bound or from an exhaustive run."""
    return min([_bound(prover, kind), *_searched(prover, kind)], key=_order)


def _order(limit: Limit) -> tuple[object, ...]:
    """A sort key for limits: the lower first, then the one that covers more encoders.

    If those tie, the upper bound comes before any run.
    """
    return limit.distance, -EncoderScope(limit.max_frame, limit.finite_depth).breadth, limit.run or ""


def _bound(prover: Prover, kind: Kind) -> Limit:
    """The limit that the upper bound on the distance gives for the rivals of a kind."""
    shape = prover.shape
    return Limit(distance_bound(kind, shape.n, shape.generators, shape.state_bits, shape.ebits), kind)


def _searched(prover: Prover, kind: Kind) -> Iterator[Limit]:
    """A limit from each finished run that ranked by distance all the allowed rivals of a kind.

    The allowed rivals are those whose frame and depth pass the query's filters.
    """
    for run_id, claim, kinds in prover.covering_claims("distance"):
        # A census keeps every code, so its best rivals are the catalog's leaders. Those pass the query's
        # filters, so the limit has the query's scope.
        scope = prover.scope if claim.top is None else EncoderScope.of(claim)
        if (
            kind not in kinds
            or EncoderScope.of(claim).breadth < prover.scope.breadth
            or (scope.finite_depth and prover.has_rival_of_unknown_depth(claim))
        ):
            continue
        distances = [other.standing.distance for other in prover.leaders(claim.among, "distance")]
        if claim.top is not None:
            # Either the run kept a rival, or the run's list is full and the rival's distance is at most that
            # of the last code in the list.
            top = prover.evidence.top(run_id, prover.shape)
            if not top:
                continue
            distances += (
                other.standing.distance for other in top if prover.may_rival(other.shape, claim.among)
            )
            distances += sorted((other.standing.distance for other in top), reverse=True)[claim.top - 1 :]
        yield Limit(max([prover.standing.distance, *distances]), kind, run_id, *scope)
