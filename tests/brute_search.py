"""Searches that use no kernel, symmetry or pruning, and a driver-less way to run the real one."""

from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product

from eaqcc.core import Code
from eaqcc.core.algebra import gf4
from eaqcc.core.algebra.minimal_basis import reverse_row
from eaqcc.core.distance.distances import distances
from eaqcc.core.reduction.least_expansion import least_frame
from eaqcc.search.family import space_of, wanted_of
from eaqcc.search.run.run_shard import run_shard
from eaqcc.search.run.sharding import index_ranges, shard_count
from eaqcc.search.selection.selection import Selection
from eaqcc.search.spaces.additive.kind import ADDITIVE
from eaqcc.search.spaces.gf4.kind import LINEAR
from eaqcc.search.walk.range_search import ALL_RULES, search_ranges


def ranked(records):
    return sorted(records, key=lambda record: (record.entanglement, record.standing.key))


def top_of(records, family):
    """What a run of the family holds: the head of each of its rankings, for each entanglement."""
    records = list(records)
    heads = [
        sorted((r for r in records if r.entanglement == e), key=lambda r: r.standing.key_by(rank))[
            : family.top
        ]
        for e in {record.entanglement for record in records}
        for rank in family.rankings
    ]
    return ranked({record.id: record for head in heads for record in head}.values())


def searched(family, order=list, share=True):
    kept = {}
    for index in order(range(shard_count(family))):
        incumbents = [r.standing for r in top_of(kept.values(), family)] if share else []
        kept |= {record.id: record for record in run_shard(family, index, incumbents)}
    return ranked(kept.values()) if family.keep == "all" else top_of(kept.values(), family)


def standings(family, rules=ALL_RULES):
    """What the kernels select, without the analysis."""
    selection = Selection(wanted_of(family))
    kind = LINEAR if family.alphabet == "gf4" else ADDITIVE
    search_ranges(
        kind, space_of(family).dimensions, index_ranges(family, Fraction(0), Fraction(1)), selection, rules
    )
    return sorted(selection.standings(), key=lambda standing: (standing.entanglement, standing.key))


def every_code(n, profile):
    """Each code that has a check matrix with these row degrees at most, once for each row space and
    order of columns."""
    symbols = [list(product(range(4), repeat=degree + 1)) for degree in profile]
    columns = list(product(*symbols))[1:]
    spaces = set()
    for matrix in combinations_with_replacement(columns, n):
        rows = [gf4.from_symbols(list(zip(*row, strict=True))) for row in zip(*matrix, strict=True)]
        if len(gf4.independent(rows)) == len(rows):
            spaces.add(gf4.minimal_basic(rows))
    return [code for code in map(Code.from_gf4_rows, spaces) if code.rate > 0]


def numbers(code):
    found = distances(code)
    return code.entanglement, found.free_distance, found.multiplicity, least_frame(code).frame


def conjugated(row):
    return tuple(part for a, b in zip(row[::2], row[1::2], strict=True) for part in (a ^ b, b))


def recolumned(rows, order, scalars, delays):
    def column(row, j):
        entry = row[2 * j] << delays[j], row[2 * j + 1] << delays[j]
        for _ in range(scalars[j]):
            entry = gf4.times_w(entry)
        return entry

    return [tuple(part for j in order for part in column(row, j)) for row in rows]


def mirrors(rows):
    backwards = [reverse_row(row) for row in rows]
    return [rows, backwards, list(map(conjugated, rows)), list(map(conjugated, backwards))]


@cache
def class_of(code, longest_delay):
    """The row spaces that all equivalences reach, with column delays up to a limit."""
    n = code.n
    return frozenset(
        gf4.minimal_basic(recolumned(rows, order, (0, *scalars), delays))
        for rows in mirrors(code.gf4_rows)
        for order in permutations(range(n))
        for scalars in product(range(3), repeat=n - 1)
        for delays in product(range(longest_delay + 1), repeat=n)
        if min(delays) == 0
    )


def disjoint(sets):
    return all(a.isdisjoint(b) for a, b in combinations(sets, 2))
