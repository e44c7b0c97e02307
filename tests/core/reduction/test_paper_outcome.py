import random
from functools import cache
from itertools import combinations

import pytest
from forms import determinant, matrix, random_codes
from support import REFERENCE_CODES, random_pauli_code

from eaqcc.core import parse
from eaqcc.core.algebra.rational_matrix import expand, principal, rank
from eaqcc.core.reduction.gram_schmidt import gram_schmidt
from eaqcc.core.reduction.gram_schmidt_outcome import PaperProcedure
from eaqcc.core.reduction.least_expansion import least_expansion
from eaqcc.core.reduction.nonconvergence import has_no_last_pair, periodicity_bound
from eaqcc.core.reduction.paper_outcome import paper_result


def finishes_in_some_order(omega):
    """Every order of pairs. A row's self-product, once a set is decoupled, is a ratio of principal minors."""
    minor = cache(lambda rows: bool(determinant(principal(omega, sorted(rows)))))
    reached = {frozenset()}
    for _ in range(rank(omega) // 2):
        reached = {
            taken | {i, j}
            for taken in reached
            for i, j in combinations(set(range(len(omega))) - taken, 2)
            if not minor(taken | {i}) and not minor(taken | {j}) and minor(taken | {i, j})
        }
    return bool(reached) and rank(omega) % 2 == 0


@pytest.mark.parametrize("line", REFERENCE_CODES, ids=lambda line: line["code"][:24])
def test_reference_outcomes(line):
    result = paper_result(parse(line["code"]), 64)
    assert (result.outcome, result.expansion) == (line["paper_outcome"], line["paper_expansion"])


def test_the_outcome_equals_the_plain_procedure_with_no_expansion_skipped():
    for code in random_codes(9, 120):
        most = 12 // len(code.rows)
        plain = next((l for l in range(1, most + 1) if not gram_schmidt(expand(code.omega, l)).left), None)
        result = paper_result(code, most * code.n)
        assert result.expansion == plain
        assert plain is None or plain >= least_expansion(code.omega)


def test_no_never_code_converges():
    never = [code for code in random_codes(10, 480) if paper_result(code, 64).outcome == "never"]
    assert {has_no_last_pair(code.omega) for code in never} == {True, False}
    assert any(rank(code.omega) < len(code.rows) for code in never)
    for code in never:
        procedure = PaperProcedure(code.omega)
        assert not any(map(procedure.finish_at, range(1, 41)))
        assert paper_result(code, 1).outcome == "never"


def test_without_a_last_pair_no_order_finishes():
    omegas = {code.omega for code in random_codes(11, 720) if has_no_last_pair(code.omega)}
    assert len(omegas) > 15
    assert finishes_in_some_order(expand(parse("1W10|1101").omega, 2))
    for omega in omegas:
        assert not any(finishes_in_some_order(expand(omega, l)) for l in range(1, 6 // len(omega) + 1))


@pytest.mark.parametrize(
    "omega",
    [
        matrix("0 1+D 0", "D^-1+1 D^-1+D 0", "0 0 0"),
        matrix("0 1+D 1+D", "D^-1+1 D^-1+D D^-1+D", "D^-1+1 D^-1+D D^-1+D"),
        matrix("D^-1+D 0 1+D", "0 D^-1+D 0", "D^-1+1 0 0"),
    ],
    ids=["a zero row", "dependent rows", "two blocks"],
)
def test_the_last_pair_proof_reaches_singular_and_split_products(omega):
    assert has_no_last_pair(omega)
    assert not any(finishes_in_some_order(expand(omega, l)) for l in (1, 2, 3))


def test_a_code_can_fail_in_row_order_and_finish_in_another():
    code = parse("YI|ZI; IY|ZI; IX|ZZ")
    assert paper_result(code, 64).outcome == "never"
    assert not has_no_last_pair(code.omega)
    assert paper_result(parse("IY|ZI; YI|ZI; IX|ZZ"), 64).expansion == 4


def test_outcomes_repeat_past_the_periodicity_bound():
    """Checked on converging codes too, whose outcomes vary with l and so could show a false cycle."""
    varied = 0
    for code in random_codes(12, 120):
        procedure = PaperProcedure(code.omega)
        if not procedure.memory or (last := periodicity_bound(procedure)) is None or last > 24:
            continue
        outcomes = {l: procedure.finish_at(l) is not None for l in range(1, last + 25)}
        later = range(last + 1, last + 25)
        assert any(all(outcomes[l] == outcomes[l - step] for l in later) for step in range(1, last + 1))
        varied += len({outcomes[l] for l in later}) == 2
    assert varied > 20


def test_the_cap_is_a_frame_and_is_inclusive():
    code = parse("1w0|1w1|0wW|1W0")
    assert [paper_result(code, cap).outcome for cap in (2, 65, 66)] == ["cap", "cap", "converged"]
    assert paper_result(parse("XXX|XZY"), 2).outcome == "cap"


def test_a_cap_too_high_to_reach_is_lowered_to_what_is_known():
    rng = random.Random(14)
    codes = iter(lambda: random_pauli_code(rng, 2, 1, 14), None)
    code = next(code for code in codes if least_expansion(code.omega) > 2048)
    result = paper_result(code, 10**9)
    assert (result.outcome, result.max_frame) == ("cap", 2 * least_expansion(code.omega) - 1)
