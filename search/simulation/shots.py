"""A worker's part: draw a range of a series' shots, decode them, and count the failures."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...core.decoding.kernels import LANES
from .experiment import Experiment


@dataclass(frozen=True)
class Count:
    """The failures and discards among `shots` shots, and the wrong qubits if the experiment counts those.

    If a limit may cut them short, `failing` has a row for each failure: the shots up to and including it,
    and the discards and wrong qubits among those.
    """

    shots: int
    errors: int
    discards: int
    wrong_qubits: int = 0
    failing: NDArray[np.intp] | None = None

    def up_to(self, errors: int | None) -> Count:
        """The count that there would be if the shots had stopped on reaching so many errors."""
        if errors is None or self.failing is None or self.errors < errors:
            return self
        shots, discards, wrong = self.failing[errors - 1].tolist()
        return Count(shots, errors, discards, wrong, self.failing[:errors])


@dataclass(frozen=True)
class ShotsTask:
    """These `shots` of the experiment `subject`, or as many of them as it takes to reach `max_errors`."""

    subject: Experiment
    index: int
    shots: range
    max_errors: int | None

    def warm_up(self) -> None:
        replace(self.subject).warm_up()

    def run(self) -> Count:
        # The copy takes its tables with it, so a worker holds those of one point at a time.
        experiment = replace(self.subject)
        per_block = experiment.shots
        batch = max(1, experiment.letters_per_batch // experiment.qubits // LANES) * LANES
        shots, errors, discards, wrong, failing = 0, 0, 0, 0, []
        while (left := self.shots[shots:]) and (self.max_errors is None or errors < self.max_errors):
            first, skipped = divmod(left.start, per_block)
            blocks = range(first, -(-left.stop // per_block))[:batch]
            failed, discarded = experiment.outcomes(blocks)[:, skipped:][:, : len(left)]
            failures, dropped = np.flatnonzero(failed), np.flatnonzero(discarded)
            sizes = failed[failures] * int(failed.dtype != np.bool_)
            if self.max_errors is not None:
                before = discards + np.searchsorted(dropped, failures)
                failing.append(np.c_[shots + failures + 1, before, wrong + sizes.cumsum()])
            wrong += int(sizes.sum())
            shots, errors, discards = shots + len(failed), errors + len(failures), discards + len(dropped)
        return Count(shots, errors, discards, wrong, np.concatenate(failing) if failing else None).up_to(
            self.max_errors
        )
