"""The data of the report page: the answers of `Catalog.best` to every choice that the page offers.

The choices of kind, frame and depth change which codes compete and what is proved, so each combination of
them is a query of its own, called a view. A view has rows for every n. The page's other filters only pass or
hide whole rows, so its script ranks no code and proves nothing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, groupby
from typing import Any

from ...core.decoding.error_rate import ErrorRate
from ...core.record import Rank, Record
from ...storage import BestCode, Catalog, Filters
from ...storage.ranking.best import highest_distance, merit_order
from ...storage.shape import Shape
from ...storage.tables.rows import proved_distance
from ..views.entries import (
    Entry,
    count_text,
    depth_text,
    distance_text,
    entries,
    kind_text,
    limit_kind,
    paper_text,
    states_text,
)
from ..views.error_rates import rate_cells, setting
from ..views.legends import status_fields
from ..views.record import record_fields

# The caps on the frame that the page offers, besides each n.
_FRAMES = {4, 6, 8, 16, 32, 64}

# The rows of each view, by its kind of code and then by its encoders. "" stands for any.
Views = dict[str, dict[str, list[BestCode]]]


def best_views(catalog: Catalog, filters: Filters, rank: Rank) -> Views:
    """The best codes that pass `filters`, for each kind of code and each condition on the encoder."""
    best = partial(catalog.best, by=rank, all_sizes=True)
    kinds = {
        "": filters,
        "gf4": replace(filters, alphabet="gf4"),
        "css": replace(filters, css=True),
        "pauli": replace(filters, alphabet=filters.alphabet or "pauli"),
    }
    views: Views = {kind: {"": best(query)} for kind, query in kinds.items()}
    sizes = {row.record.n for row in views[""][""]}
    for kind, query in kinds.items():
        view = views[kind]
        view["finite"] = best(replace(query, finite_depth=True))
        for cap in sorted(sizes | _FRAMES):
            view[str(cap)] = best(replace(query, max_frame=min(cap, filters.max_frame or cap)))
        view["n"] = [row for n in sorted(sizes) for row in view[str(n)] if row.record.n == n]
    return views


def page_data(catalog: Catalog, views: Views, rank: Rank, rates: Sequence[ErrorRate]) -> dict[str, Any]:
    """The views as JSON for the page's script.

    Views share most of their rows, so a row is two numbers: its place in `codes`, which are sorted best
    first, and its place in `verdicts`, which say what is proved.
    """
    rows = {_key(row): row for view in views.values() for row in chain(*view.values())}
    records = {row.record.id: row.record for row in rows.values()}
    ranked = sorted(records.values(), key=partial(merit_order, rank=rank))
    places = {record.id: place for place, record in enumerate(ranked)}
    verdicts: dict[tuple[Any, ...], int] = {}
    numbers = {
        key: (places[row.record.id], verdicts.setdefault(_verdict(row, entry, rank), len(verdicts)))
        for (key, row), entry in zip(rows.items(), entries(catalog, rows.values()), strict=True)
    }
    measured = defaultdict(list)
    for rate in rates:
        measured[rate.id].append(rate)
    return {
        "codes": [_code(record, rank, measured[record.id]) for record in ranked],
        "verdicts": [dict(verdict) for verdict in verdicts],
        "views": {
            kind: {encoder: [numbers[_key(row)] for row in listed] for encoder, listed in view.items()}
            for kind, view in views.items()
        },
    }


def _key(row: BestCode) -> tuple[object, ...]:
    """What tells a row from another that the page would show differently."""
    return row.record.id, row.optimal, row.proof, row.limit, row.limit_is_narrow, row.beaten_by


def _verdict(row: BestCode, entry: Entry, rank: Rank) -> tuple[tuple[str, object], ...]:
    """What is proved of a row's code, as the names and values that the page's script reads."""
    return (
        ("status", entry.status),
        ("standing", "proved" if row.optimal else "met" if row.meets_limit else "open"),
        ("limit", row.distance_limit),
        ("limitKind", limit_kind(row)),
        ("beatenBy", row.beaten_by),
        ("claims", tuple(status_fields(row, rank))),
    )


def _code(record: Record, rank: Rank, rates: Sequence[ErrorRate]) -> dict[str, Any]:
    """The facts of one code that hold in every view, as the page's script reads them."""
    return {
        "id": record.id,
        "n": record.n,
        "k": record.k,
        "generators": Shape.of(record).generators,
        "degree": record.degree,
        "stateBits": record.state_bits,
        "states": states_text(record),
        "kind": kind_text(record),
        "rate": str(record.rate),
        "entanglement": str(record.entanglement),
        # The bounds on the distance that ranks. They are equal where it is known.
        "low": proved_distance(record, rank),
        "high": highest_distance(record, rank),
        "distanceText": distance_text(record.distance, record.distance_bounds),
        "freeText": distance_text(record.free_distance, record.free_distance_bounds),
        # Counts and frames can pass 2^53, where JavaScript's numbers start to round.
        "logicalMultiplicity": count_text(record.logical_multiplicity),
        "multiplicity": count_text(record.multiplicity),
        "frame": str(record.least.frame),
        "finiteDepth": depth_text(record),
        "paper": paper_text(record),
        "code": record.code,
        "details": [*record_fields(record), *_rate_fields(rates)],
    }


def _rate_fields(rates: Sequence[ErrorRate]) -> Iterator[tuple[str, list[str]]]:
    """A code's measured failure rates as a label and lines of text, for each experiment."""
    for heading, curve in groupby(rates, setting):
        lines = [
            "p = {0}: {3} per frame ({4}), from {2} of {1} shots".format(*rate_cells(rate)) for rate in curve
        ]
        yield "failures", [f"on {heading}", *lines]
