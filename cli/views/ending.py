"""The words in which a search and a simulation say how they ended."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..output import note, plural

if TYPE_CHECKING:
    from ...search.jobs.ending import Ending

STOPS = {"interrupted": "Interrupted", "terminated": "Terminated", "time limit": "Time limit reached"}


def time_and_engine(ending: Ending) -> str:
    """A phrase for how long the work took and where it ran, such as "in 3 s, on 2 Ray workers"."""
    from ...search.jobs.durations import spoken

    how = "inline" if ending.engine == "inline" else f"on {plural(ending.workers, 'Ray worker')}"
    return f"in {spoken(ending.seconds)}, {how}"


def note_search_end(ending: Ending, verb: str) -> None:
    """Say on stderr how a search in rounds ended. `verb` says what it did, such as "Tailored"."""
    if ending.failure_message:
        note(f"error: {ending.failure_message}")
    elif ending.stopped:
        note(f"{STOPS[ending.stopped]}. The work so far is kept: run the same command again to go on.")
    else:
        done = f"{verb} {time_and_engine(ending)}." if ending.engine else "Already complete."
        note(f"{done} A higher --explore goes on from here.")
