"""The finished pieces of the shards that are partly done. A shard that is wholly done has a mark instead."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from sqlalchemy import Connection, bindparam, select

from ...core.census_counts import CensusCounts
from ...core.errors import InputError
from ...core.pieces import Piece, joined
from ..run import Run
from . import run_shards, shard_counts
from .schema import shard_pieces

# Some pieces of each of some shards, by the shard's number.
Pieces = Mapping[int, Sequence[Piece]]

_OF_RUN = shard_pieces.c.run_id == bindparam("run")
_PIECES = select(*shard_pieces.c["shard", "start", "stop", "counts"]).where(_OF_RUN)
_SHARDS = select(shard_pieces.c.shard).where(_OF_RUN).distinct()
_DELETE = shard_pieces.delete().where(_OF_RUN, shard_pieces.c.shard == bindparam("number"))


def stored_pieces(connection: Connection, run_id: str, shards: Sequence[int] | None = None) -> Pieces:
    """The finished pieces of a run's partly done shards, or only of these `shards`."""
    query = _PIECES if shards is None else _PIECES.where(shard_pieces.c.shard.in_(shards))
    found = defaultdict(list)
    for shard, start, stop, text in connection.execute(query, {"run": run_id}):
        counts = CensusCounts.from_json(json.loads(text)) if text else None
        found[shard].append(Piece(Fraction(start), Fraction(stop), counts))
    return {shard: joined(found[shard]) for shard in sorted(found)}


def add(connection: Connection, run: Run, offered: Pieces, marks: run_shards.Marks) -> tuple[int, int]:
    """Store finished pieces, and the `marks` of whole shards. A shard whose pieces are all in gets its mark.

    Returns the number of shards that are newly finished, and the codes that the pieces add to the counts.
    A shard's counts join the run's only when the shard is finished.
    """
    for piece in chain(*offered.values()):
        if not 0 <= piece.start < piece.stop <= 1 or (piece.counts and not piece.is_dyadic):
            raise InputError(f"run {run.id} can have no such piece from {piece.start} to {piece.stop}")
    begun = connection.scalars(_SHARDS, {"run": run.id}).all()
    touched = [shard for shard in begun if shard in offered or run_shards.is_marked(marks, shard)]
    before = stored_pieces(connection, run.id, touched) if touched else {}
    after = {shard: joined([*before.get(shard, ()), *pieces]) for shard, pieces in offered.items()}
    whole = {shard: pieces[0] for shard, pieces in after.items() if pieces and pieces[0].width == 1}
    shards = sum(
        run_shards.count(run_shards.mark(connection, run.id, each))
        for each in (marks, run_shards.marks_of(whole))
        if each
    )
    rest = after.keys() - whole
    finished = run_shards.marks_near(connection, run.id, run_shards.marks_of(rest)) if rest else {}
    partial = {shard: after[shard] for shard in rest if not run_shards.is_marked(finished, shard)}
    if touched:
        connection.execute(_DELETE, [{"run": run.id, "number": shard} for shard in touched])
    if rows := [_row(run.id, shard, piece) for shard, pieces in partial.items() for piece in pieces]:
        connection.execute(shard_pieces.insert(), rows)
    counts = {shard_counts.ShardRange(shard, 1): each.counts for shard, each in whole.items() if each.counts}
    return shards, shard_counts.add(connection, run, counts)


def _row(run_id: str, shard: int, piece: Piece) -> dict[str, Any]:
    """The row that stores a piece. Its ends are exact, and its `width` serves only to show progress."""
    counts = piece.counts and json.dumps(piece.counts.to_json())
    ends = {"start": str(piece.start), "stop": str(piece.stop), "width": float(piece.width)}
    return {"run_id": run_id, "shard": shard, **ends, "counts": counts}
