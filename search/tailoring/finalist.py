"""What a tailoring returns for each of its best codes, and how a catalog keeps Bob's gates for one."""

from dataclasses import dataclass
from typing import Any, Literal

from ...core.circuits import Gate
from ...core.decoding.error_rate import ErrorRate
from ...core.record import Record
from ...storage import Catalog
from ...storage.finding import Finding

# The job of the run in which a tailoring keeps the codes that it measures, as they are finally written.
FINALISTS = "finalists"


@dataclass(frozen=True, kw_only=True)
class Finalist:
    """One of the best codes that `tailor` found for a link. Nothing about its place is proved.

    Attributes:
        record: The code, with its distances and frames.
        rate: Its failure rate on the link, from shots that had no part in choosing it. It is None if the work
            was stopped before those, or if the code cannot be simulated.
        score: The figure that the search lowered, for each information qubit. It is no bound and no estimate
            of the rate. It is None for a code whose trellis is too large to score.
        by_distance: Whether this is the code that `best` would give or, among variants, the code as given.
        ordered_by: "race" if failures in a simulation chose the order of the finalists, and else "score".
        bob_gates: The gates that give Bob the columns with which the code was measured. Pass them to
            `build_circuit`, whose result `simulate` takes as a code.

    >>> from eaqcc.core import Link, Noise
    >>> from eaqcc.search import tailor
    >>> first, *others = tailor("111|1wW", "eaqcc.db", link=Link(Noise(0.05, bias=100)), engine="inline")
    >>> first.by_distance, first.record.distance, first.rate.per_frame < others[-1].rate.per_frame
    (False, 3, True)
    """

    record: Record
    rate: ErrorRate | None
    score: float | None
    by_distance: bool
    ordered_by: Literal["race", "score"]
    bob_gates: tuple[Gate, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """The finalist as `eaqcc tailor --json` prints it: its record, its rate's fields and its own."""
        measured = self.rate.to_json() if self.rate else dict.fromkeys(("per_frame", "per_qubit", "interval"))
        own = {"score": self.score, "by_distance": self.by_distance, "ordered_by": self.ordered_by}
        gates = [gate.to_json() for gate in self.bob_gates]
        return measured | self.record.to_json() | own | {"bob_gates": gates}


def gates_of(finding: Finding) -> tuple[Gate, ...]:
    """The gates on Bob's halves that a finding of a tailoring holds."""
    return tuple(
        Gate(name, tuple(qubits), tuple(powers)) for name, qubits, powers in finding.data["bob_gates"]
    )


def kept_gates(catalog: Catalog, code_id: str) -> tuple[Gate, ...]:
    """The gates on Bob's halves that a tailoring in the catalog chose for a code, or none."""
    runs = (run for run in catalog.runs() if run.job == FINALISTS and run.config["ebit_noise"])
    found = (finding for run in runs for finding in catalog.findings(run.id) if finding.key == code_id)
    return next(map(gates_of, found), ())
