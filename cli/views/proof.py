"""What is proved of one code, in sentences."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ...storage import BestCode


def proved_text(row: BestCode) -> str:
    """A sentence that says what a code's status means, and names the rivals that it covers."""
    from ...storage.ranking.proof import KIND_NAMES, Proof

    basis, record = row.status_basis, row.record
    if basis is None:
        return "This catalog does not prove the code best among its rivals."
    rivals = (
        f"{KIND_NAMES[basis.among]} code with n = {record.n}, rate {record.rate}, "
        f"entanglement {record.entanglement} and at most 2^{record.state_bits} states"
    )
    if basis.finite_depth:
        rivals += " that has a finite-depth encoder"
    elif basis.max_frame:
        rivals += f" whose least frame is at most {basis.max_frame}"
    if isinstance(basis, Proof):
        distance = basis.by.replace("_", " ")
        return f"No {rivals} has a greater {distance}, or an equal one with a lower multiplicity."
    source = "" if basis.run else " The upper bound on the distance shows that, with no search."
    return f"No {rivals} has a greater distance.{source}"
