"""The stream's margin, from a trial that measures how long error events last on the link.

A margin is too short if one event can span it without a bad frame. Such an event may count as two failures,
one for each end, and events that are nearly as long as a block cannot happen in it at all.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.decoding.kernels import LANES
from ...core.decoding.stream import MAX_MARGIN, longest_block
from .viterbi_experiments import StreamExperiment

# A margin passes if at most this share of the trial's counted shots lie a whole margin deep in one event.
_MOST_LINGERING = 1e-4
# With fewer counted shots than this, a trial shows nothing.
_FEWEST_COUNTED = 200
# A trial's blocks have at least this many frames, unless they would then have too many branches.
_TRIAL_FRAMES, _TRIAL_BRANCHES = 1024, 2**23
# Blocks with so few branches fit into this memory, which a trial may take whatever the user's limit.
_TRIAL_MEGABYTES = 64


class Trial(NamedTuple):
    """A trial's `shots`, those `counted`, and those of them `lingering` a margin deep in one event."""

    lingering: int
    counted: int
    shots: int

    @property
    def is_telling(self) -> bool:
        return self.counted >= _FEWEST_COUNTED

    @property
    def passes(self) -> bool:
        return self.is_telling and self.lingering <= _MOST_LINGERING * self.counted


def settled_stream(stream: Callable[[int], StreamExperiment], least: int) -> StreamExperiment:
    """The stream with a margin that passes its trial, found by doubling from `least`.

    If none passes within the limits, it is the stream with the last margin that could be tried, and that
    stream is not `settled`.

    Args:
        stream: Makes the experiment with a given margin.
        least: The shortest margin that is trusted.
    """
    chosen = replace(experiment := stream(least), settled=False)
    while (found := trial(experiment, least)).is_telling:
        has_passed_before, chosen = chosen.settled, replace(experiment, settled=found.passes)
        margin = 2 * experiment.margin
        # Long events have a long tail, which a trial may miss. While most shots count, more is cheap.
        wants_spare = experiment.margin > least and not has_passed_before and 2 * found.counted > found.shots
        if found.passes and not wants_spare:
            break
        if margin > MAX_MARGIN or 3 * margin > longest_block(experiment.code, 3 * margin):
            break
        experiment = stream(margin)
    return chosen


def trial(stream: StreamExperiment, least: int) -> Trial:
    """The outcome of a trial of whether the stream's margin outlasts its error events.

    The trial draws its own errors, the same for every seed, so that all seeds of a point get one margin.
    Failures may be too rare for it to meet, so it also plants bursts, each of which starts an event.
    """
    if not stream.margin:
        return Trial(0, _FEWEST_COUNTED, _FEWEST_COUNTED)
    frame_branches = replace(stream).branches() / stream.frames
    frames = min(max(stream.frames, _TRIAL_FRAMES), int(_TRIAL_BRANCHES / frame_branches))
    probe = replace(
        stream,
        series=replace(stream.series, seed=0, settings=(*stream.series.settings, ("trial", 1))),
        frames=max(frames, min(stream.frames, 5 * stream.margin)),
        max_megabytes=max(stream.max_megabytes, _TRIAL_MEGABYTES),
    )
    errors = probe.draw(range(LANES))
    # A burst is about as long as one generator, and four margins from the next.
    into_period = (np.arange(probe.frames) - 2 * probe.margin) % max(64, 4 * probe.margin)
    in_burst = np.repeat(into_period < max(1, least // 7), probe.code.n)
    letters = np.random.PCG64DXSM(0).random_raw((LANES, int(in_burst.sum())))
    errors[:, in_burst] ^= (letters >> 62).astype(np.uint8)
    left = probe.left_over(errors & np.uint8(3), probe.decode(probe.measure(errors)))
    return Trial(*probe.decoder.lingering(left), LANES * probe.shots)
