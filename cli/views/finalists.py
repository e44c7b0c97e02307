"""What `eaqcc tailor` prints: its finalists beside the code by distance, and what the figures mean."""

from collections.abc import Iterator, Sequence

from ...search.jobs.ending import Ending
from ...search.tailoring.finalist import Finalist
from ..arguments.options import catalog_flag
from ..output import note, print_json, print_table, wrapped
from .ending import note_search_end
from .entries import SHORT_ID, distance_text, states_text
from .error_rates import explain_unsettled, per_qubit_cell, rate_cells


def print_finalists(
    finalists: Sequence[Finalist], ending: Ending, db: str, *, is_given: bool, as_json: bool
) -> None:
    """Print the finalists, and on stderr how to read them and how the work ended.

    `is_given` says that they are the variants of a code that the user gave.
    """
    baseline = "as given" if is_given else "by distance"
    if as_json:
        for each in finalists:
            print_json(each.to_json())
    elif finalists:
        headers = "id", "n", "rate pair", "states", "dist", "per frame", "95% interval", "per qubit"
        print_table(headers, map(_cells, finalists), tight=True)
        print()
        for each in finalists:
            print(f"{each.record.id[:SHORT_ID]}  {each.record.code}" + f"  ({baseline})" * each.by_distance)
        explain_unsettled(each.rate for each in finalists if each.rate)
    if finalists:
        note(wrapped(" ".join(_remarks(finalists, baseline, db))))
    note_search_end(ending, "Tailored")


def _cells(finalist: Finalist) -> list[object]:
    record, rate = finalist.record, finalist.rate
    size = record.n, f"{record.rate}, {record.entanglement}", states_text(record)
    measured = [*rate_cells(rate)[3:], per_qubit_cell(rate)] if rate else [None] * 3
    return [record.id[:SHORT_ID], *size, distance_text(record.distance, record.distance_bounds), *measured]


def _remarks(finalists: Sequence[Finalist], baseline: str, db: str) -> Iterator[str]:
    """Sentences on the gain over the baseline, on what chose the order, and on Bob's gates."""
    first, [other] = finalists[0].rate, [each.rate for each in finalists if each.by_distance]
    if finalists[0].by_distance:
        yield f"No code was found that fails less than the code {baseline}."
    elif first and other and first.per_qubit and other.per_qubit:
        yield f"The code {baseline} fails {other.per_qubit / first.per_qubit:.3g} times as often."
    if finalists[0].ordered_by == "score":
        yield "The order is by score alone: too few failures were seen to compare the best codes."
    else:
        yield "A race chose the order. The rates come from fresh shots, so close ones may be out of order."
    if first and first.hashing_limit is not None:
        yield f"The hashing limit at the first code's rate pair is p = {first.hashing_limit:.4f}."
    if any(each.bob_gates for each in finalists):
        yield f"Bob's columns come with a code's id, not its text: `eaqcc circuit ID{catalog_flag(db)}`."
