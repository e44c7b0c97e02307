"""The options of the commands that run shards on workers, and the exit status of those commands."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from ...search.jobs.ending import Ending

_EXIT_CODES = {"interrupted": 130, "terminated": 143}

Engine = Annotated[
    Literal["auto", "ray", "inline"],
    typer.Option(metavar="NAME", help="ray, inline, or auto: inline for a short job."),
]
Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Workers at most; every allotted core by default.")
]
Address = Annotated[str | None, typer.Option(metavar="HOST:PORT", help="Join this Ray cluster; or auto.")]
TimeLimit = Annotated[
    str | None, typer.Option(metavar="TIME", help="Stop cleanly after 90s, 30m, 2h or 11:50:00.")
]


def read_time_limit(text: str | None) -> float | None:
    """The seconds of `--time-limit`, or None if it was not given."""
    from ...search.jobs.durations import read_duration

    return None if text is None else read_duration(text)


def leave(ending: Ending, at_time_limit: int = 0) -> None:
    """Exit with the fitting status if the work was stopped or has failed, and otherwise return."""
    if not ending.stopped and not ending.failure_message:
        return
    status = _EXIT_CODES.get(ending.stopped or "", 1 if ending.failure_message else at_time_limit)
    leave_if_busy(status)
    raise typer.Exit(status)


def leave_if_busy(status: int) -> None:
    """Exit at once if a kernel or the compiler was abandoned: tearing Python down under one can crash."""
    from ...search.jobs.engines.inline import is_background_busy

    if is_background_busy():
        sys.stdout.flush()
        os._exit(status)
