"""The sentences that say what a table's columns, limits and statuses mean."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from .entries import limit_kind, rank_text

if TYPE_CHECKING:
    from ...core.record import Rank
    from ...storage import BestCode
    from ...storage.ranking.limit import Limit
    from ...storage.ranking.proof import Proof

COLUMNS_LEGEND = (
    "States is the number of a decoder's states, and measures all kinds of code alike. The degree is over "
    "GF(4) where there is a k, and otherwise over GF(2). Ent. is the number of ebits per qubit sent, and d "
    "is the distance. Mult. counts the logical errors of weight d, and Free mult. counts the undetected "
    "errors at the free distance. Frame is the fewest qubits that an encoder must take at a time, and Fin. "
    "says whether an encoder of finite depth exists. A distance that is not proved lies within [low, high]."
)
SEARCH_LEGEND = "Exhaustive, explored, sampled and unfinished say how the code's family was searched."

GUIDE_POINTER = 'The rest is in docs/guide/catalog.md, "Reading the table of `best`".'


def status_legend(rows: Sequence[BestCode]) -> str:
    """A few sentences on the limits and statuses in a table of best codes, and on the rivals that they cover.

    A status is explained only if one of `rows` has it.
    """
    from ...storage.ranking.proof import KIND_NAMES, Proof

    bases = [basis for row in rows if (basis := row.status_basis)]
    proofs = [basis for basis in bases if isinstance(basis, Proof)]
    traits = ["the same n, rate and entanglement", "no more states"]
    if any(row.limit and (row.limit.finite_depth or row.limit.max_frame) for row in rows):
        traits.append("an encoder that the filters allow")
    if bases:
        traits.append("the traits in brackets")
    # The status 'best found' has no brackets, so the legend names the kind that such a row's limit covers.
    kinds = {row.limit.among for row in rows if row.limit and not row.status_basis} - {"pauli"}
    kind = " or ".join(sorted(KIND_NAMES[each] for each in kinds))
    sentences = {
        f"Rivals have {', '.join(traits[:-1])}, and {traits[-1]}.": True,
        "None has a distance above the limit" + (", or beats a 'proved' code." if proofs else "."): True,
        "A proof marked 'free' is only by free distance.": any(each.by == "free_distance" for each in proofs),
        "'Distance proved' leaves the multiplicity open.": len(proofs) < len(bases),
        f"A {kind} 'best found' code's limit covers only {kind} rivals.": kind,
        "'Beaten': a code with this n and rate pair and fewer states is better.": any(
            row.beaten_by for row in rows
        ),
    }
    return " ".join(sentence for sentence, needed in sentences.items() if needed)


def limit_legend(rows: Sequence[BestCode]) -> list[str]:
    """The sentence that explains the marks after these best codes' limits, or none if no limit has one."""
    marks = set(map(limit_kind, rows))
    kinds = [name for mark, name in ((" lin", "linear ('lin')"), (" CSS", "CSS")) if mark in marks]
    return [f"A limit marked as {' or '.join(kinds)} holds only for that kind of code."] if kinds else []


def best_legend(rank: Rank, rows: Sequence[BestCode]) -> str:
    """The legend of an exported table of best codes: how they rank, and what their statuses mean."""
    count = "its logical multiplicity" if rank == "distance" else "its multiplicity"
    caution = "A code that is the best linear or CSS one may still lose to another additive code."
    return f"Codes rank by {rank_text(rank)}, then by {count}. {status_legend(rows)} {caution}"


def status_fields(row: BestCode, rank: Rank) -> Iterator[tuple[str, str]]:
    """Sentences on what is proved of one best code and what is open, each after its label."""
    if not row.limit:
        return
    yield "rivals", "The codes with this n and rate pair, and no more states. Nothing is claimed of others."
    if proof := row.proof:
        better = f"a greater {rank_text(proof.by)}, or the same one and a lower multiplicity"
        yield "proved", f"No {_rival(proof)} has {better}, by an exhaustive search."
    limit, rival = row.limit.distance, _rival(row.limit)
    source = "an exhaustive search" if row.limit.run else "an upper bound"
    yield "limit", f"No {rival} has a distance above {limit}, by {source}."
    if not (row.optimal or row.beaten_by):
        greater = "" if row.meets_limit else f"a greater {rank_text(rank)}, up to {limit}, or "
        same = f"the same {rank_text(rank)} and a lower multiplicity"
        yield "open", f"Whether some {rival} has {greater}{same}."


def _rival(basis: Proof | Limit) -> str:
    """Words for one of the rivals that a proof or a limit covers, such as "linear rival of finite depth"."""
    from ...storage.ranking.proof import KIND_NAMES

    capped = f" with a frame of at most {basis.max_frame}" if basis.max_frame else ""
    return f"{KIND_NAMES[basis.among]} rival{' of finite depth' if basis.finite_depth else capped}"
