"""Where a tailoring starts: the catalog's best codes under the filters, and the sets of codes to climb in."""

from dataclasses import replace

from ...core.errors import InputError
from ...core.record import Record
from ...storage import Catalog, Filters
from ...storage.filters import conditions
from ...storage.shape import Shape

MAX_N, MAX_STATES, USUAL_STATES = 8, 4096, 256
_MOST_SIZES, _MOST_CODES = 3, 12


def within_limits(filters: Filters) -> Filters:
    """The filters with a bound on the states, USUAL_STATES if they have none. Too large a size is refused."""
    states = filters.max_states or (USUAL_STATES if filters.degree is None else MAX_STATES)
    check_size(filters.n or 1, states)
    return replace(filters, max_states=states)


def check_size(n: int, states: int) -> None:
    """Raise InputError for codes that are too large to tailor."""
    if n > MAX_N or states > MAX_STATES:
        size = f"n = {n}" if n > MAX_N else f"{states:,} states"
        raise InputError(
            f"cannot tailor codes with {size}; the limits are n = {MAX_N} and {MAX_STATES:,} states. "
            "`eaqcc simulate` compares larger codes that you choose"
        )


def shortlist(catalog: Catalog, filters: Filters) -> list[Record]:
    """The codes to start from. The first is the one that `best` ranks first by distance.

    The others are of the rate pairs that ask least of a code: no other has both a lower rate and more ebits.
    """
    rows = sorted(
        catalog.best(filters, all_sizes=True), key=lambda row: row.record.standing.key_by("distance")
    )
    found = (record for row in rows for record in (row.record, *row.hidden))
    records = [each for each in found if each.rate and each.n <= MAX_N]
    if not records:
        given = ", ".join(f"{name} = {value}" for name, value in conditions(filters).items())
        raise InputError(
            f"no code in {catalog.name} with n up to {MAX_N} and a rate above 0 has {given}; "
            "loosen the filters, give --atlas, or search such a family first"
        )
    pairs = {(each.rate, -each.entanglement) for each in records}
    easiest = {pair for pair in pairs if sum(r <= pair[0] and e <= pair[1] for r, e in pairs) == 1}
    kept = [each for each in records if each is records[0] or (each.rate, -each.entanglement) in easiest]
    sizes = list(dict.fromkeys(map(_size, kept)))[:_MOST_SIZES]
    return [each for each in kept if _size(each) in sizes][:_MOST_CODES]


def _size(record: Record) -> tuple[int, int, int]:
    """A code's qubits in a frame, its Pauli generators, and the rank of its Ω."""
    shape = Shape.of(record)
    return shape.n, shape.generators, int(2 * shape.ebits)
