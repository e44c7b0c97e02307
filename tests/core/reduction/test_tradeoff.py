"""The counts at each expansion, the choice of one, and the offers that refusals make."""

import random
import re
from fractions import Fraction

import numpy as np
import pytest
from forms import determinant, random_codes
from support import random_pauli_code

from eaqcc.core import InputError, JobError, build_circuit, reduce, tradeoff
from eaqcc.core.algebra.rational_matrix import expand, principal, row_basis
from eaqcc.core.reduction.least_expansion import least_frame

LARGE = "WwW|0WW|wW0|00W|01w|111"


@pytest.mark.parametrize(
    ("text", "max_frame", "ebits", "frontier"),
    [("WW|0w", 13, [2, 3, 3, 5, 6, 6], [2, 3]), ("X|Z", 4, [1, 1, 2, 2], [2])],
)
def test_known_counts(text, max_frame, ebits, frontier):
    rows = tradeoff(text, max_frame=max_frame)
    assert [row.ebits for row in rows] == ebits
    assert [row.expansion for row in rows if row.frontier] == frontier


def fewest_ebits(omega):
    """From the expanded matrix itself: half the rank, if that is whole and the determinant is a norm."""
    basis = row_basis(omega)
    factors = determinant(principal(omega, basis)).numerator.factor()[1]
    is_norm = not any(count % 2 for p, count in factors if p.degree() > 1 and p == p.reverse())
    return len(basis) // 2 + (0 if is_norm and len(basis) % 2 == 0 else 1)


def test_the_counts_are_those_of_the_expanded_products():
    seen = set()
    for code in random_codes(11, 72):
        rows = tradeoff(code, max_frame=5 * code.n)
        for l, row in enumerate(rows, 1):
            omega = expand(code.omega, l)
            assert (row.expansion, row.frame) == (l, l * code.n)
            assert (row.ebits, row.ancillas) == (fewest_ebits(omega), len(omega) - len(row_basis(omega)))
            assert 2 * row.ebits + row.ancillas == len(omega) + row.added
            assert row.information == row.frame - row.ebits - row.ancillas >= 0
            assert row.rate == code.rate - Fraction(row.added, 2 * row.frame)
            assert row.frontier == (row.rate > 0 and all(other.rate < row.rate for other in rows[: l - 1]))
            seen.add(row.added)
    assert seen == {0, 1, 2}


def test_the_first_row_with_nothing_added_is_the_least_frame():
    rows = tradeoff(LARGE, max_frame=600)
    assert [row.frame for row in rows if not row.added] == [297, 594]
    assert [row.frame for row in rows if row.frontier][-1] == 297


@pytest.mark.parametrize(("max_frame", "message"), [(2, "from 3 to"), (10**9, "to 300000"), (6.0, "6.0")])
def test_a_cap_that_gives_no_table_is_refused(max_frame, message):
    with pytest.raises(InputError, match=message):
        tradeoff(LARGE, max_frame=max_frame)


@pytest.mark.parametrize(
    ("work", "text", "options", "cause", "nearest"),
    [
        (reduce, "WW|0w", {"expansion": 1}, "none of them for information", 2),
        (build_circuit, "X|Y|Z|Y", {"expansion": 1}, "none of them for information", 3),
        (reduce, "WW|0w", {"expansion": 1, "max_frame": 2}, "--max-frame 4", 2),
        (reduce, LARGE, {"expansion": 9, "max_frame": 13}, "cap of 13; give --max-frame 27", 4),
        (reduce, "X|Z", {"expansion": 10**30, "max_frame": 7}, "at most 512 generators", 7),
        (build_circuit, "X" * 32 + "|Z" + "X" * 31, {"expansion": 3, "max_frame": 99}, "circuits is 64", 2),
    ],
)
def test_a_refused_expansion_names_the_nearest_that_works(work, text, options, cause, nearest):
    with pytest.raises(InputError, match=cause) as refusal:
        work(text, **options)
    l, cap = re.search(r"--expansion (\d+)(?: --max-frame (\d+))?, the nearest", str(refusal.value)).groups()
    assert int(l) == nearest
    assert (
        work(text, expansion=nearest, max_frame=int(cap or options.get("max_frame", 64))).expansion == nearest
    )


@pytest.mark.parametrize("expansion", [0, -1, 2.0, "2", True])
@pytest.mark.parametrize("work", [reduce, build_circuit])
def test_an_expansion_must_be_a_whole_number(work, expansion):
    with pytest.raises(InputError, match=f"the expansion is {expansion!r}"):
        work("X|Z", expansion=expansion)


def test_a_numpy_integer_is_an_expansion():
    assert reduce("X|Z", expansion=np.int64(3)) == reduce("X|Z", expansion=3)


def test_a_code_of_rate_zero_has_no_information_to_lose():
    assert [(row.added, row.frontier) for row in tradeoff("X|Z; Z")] == [(0, False)] * 64
    assert reduce("X|Z; Z", expansion=2).ebits == 2


def test_too_much_memory_for_added_generators_is_refused():
    with pytest.raises(InputError, match=r"may add up to 256 frames, not 257; give --expansion 2,"):
        reduce("XX|ZI|" + "II|" * 255 + "IX", expansion=1)


@pytest.mark.parametrize("work", [reduce, build_circuit])
@pytest.mark.parametrize(("method", "flags"), [("least", "give"), ("paper", "give --method least")])
def test_a_frame_past_the_cap_is_refused_with_the_best_that_fits(work, method, flags):
    offer = rf"{flags} --expansion 10 for the best frame that fits \(30 qubits, 11 of them ebits"
    with pytest.raises(
        JobError, match=rf"{offer}, for a rate of 19/30 in place of 2/3\), or use `eaqcc block`"
    ):
        work(LARGE, method=method, max_frame=32)


def test_the_best_frame_need_not_be_the_largest():
    """With an odd rank, an odd expansion costs half an ebit and an even one a whole ebit."""
    with pytest.raises(JobError, match="--expansion 3 for"):
        reduce("X|Y|Z|Y", max_frame=4)


def test_no_frame_is_offered_where_none_carries_information():
    with pytest.raises(JobError, match="give --max-frame 6, or use `eaqcc block`"):
        reduce("WW|0w", max_frame=3)


def test_an_offer_stays_within_the_limits_of_a_reduction():
    rng = random.Random(8)
    codes = iter(lambda: random_pauli_code(rng, 2, 1, 14), None)
    code = next(code for code in codes if least_frame(code).expansion > 512)
    with pytest.raises(JobError, match=r"--expansion 255 for the best frame that fits \(510 qubits"):
        reduce(code, max_frame=10**9)
