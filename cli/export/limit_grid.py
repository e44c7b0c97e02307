"""The cells of the report page's grid: the best distance found at each size, beside its limit."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..views.entries import SHORT_ID, count_text, distance_text, states_text

if TYPE_CHECKING:
    from ...storage import Catalog, Filters


def grid_cells(catalog: Catalog, filters: Filters) -> Iterator[dict[str, Any]]:
    """The cells of the report's grids, each with a best code's distance and limit, as JSON objects.

    There is a grid for each kind of code, once with any encoder and once with finite depth.

    Each n has cells of its own, since a limit covers only one n. A code has no cell if one with fewer states
    has a greater distance.
    """
    from ...storage.tables.rows import proved_distance

    kinds = {
        "gf4": replace(filters, alphabet="gf4"),
        "pauli": replace(filters, alphabet=filters.alphabet or "pauli"),
        "css": replace(filters, css=True),
    }
    for kind, of_kind in kinds.items():
        for finite, query in (False, of_kind), (True, replace(of_kind, finite_depth=True)):
            reached: dict[object, int] = {}
            for row in catalog.best(query, all_sizes=True):
                record, limit, low = row.record, row.limit, proved_distance(row.record)
                family = record.n, record.rate, record.entanglement
                # The page's own filters can narrow the rivals, and the limit is then not this grid's.
                if not limit or limit.among not in (kind, "pauli") or low < reached.get(family, 0):
                    continue
                reached[family] = low
                distance = distance_text(record.distance, record.distance_bounds)
                yield {
                    "kind": kind,
                    "finite": finite,
                    "n": record.n,
                    "rate": str(record.rate),
                    "entanglement": str(record.entanglement),
                    "stateBits": record.state_bits,
                    "states": states_text(record),
                    "low": low,
                    "limit": limit.distance,
                    "standing": "proved" if row.optimal else "met" if row.meets_limit else "open",
                    "about": f"Code {record.id[:SHORT_ID]} has distance {distance} and multiplicity "
                    f"{count_text(record.logical_multiplicity)}, {row.status}: {record.code}",
                }
