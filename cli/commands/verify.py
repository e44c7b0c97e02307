"""`eaqcc verify`: rechecking a catalog's records by independent arithmetic."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import asdict
from itertools import chain, islice
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..arguments.filters import Query, note_no_blocks, note_nothing_found, query_command
from ..arguments.options import Blocks, Json
from ..arguments.run_options import Address, Engine, TimeLimit, Workers, read_time_limit
from ..output import console, note, print_json

if TYPE_CHECKING:
    from ...core.record import Record
    from ...search.verification.verdict import Verdict
    from ...storage import BestBlock, Catalog, Filters

Ids = Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="Only these codes; all by default.")]
Proof = Annotated[bool, typer.Option("--proof", help="Also repeat the run behind each given code's status.")]
RepeatDb = Annotated[
    str | None,
    typer.Option("--repeat-db", metavar="FILE", help="Keep the repeat here, so that it can resume."),
]
Limit = Annotated[int | None, typer.Option("--limit", min=1, metavar="N", help="Only the first N codes.")]
Effort = Annotated[
    int, typer.Option("--effort", min=1, metavar="N", help="Spend up to N times as much on each large code.")
]


@query_command
def command(
    query: Query,
    ids: Ids = None,
    limit: Limit = None,
    effort: Effort = 1,
    blocks: Blocks = False,
    proof: Proof = False,
    repeat_db: RepeatDb = None,
    engine: Engine = "auto",
    workers: Workers = None,
    address: Address = None,
    time_limit: TimeLimit = None,
    json: Json = False,
) -> None:
    """Recompute catalog rows by an independent route.

    It names each field that differs, and then exits with 1.

    It also names each field that was too large to recheck in full.

    With no filter it takes the block codes too, and with --blocks only those.

    Only --proof checks that a code called proved is the best.

    Example: eaqcc verify --atlas --n 3 --degree 4
    """
    from ...core.errors import InputError, JobError
    from ...search.verification.verdict import verify

    if (proof and not ids) or (repeat_db and not proof):
        raise InputError(
            "a repeat needs --proof and a code's id from `eaqcc best`, as in `eaqcc verify 3fa9 --proof`"
        )
    if ids and blocks:
        raise InputError("--blocks takes no ids; choose block codes by --n, --k and --ebits")
    codes = wrong = partial = 0
    with query.open() as catalog:
        given = list(dict.fromkeys(map(catalog.get, ids or ())))[:limit]
        rows = {record.id: catalog.status(record, query.filters) for record in given}
        checks = {}
        if proof:
            from ...search.jobs.options import RunOptions
            from .verify_proofs import check_proofs, print_check

            options = RunOptions(
                engine=engine, workers=workers, address=address, time_limit=read_time_limit(time_limit)
            )
            checks = check_proofs(list(rows.values()), catalog, query.filters, repeat_db, options)
        for record in given or _with_progress(catalog, query.filters, limit, blocks=blocks):
            verdict = verify(record, effort=effort)
            check = checks.get(verdict.id)
            differs = bool(verdict.mismatches or (check and check.differences))
            codes += 1
            wrong += differs
            partial += bool(verdict.unchecked and not differs)
            if json:
                print_json(asdict(verdict) | ({"proof": asdict(check)} if check else {}))
            else:
                _print_findings(verdict)
                if check:
                    print_check(rows[verdict.id], check)
        if not codes:
            (note_no_blocks if blocks else note_nothing_found)(catalog, query)
        elif not json:
            print(
                f"Codes: {codes:,}. Agree in full: {codes - wrong - partial:,}. "
                f"Agree as far as rechecked: {partial:,}. Differ: {wrong:,}."
            )
        if not ids and any(run.counted for run in catalog.runs()):
            note("A census of counts stores no codes, so its counts were not rechecked.")
        if wrong:
            raise JobError(
                f"the recheck differs from {catalog.name} on {wrong:,} of {codes:,} codes; do not rely on "
                "those rows, and search again into a new catalog"
            )


def _with_progress(
    catalog: Catalog, filters: Filters, limit: int | None, *, blocks: bool
) -> Iterator[Record | BestBlock]:
    """Stream the codes that pass `filters`, with a progress bar if stderr is a terminal."""
    from rich.progress import Progress

    from ...storage.filters import conditions

    rows = catalog.best_blocks(filters) if blocks or not conditions(filters) else []
    codes = chain[Any](() if blocks else catalog.records(filters, limit=limit), rows)
    total = min(len(rows) + (0 if blocks else catalog.count(filters)), limit or sys.maxsize)
    with Progress(
        console=console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
        redirect_stdout=sys.stdout.isatty(),
    ) as progress:
        yield from progress.track(islice(codes, limit), total, description="Rechecking")


def _print_findings(verdict: Verdict) -> None:
    if not verdict.mismatches and not verdict.unchecked:
        return
    print(f"{verdict.id}  {verdict.code}")
    for mismatch in verdict.mismatches:
        print(f"  WRONG {mismatch.field}: stored {mismatch.stored}, found {mismatch.found}")
    for skipped in verdict.unchecked:
        print(f"  unchecked {skipped.field}: {skipped.reason}")
