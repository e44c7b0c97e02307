"""`eaqcc verify --proof`: repeating the runs behind some codes' statuses."""

import tempfile
from collections.abc import Sequence

from ...search.jobs.durations import spoken
from ...search.jobs.ending import Ending
from ...search.jobs.options import RunOptions
from ...search.run.forecast import forecasts
from ...search.run.search import drive
from ...search.verification.repetition import ProofCheck, check_is_apart, family_of, verify_proof
from ...storage import BestCode, Catalog, Filters
from ...storage.catalog import for_writing
from ..arguments.run_options import leave
from ..output import note, plural, wrapped
from ..views.ending import STOPS
from ..views.progress_bar import progress_bar
from ..views.proof import proved_text

# The seconds of timing for the forecast that comes before the repeats.
FORECAST_SECONDS = 4.0


def check_proofs(
    rows: Sequence[BestCode], catalog: Catalog, filters: Filters, repeat_db: str | None, options: RunOptions
) -> dict[str, ProofCheck]:
    """The check of each row's status, by the code's id. If the repeats are cut short, the command ends."""
    with tempfile.TemporaryDirectory() as folder:
        check_is_apart(catalog, location := repeat_db or f"{folder}/repeat.db")
        with for_writing(location) as scratch:
            check_is_apart(catalog, scratch)  # A URL has its final form only once it is opened.
            end = _repeat({row.proving_run for row in rows}, catalog, scratch, options)
            if not end or not (end.stopped or end.failure_message):
                return {row.record.id: verify_proof(row.record, catalog, scratch, filters) for row in rows}
    note(f"error: {end.failure_message}" if end.failure_message else f"{STOPS[end.stopped or '']}.")
    remedy = "Run the same command to resume." if repeat_db else "With --repeat-db FILE, a repeat can resume."
    note(f"No proof was checked. {remedy}")
    leave(end, at_time_limit=1)
    return {}


def print_check(row: BestCode, check: ProofCheck) -> None:
    """Print a code's status, and whether the repeat of its run bears the status out."""
    print(f"{row.record.id}  {check.status}")
    for difference in check.differences:
        print(f"  WRONG proof: {difference}")
    if not check.differences:
        outcome = f"A repeat of run {check.run} confirms this." if check.run else "There is no run to repeat."
        print(wrapped(f"{proved_text(row)} {outcome}"))


def _repeat(ids: set[str | None], catalog: Catalog, scratch: Catalog, options: RunOptions) -> Ending | None:
    """Say how long the runs of these ids will take, and repeat them. Returns None if there are none."""
    if not (families := [family_of(catalog.run(run_id)) for run_id in sorted(filter(None, ids))]):
        return None
    found = forecasts(families, FORECAST_SECONDS)
    times = [(each.core_seconds or 0, *(each.core_seconds_range or (0, 0))) for each in found]
    likely, low, high = (spoken(sum(column)) for column in zip(*times, strict=True))
    note(f"Repeating {plural(len(families), 'run')} will take one core about {likely} ({low} to {high}).")
    if scratch.runs():
        note(f"What {scratch.name} already holds is trusted, and is not searched again.")
    with progress_bar() as report:
        return drive(families, scratch, options, report)
