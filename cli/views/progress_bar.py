"""The progress bar of `eaqcc search`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from ...search.config.durations import spoken
from ...search.runner.progress import Progress
from ..output import console


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    """A function that redraws the bar, or None where stderr is not a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    preparing = Spinner("dots", Text("Preparing (the first search compiles its kernels)"))
    with Live(preparing, console=console(stderr=True), transient=True, redirect_stdout=False) as live:
        yield lambda progress: live.update(_draw(progress))


def _draw(progress: Progress) -> RenderableType:
    figures = f"{progress.shards_done:,}/{progress.shard_count:,} shards"
    if not progress.workers:
        figures += ", waiting for workers"
    elif progress.seconds_left is not None:
        figures += f", {progress.shards_per_second:,.2f}/s, {spoken(progress.seconds_left)} left"
    bar = Table.grid(padding=(0, 1))
    bar.add_row(ProgressBar(progress.shard_count, progress.shards_done, width=22), figures)
    status = progress.family.label
    if (best := progress.best) and best.free_distance:
        status += f": best so far has free distance {best.free_distance}, multiplicity {best.multiplicity}"
    return Group(Text(status), bar)
