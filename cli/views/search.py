"""What `eaqcc search` prints: the forecast of a dry run, and the summary of a real one."""

from collections.abc import Sequence
from dataclasses import asdict
from decimal import Decimal

from ...search.family import Family
from ...search.jobs.durations import spoken
from ...search.jobs.length import length_warning
from ...search.jobs.options import RunOptions
from ...search.run.advice import advice
from ...search.run.forecast import Forecast, forecasts
from ...search.run.search import SearchEnd
from ...storage import Run
from ..arguments.options import catalog_flag
from ..output import note, plural, print_json, print_table
from .ending import STOPS, time_and_engine
from .entries import codes_kept, progress_text


def print_dry_run(families: Sequence[Family], options: RunOptions, db: str, *, as_json: bool) -> None:
    """Print each family's size and estimated time, and warn of any that is too large to search."""
    found, workers = forecasts(families), options.local_workers
    if as_json:
        for each in found:
            figures = {
                name: getattr(each, name)
                for name in ("candidates", "shard_count", "core_seconds", "core_seconds_range")
            }
            print_json({"label": each.family.label, "config": each.family.identity(), **figures})
    else:
        rows = [
            (
                each.family.label,
                _count(each.candidates),
                _count(each.shard_count),
                _time(each.core_seconds),
                _range(each),
            )
            for each in found
        ]
        print_table(("family", "candidates", "shards", "on one core", "likely range"), rows)
    # The rounds of an exploration are not shared out, but any other shard can be.
    busy = min(workers, sum(each.family.explore or workers for each in found))
    seconds = sum(each.core_seconds or 0 for each in found) / busy
    total = f"About {spoken(seconds)} on {plural(busy, 'worker')}, as measured here. " if seconds else ""
    note(f"{total}Nothing was written.")
    for each in found:
        label, remedy = each.family.label, advice(each.family, catalog_flag(db))
        too_long = length_warning(label, remedy, each.core_seconds or 0, workers, options.time_limit)
        if warning := each.refusal or too_long:
            note(f"warning: {warning}")


def print_outcome(outcome: SearchEnd, db: str, *, as_json: bool) -> None:
    """Print each run's progress after a search, and on stderr how it ended and what to do next."""
    if as_json:
        for run in outcome.runs:
            print_json(run.to_json() | {"failures": list(map(asdict, outcome.failures.get(run.id, ())))})
    elif outcome.runs:
        rows = [(run.label, _shards(run), codes_kept(run), _coverage(run)) for run in outcome.runs]
        print_table(("family", "shards", "codes kept", "coverage"), rows)
    if outcome.failure_message:
        note(f"error: {outcome.failure_message}")
    if outcome.stopped:
        note(f"{STOPS[outcome.stopped]}. Finished shards are kept: run the same command again to go on.")
        if outcome.stopped == "time limit":
            _advise_exploring(outcome, db)
    elif not outcome.failures:
        done = f"Searched {time_and_engine(outcome)}." if outcome.engine else "Already complete."
        note(f"{done} {_next_step(outcome.runs, db)}")


def _advise_exploring(outcome: SearchEnd, db: str) -> None:
    """Suggest exploring the unfinished family with the most shards left, of those that allow it."""
    if jobs := [job for job in outcome.jobs if job.advice.is_quick and not job.finished]:
        job = max(jobs, key=lambda job: job.shards_left)
        left = plural(job.shards_left, "shard")
        note(f"{job.label} has {left} to go. {advice(job.family, catalog_flag(db)).remedy}")


def _next_step(runs: Sequence[Run], db: str) -> str:
    """A sentence that tells the user what to run after a finished search."""
    if any(run.counted for run in runs):
        return f"See the counts with `eaqcc study{catalog_flag(db)}`."
    if not any(run.codes for run in runs):
        return "No code met the conditions: try a higher degree, other ebits or a lower min_distance."
    more = " A higher --explore goes on from here." * any(run.coverage == "explored" for run in runs)
    blocks = " --blocks" * all(run.job == "blocks" for run in runs)
    return f"See the codes with `eaqcc best{blocks}{catalog_flag(db)}`.{more}"


def _shards(run: Run) -> str:
    """The finished shards out of all, with the run's progress if other shards are partly done."""
    return f"{run.shards_done:,}/{run.shard_count:,}" + f" ({progress_text(run)})" * bool(run.partial_shards)


def _coverage(run: Run) -> str:
    return run.coverage if run.finished else "incomplete"


def _time(seconds: float | None) -> str | None:
    return None if seconds is None else spoken(seconds)


def _range(forecast: Forecast) -> str | None:
    return " to ".join(map(spoken, forecast.core_seconds_range)) if forecast.core_seconds_range else None


def _count(number: int | None) -> str | None:
    if number is None:
        return None
    return f"{number:,}" if number < 10**10 else f"{Decimal(number):.1e}"
