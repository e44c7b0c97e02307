"""The stream's margin, from a trial that measures how long error events last on the link.

A margin is too short if one event can span it without a bad frame. Such an event may count as two failures,
one for each end, and events that are nearly as long as a block cannot happen in it at all.
"""

from collections.abc import Callable
from dataclasses import replace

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


def settled_stream(stream: Callable[[int], StreamExperiment], least: int) -> StreamExperiment:
    """The stream with the first margin that passes its trial, doubling from `least`.

    If none passes within the limits, it is the stream with the last margin that could be tried, and that
    stream is not `settled`.

    Args:
        stream: Makes the experiment with a given margin.
        least: The shortest margin that is trusted.
    """
    tried = experiment = stream(least)
    while (passes := trial(experiment, least)) is not None:
        tried, margin = experiment, 2 * experiment.margin
        if passes or margin > MAX_MARGIN or 3 * margin > longest_block(experiment.code, 3 * margin):
            break
        experiment = stream(margin)
    return replace(tried, settled=bool(passes))


def trial(stream: StreamExperiment, least: int) -> bool | None:
    """Whether the stream's margin outlasts its error events, or None if too few shots count to tell.

    The trial draws its own errors, the same for every seed, so that all seeds of a point get one margin.
    Failures may be too rare for it to meet, so it also plants bursts, each of which starts an event.
    """
    if not stream.margin:
        return True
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
    lingering, counted = probe.decoder.lingering(probe.left_over(errors, probe.decode(probe.measure(errors))))
    return None if counted < _FEWEST_COUNTED else lingering <= _MOST_LINGERING * counted
