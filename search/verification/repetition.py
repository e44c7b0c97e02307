"""Checking a proof by repeating its run in another catalog, which takes nothing from the stored one."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...core.analysis import analyze
from ...core.code import read_frames
from ...core.errors import InputError, JobError
from ...core.record import Record
from ...storage import Catalog, Filters, Run
from ...storage.catalog import for_writing
from ..family import Family, claim_of
from ..run.search import search


@dataclass(frozen=True)
class ProofCheck:
    """Whether a code's status was borne out by a repeat of the run behind it. `verify_proof` makes one.

    Attributes:
        status: The status that the catalog gives the code.
        run: The id of the run that was repeated, or None if the status rests on no run.
        differences: A sentence for each way in which the repeat differed. The status stands if there is none.

    >>> with Catalog.atlas() as atlas:
    ...     verify_proof(atlas.get("625f1bd0"), atlas, "repeat.db").status
    'proved (linear)'
    """

    status: str
    run: str | None
    differences: tuple[str, ...] = ()


def verify_proof(
    record: Record,
    catalog: Catalog,
    scratch: Catalog | str | os.PathLike[str],
    filters: Filters | None = None,
    **options: Any,
) -> ProofCheck:
    """Repeat the run behind a code's status, as `eaqcc verify --proof` does, and compare the results.

    The repeat uses the search's own code, and nothing of the stored run but its config. `verify` is the
    independent check of the code's numbers. A repeat that does not finish raises JobError.

    Args:
        record: The code.
        catalog: The catalog whose word is to be checked.
        scratch: Another catalog, or its path or URL, to hold the repeat. It must be new, or hold only your
            own repeats, which are then resumed.
        filters: The conditions on the code's rivals, as in `Catalog.best`.
        options: The keyword arguments of `search`, such as `workers` or `time_limit`.

    >>> with Catalog.atlas() as atlas:
    ...     verify_proof(atlas.get("625f1bd0"), atlas, "repeat.db").differences
    ()
    """
    check_is_apart(catalog, scratch)
    row = catalog.status(record, filters or Filters())
    if not row.proving_run:
        return ProofCheck(row.status, None)
    run = catalog.run(row.proving_run)
    with for_writing(scratch) as fresh:
        [repeat] = search(family_of(run), fresh, **options)
        if not repeat.finished:
            raise JobError(f"the repeat of run {run.id} is unfinished; call again to resume it")
        return ProofCheck(row.status, run.id, tuple(_differences(record, run, catalog, repeat, fresh)))


def check_is_apart(catalog: Catalog, scratch: Catalog | str | os.PathLike[str]) -> None:
    """Raise InputError if a repeat would go into the very catalog that it is to check."""
    name = scratch.name if isinstance(scratch, Catalog) else scratch
    if os.path.realpath(name) == os.path.realpath(catalog.name):
        raise InputError(f"{catalog.name} cannot hold the repeat that checks it; name a new catalog for that")


def family_of(run: Run) -> Family:
    """The family that a run's config describes. Raises InputError if this release cannot search it."""
    try:
        # A config names the ranking only if it is by distance.
        return Family(**{"rank": "free_distance", **run.config})
    except (TypeError, InputError) as error:
        raise InputError(
            f"run {run.id} cannot be repeated: {error}. Use the release that made it, {run.version}."
        ) from None


def _differences(record: Record, run: Run, catalog: Catalog, repeat: Run, fresh: Catalog) -> Iterator[str]:
    """A sentence for each way in which a repeat of a run fails to bear out a code's status.

    A status follows from the run's claim, the codes that the run holds, and the code's own numbers. So it
    stands if all three are found again.

    Args:
        record: The code.
        run: The run behind its status.
        catalog: The catalog that holds both.
        repeat: The finished repeat of that run.
        fresh: The catalog that holds the repeat.
    """
    if run.claim != claim_of(family_of(run)):
        yield "the run claims to cover other codes than its config searches"
    # Another layout may keep another matrix for a class, so then only the numbers are compared.
    same_ids = run.shard_layout == repeat.shard_layout
    stored, found = (
        {_facts(each, with_id=same_ids): each for each in held.run_records(each_run.id)}
        for held, each_run in ((catalog, run), (fresh, repeat))
    )
    for ours, theirs, words in (
        (found, stored, "finds {}, which the run lacks"),
        (stored, found, "does not keep {}"),
    ):
        if odd := [ours[facts] for facts in ours.keys() - theirs.keys()]:
            best = min(odd, key=lambda each: each.standing.key_by(run.ranks[0]))
            yield (
                "the repeat "
                + words.format(_described(best))
                + f" (and {len(odd) - 1:,} more)" * (len(odd) > 1)
            )
    if _facts(record, with_id=True) not in found:
        again = analyze(read_frames(record.code))
        if _facts(again, with_id=True) != _facts(record, with_id=True):
            yield f"the catalog has {_described(record)}, but a new analysis gives {_described(again)}"


def _facts(record: Record, *, with_id: bool) -> tuple[object, ...]:
    """All that a proof uses of a code."""
    numbers = record.standing.key_by("distance")[:3], record.standing.key_by("free_distance")[:3]
    shape = record.n, record.k, record.state_bits, record.rate, record.entanglement
    return with_id and record.id, numbers, shape, record.finite_depth, record.css


def _described(record: Record) -> str:
    """A code's id with the numbers that rank it."""
    return (
        f"{record.id} (distance {record.distance} with multiplicity {record.logical_multiplicity}, "
        f"free distance {record.free_distance} with {record.multiplicity})"
    )
