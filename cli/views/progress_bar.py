"""The progress bar of `eaqcc search` and `eaqcc simulate`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from ...search.jobs.durations import spoken
from ...search.progress import Progress
from ..output import console


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    """A context that shows a progress bar, and gives the function that redraws it.

    Where stderr is not a terminal there is no bar, and the context gives None.
    """
    if not sys.stderr.isatty():
        yield None
        return
    preparing = Spinner("dots", Text("Preparing"))
    with Live(preparing, console=console(stderr=True), transient=True, redirect_stdout=False) as live:
        yield lambda progress: live.update(_draw(progress))


def _draw(progress: Progress) -> RenderableType:
    done = progress.shards_done + progress.partial_shards
    figures = f"{done:,.{2 if progress.partial_shards else 0}f}/{progress.shard_count:,} shards"
    if not progress.workers:
        figures += ", waiting for workers"
    elif progress.seconds_left is not None:
        figures += f", {progress.shards_per_second:,.2f}/s, {spoken(progress.seconds_left)} left"
    bar = Table.grid(padding=(0, 1))
    bar.add_row(ProgressBar(progress.shard_count, done, width=22), figures)
    return Group(Text(_status(progress)), bar)


def _status(progress: Progress) -> str:
    """The line above the bar: the job's label, and the distance of any best code so far."""
    best, start = progress.best, f"{progress.label}: best so far has"
    if best and progress.rank == "distance" and best.distance:
        count = f", logical multiplicity {best.logical_multiplicity}" if best.logical_multiplicity else ""
        return f"{start} distance {best.distance}{count}"
    if best and best.free_distance:
        return f"{start} free distance {best.free_distance}, multiplicity {best.multiplicity}"
    return progress.label
