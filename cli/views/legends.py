"""The sentences that say what a table's columns, limits and statuses mean."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .entries import rank_text

if TYPE_CHECKING:
    from ...core.record import Rank
    from ...storage import BestCode

COLUMNS_LEGEND = (
    "States is the number of a decoder's states, and measures all kinds of code alike. The degree is over "
    "GF(4) where there is a k, and otherwise over GF(2). Ent. is the number of ebits per qubit sent, and d "
    "is the distance. Mult. counts the logical errors of weight d, and Free mult. counts the undetected "
    "errors at the free distance. Frame is the fewest qubits that an encoder must take at a time, and Fin. "
    "says whether an encoder of finite depth exists. A distance that is not proved lies within [low, high]."
)
SEARCH_LEGEND = "Exhaustive, explored, sampled and unfinished say how the code's family was searched."

_NARROW = {"gf4": "GF(4)-linear", "css": "CSS"}
_RIVALS = {"gf4": "GF(4)-linear codes", "css": "CSS codes", "pauli": "all additive codes"}


def status_legend(rank: Rank, rows: Sequence[BestCode]) -> str:
    """What the limits and statuses of best codes mean. Only the words that these rows use are explained.

    Args:
        rank: The distance that ranks the codes.
        rows: The rows of the table.
    """
    from ...storage import Proof

    bases = [basis for row in rows if (basis := row.status_basis)]
    proofs = [basis for basis in bases if isinstance(basis, Proof)]
    narrow = " or ".join(sorted({_NARROW[basis.among] for basis in bases if basis.among in _NARROW}))
    traits = ["the same n, rate and entanglement", "at most as many states"]
    if any(row.limit and (row.limit.finite_depth or row.limit.max_frame) for row in rows):
        traits.append("an encoder that the filters allow")
    if bases:
        traits.append("the properties in brackets")
    sentences = {
        f"A code's rivals have {', '.join(traits[:-1])}, and {traits[-1]}.": True,
        "No rival has a distance above the limit.": True,
        f"'Proved' means that no rival is better by {rank_text(rank)}, and then by multiplicity.": proofs,
        "With 'distance proved', a rival may have a lower multiplicity.": len(proofs) < len(bases),
        "A proof marked 'free' is about the free distance, so a degenerate rival may have a greater "
        "distance.": any(proof.by == "free_distance" for proof in proofs),
        f"The best {narrow} code may still lose to another additive code.": narrow,
    }
    return " ".join([*(sentence for sentence, needed in sentences.items() if needed), *_unproved(rows)])


def best_legend(rank: Rank, rows: Sequence[BestCode]) -> str:
    """How the best codes `rows` were ranked by `rank`, and what their limits and statuses mean."""
    count = "its logical multiplicity" if rank == "distance" else "its multiplicity"
    return f"Codes rank by {rank_text(rank)}, then by {count}. {status_legend(rank, rows)}"


def _unproved(rows: Sequence[BestCode]) -> list[str]:
    """A sentence on the rows whose status names no rivals, to say which ones their limits cover."""
    kinds = {row.limit.among for row in rows if row.limit and not row.status_basis}
    if not kinds:
        return []
    rivals = " or ".join(_RIVALS[kind] for kind in sorted(kinds))
    if kinds == {"gf4", "pauli"}:
        rivals = f"{_RIVALS['gf4']} if it has a k, and otherwise {_RIVALS['pauli']}"
    return [f"A code that is only the 'best found' may be beaten, and its limit covers {rivals}."]
