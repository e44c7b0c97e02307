"""The upper bounds, against censuses, random codes, the atlas and codes that meet them."""

import random
from collections import Counter
from fractions import Fraction

import pytest
from brute_search import searched
from support import random_pauli_code, random_rows

from eaqcc.core import Code, analyze, distances
from eaqcc.core.distance_bound import distance_bound
from eaqcc.search import Family
from eaqcc.storage import Catalog
from eaqcc.storage.ranking.proof import kinds_of


def bound(code, among):
    """For a code or a record."""
    ebits = code.entanglement * code.n
    return distance_bound(among, code.n, int(code.n * (1 - code.rate) + ebits), code.state_bits, ebits)


def least_slack(records):
    """For each kind, the least amount by which the bound exceeds a distance."""
    slacks = [(kind, bound(each, kind) - each.distance) for each in records for kind in kinds_of(each)]
    return dict(sorted(slacks, reverse=True))


@pytest.mark.parametrize(
    "family",
    [
        {"n": 2, "k": 1, "degree": 3},
        {"n": 3, "k": 2, "degree": 2},
        {"n": 4, "k": 2, "degree": 1},
        {"n": 2, "generators": 1, "memory": 3},
        {"n": 2, "generators": 2, "memory": 1},
    ],
    ids=str,
)
def test_no_code_of_a_census_exceeds_its_bound_and_some_meet_it(family):
    assert min(least_slack(searched(Family(**family, keep="all"))).values()) == 0


def test_no_code_of_the_atlas_exceeds_its_bound_and_some_meet_it():
    with Catalog.atlas() as atlas:
        slack = least_slack(atlas.records())
    assert (slack["gf4"], slack["pauli"], min(slack.values())) == (0, 0, 0)


def random_css_code(rng, n, generators, memory):
    rows, zeros, z_rows = random_rows(rng, n, generators, memory), (0,) * n, rng.randint(1, generators - 1)
    halves = [(row[0] | 1, *row[1:n]) for row in rows]
    return Code.from_pauli_rows([h + zeros for h in halves[:z_rows]] + [zeros + h for h in halves[z_rows:]])


@pytest.mark.parametrize(("among", "draw"), [("pauli", random_pauli_code), ("css", random_css_code)])
def test_no_random_code_exceeds_its_bound(among, draw):
    rng, met = random.Random(12), Counter()
    for _ in range(400):
        n = rng.randint(2, 4)
        code = draw(rng, n, rng.randint(2, 2 * n - 1), rng.randint(0, 2))
        if code.rate:
            slack = bound(code, among) - distances(code).distance
            assert slack >= 0, code
            met[2 * n * code.entanglement < len(code.rows)] += slack == 0
    # The bound is met both with ancillas and without, so it could not be lowered unnoticed.
    assert met[True] and met[False]


@pytest.mark.parametrize(
    ("text", "among", "distance"),
    [
        ("W1w1; Ww10|1110|Ww10", "gf4", 9),
        ("W1w1; WWW0|1Ww0|1110|Ww10", "gf4", 12),
        ("XXXZ|XYYZ; ZYYZ|XXZY; IYYI; YYYX", "pauli", 6),
        ("XZ|ZZ|ZX; YY|XY|YY", "pauli", 6),
        # The binary codes (7, 5) and (171, 133), in octal.
        ("11|10|11", "css", 5),
        ("11|10|11|11|00|01|11", "css", 10),
    ],
)
def test_known_codes_meet_their_bound(text, among, distance):
    record = analyze(text)
    assert (among in kinds_of(record), record.distance, bound(record, among)) == (True, distance, distance)


def test_a_bound_covers_fewer_states_and_narrower_kinds():
    for n in range(2, 9):
        for generators in range(1, 2 * n):
            for rank in range(max(0, 2 * (generators - n) + 1), generators + 1):
                kinds = ["pauli", *["css"] * (rank % 2 == 0), *["gf4"] * (rank % 2 == generators % 2 == 0)]
                table = [
                    [distance_bound(kind, n, generators, bits, Fraction(rank, 2)) for bits in range(9)]
                    for kind in kinds
                ]
                assert all(row == sorted(row) for row in table)
                assert table[0] == list(map(max, zip(*table, strict=True)))


def test_a_bound_does_not_cover_a_larger_frame():
    # The tail-biting [[9, 3, 3]] code of `111|1wW` has one state, rate 1/3 and no ebits.
    record = analyze("1111wW000; 0001111wW; 1wW000111")
    assert (record.rate, record.entanglement, record.state_bits) == (Fraction(1, 3), 0, 0)
    assert distance_bound("gf4", 3, 2, 0, 0) < record.distance <= bound(record, "gf4")
