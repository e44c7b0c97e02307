"""What `eaqcc turbo` prints: a code's failure rates, or pairs of seeds with the noise that they stand."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..output import note, plural, print_json, print_table, wrapped
from .ending import note_search_end
from .entries import SHORT_ID
from .error_rates import hashing_cell, level_phrases, note_simulation_end, print_by_link, rate_cells

if TYPE_CHECKING:
    from ...core.turbo.rate import TurboPair, TurboRate
    from ...search.jobs.ending import Ending

PAIR_HEADERS = "id", "rate pair", "message", "stands p", "of limit", "failed", "at lower p"
LEGEND = (
    "A pair stands the greatest p at which at most 1% of its words were seen to fail. That p is also given "
    "as a share of the hashing limit. Then comes the lowest p that was measured, which says nothing of a "
    "floor below it. Nothing is proved: a better pair may exist."
)


def print_turbo_rates(rates: Sequence[TurboRate], ending: Ending, seed: int, *, as_json: bool) -> None:
    """Print the rates of one turbo code, and on stderr how the simulation ended."""
    if as_json:
        for rate in rates:
            print_json(rate.to_json())
    elif rates:
        code = rates[0].turbo_code
        size = f"{code.information:,} qubits in {code.n:,}, with {plural(code.ebits, 'ebit')}"
        print(f"Turbo code {rates[0].id[:SHORT_ID]}, interleaver {code.interleaver}: {size}.")
        print(f"Its rate pair is ({code.rate}, {code.entanglement}), without the ends.")
    for kind in dict.fromkeys(rate.noise.kind for rate in rates if not as_json):
        print(f"\nFailures of a word, {kind}:")
        headers = ["p", "words", "errors", "per word", "95% interval", "qubits", "hashing"]
        chosen = [rate for rate in rates if rate.noise.kind == kind]
        print_by_link(
            chosen, headers, lambda rate: [*rate_cells(rate), f"{rate.wrong_qubits:,}", hashing_cell(rate)]
        )
    note_simulation_end(rates, ending, seed)


def print_pairs(pairs: Sequence[TurboPair], ending: Ending | None, *, as_json: bool) -> None:
    """Print pairs with their seeds, and on stderr how any search ended."""
    if as_json:
        for pair in pairs:
            print_json(pair.to_json())
    elif pairs:
        print_table(PAIR_HEADERS, map(pair_cells, pairs), tight=True)
        for pair in {pair.rate.code: pair for pair in pairs}.values():
            code = pair.rate.turbo_code
            print(f"\n{pair.rate.id[:SHORT_ID]}, outer and inner:\n  '{code.outer}'\n  '{code.inner}'")
    note(
        wrapped(LEGEND)
        if pairs
        else "No pair was seen to stand any noise. Try a search, or a higher --explore."
    )
    if ending:
        note_search_end(ending, "Searched")


def pair_cells(pair: TurboPair) -> list[str | None]:
    """A pair's cells under PAIR_HEADERS."""
    rate, code = pair.rate, pair.rate.turbo_code
    link = [f"{rate.noise.p:g}", *([] if rate.noise.depolarizing else [rate.noise.kind])]
    link += level_phrases(rate)
    floor = [f"{each.errors}/{each.shots:,} at {each.noise.p:g}" for each in pair.floor[-1:]]
    return [
        *(rate.id[:SHORT_ID], f"{code.rate}, {code.entanglement}", f"{code.information:,}", ", ".join(link)),
        f"{rate.noise.p / rate.hashing_limit:.2f}" if rate.hashing_limit else None,
        f"{rate.errors}/{rate.shots:,}",
        ", ".join(floor + ["perhaps a floor"] * (pair.keeps_falling is False)) or None,
    ]
