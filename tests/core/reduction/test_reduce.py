import random
from dataclasses import replace

import pytest
from forms import matrix, random_codes
from support import REFERENCE_CODES, random_pauli_code

from eaqcc.core import Code, InputError, JobError
from eaqcc.core.algebra.rational_matrix import (
    add_multiple,
    adjoint,
    expand,
    expand_checks,
    multiply,
    rank,
    scale,
    symplectic_products,
)
from eaqcc.core.rational import ONE, ZERO
from eaqcc.core.reduction.construction import construct
from eaqcc.core.reduction.least_expansion import least_frame
from eaqcc.core.reduction.paper_outcome import paper_result
from eaqcc.core.reduction.reduce import reduce, reduction_steps
from eaqcc.core.reduction.standard_form import is_valid, pauli_rows


def standard(size, ebits):
    return tuple(
        tuple(ONE if i < 2 * ebits and j == i ^ 1 else ZERO for j in range(size)) for i in range(size)
    )


def shifts_commute(first, second):
    """By counting the places where two Pauli sequences clash, at every offset."""
    half, span = len(first) // 2, max(first + second).bit_length()
    swapped = second[half:] + second[:half]
    return not any(
        sum((a << shift & b << span).bit_count() for a, b in zip(first, swapped, strict=True)) % 2
        for shift in range(2 * span + 1)
    )


def assert_certificate(code, form):
    checks = expand_checks(code.checks, form.expansion)
    omega = symplectic_products(checks, checks)
    assert omega == expand(code.omega, form.expansion)
    assert multiply(multiply(form.transform, omega), adjoint(form.transform)) == standard(
        len(omega), form.ebits
    )
    assert rank(form.transform) == len(checks)
    assert form.generators == multiply(form.transform, checks)
    assert (2 * form.ebits, form.ancillas) == (rank(omega), len(omega) - rank(omega))
    assert form.information == code.rate * form.frame
    assert all(entry.is_laurent for row in form.measured for entry in row)
    rows = pauli_rows(form.measured)
    assert all(shifts_commute(first, second) for i, first in enumerate(rows) for second in rows[: i + 1])
    for row, generator in zip(form.measured, form.generators, strict=True):
        alice = row[form.ebits : form.ebits + form.frame] + row[-form.frame :]
        assert any(alice) and rank((alice, generator)) == 1


def test_random_codes_reduce_at_their_least_frame():
    codes = [code for code in random_codes(4, 180) if least_frame(code).expansion * len(code.rows) <= 12]
    assert sum(0 < rank(code.omega) < len(code.rows) for code in codes) >= 15
    for code in codes:
        form = reduce(code)
        assert form.expansion == least_frame(code).expansion
        assert_certificate(code, form)


def test_random_codes_reduce_by_the_papers_procedure():
    converged = [code for code in random_codes(5, 120) if paper_result(code, 12).expansion]
    assert len(converged) > 50
    for code in converged:
        form, result = reduce(code, method="paper", max_frame=12), paper_result(code, 12)
        assert (form.expansion, form.ebits, form.ancillas) == (
            result.expansion,
            result.ebits,
            result.ancillas,
        )
        assert form.expansion >= least_frame(code).expansion
        assert_certificate(code, form)


def test_the_construction_alone_handles_factors_that_repeat_across_rows():
    """Two generators with one self-product make a kernel of dimension two, which needs the square root."""
    rng = random.Random(6)
    for _ in range(25):
        ((product,),) = random_pauli_code(rng, 2, 1, 6).omega
        factor = matrix(rng.choice(["1", "1+D", "1+D+D^2", "1+D+D^3"]))[0][0]
        mixer = ((ONE, ZERO), (matrix(rng.choice(["0", "D", "1+D^2"]))[0][0], factor))
        omega = multiply(multiply(mixer, ((product, ZERO), (ZERO, product))), adjoint(mixer))
        transform = construct(omega).standard_transform()
        assert multiply(multiply(transform, omega), adjoint(transform)) == standard(2, rank(omega) // 2)


def test_every_reference_code_within_the_cap_reduces():
    lines = [line for line in REFERENCE_CODES if line["least_expansion"] * line["n"] <= 64]
    assert len(lines) == 53
    for line in lines:
        form = reduce(line["code"])
        assert form.expansion == line["least_expansion"]
        assert symplectic_products(form.generators, form.generators) == standard(
            len(form.generators), form.ebits
        )


def test_frames_by_both_methods():
    assert reduce("1W10|1101").frame == 4
    assert reduce("YX|XX; ZZ|ZI").expansion == 1
    assert reduce("1w0|1w1|0wW|1W0").expansion == 11
    assert reduce("1w0|1w1|0wW|1W0", method="paper", max_frame=66).expansion == 22


def test_a_common_factor_of_the_rows_leaves_no_fraction():
    # XX and ZI, each times 1+D+D^2.
    form = reduce(Code.from_pauli_rows([(0, 0, 7, 7), (7, 0, 0, 0)]))
    entries = [entry for row in form.generators for entry in row if entry]
    assert len(entries) == 3
    assert all(entry.is_monomial for entry in entries)


@pytest.mark.parametrize("method", ["least", "paper"])
def test_replaying_the_steps_gives_the_generators(method):
    converged = [code for code in random_codes(7, 48) if paper_result(code, 12).expansion]
    assert len(converged) == 38
    for code in converged:
        attempts = list(reduction_steps(code, method=method, max_frame=12))
        last = attempts[-1]
        assert [attempt.expansion for attempt in attempts] == list(range(1, last.expansion + 1))
        assert last.form == reduce(code, method=method)
        rows, order = list(last.checks), {"ebit": [], "ancilla": []}
        for step in last.steps:
            if step.action == "add":
                rows[step.rows[0]] = add_multiple(rows[step.rows[0]], step.factor, rows[step.rows[1]])
            elif step.action == "scale":
                rows[step.rows[0]] = scale(step.factor, rows[step.rows[0]])
            elif step.action == "show":
                left = tuple(rows[i] for i in step.rows)
                assert step.products == symplectic_products(left, left)
            else:
                order[step.action] += step.rows
        assert tuple(rows[i] for i in order["ebit"] + order["ancilla"]) == last.form.generators


def test_the_check_catches_a_wrong_form():
    form = reduce("XXI; ZII; IIZ; IXI")
    assert (form.ebits, form.ancillas, is_valid(form)) == (1, 2, True)
    first, second, third, _ = form.measured
    assert not is_valid(replace(form, measured=(first, second, third, third)))
    assert not is_valid(replace(form, measured=(first, second, third)))
    assert not is_valid(replace(form, measured=((ZERO, *first[1:]), *form.measured[1:])))


@pytest.mark.parametrize(
    ("text", "options", "error", "words"),
    [
        ("ww1w|1w0w|w11W|www1|101w", {}, JobError, "516 qubits"),
        ("ww1w|1w0w|w11W|www1|101w", {"method": "paper"}, JobError, "at least 516 qubits"),
        ("1w0|1w1|0wW|1W0", {"method": "paper"}, JobError, "--max-frame 66"),
        ("YX|XX; ZZ|ZI", {"method": "paper"}, JobError, "never converges on this code, in any order"),
        ("IZ|II|IX; XZ|IX", {"method": "paper"}, JobError, "in row order"),
        ("X|Z", {"method": "best"}, InputError, "'best'"),
        ("X|Z", {"max_frame": 0}, InputError, "max_frame is 0"),
    ],
)
def test_refusals(text, options, error, words):
    with pytest.raises(error, match=words):
        reduce(text, **options)


def test_a_reduction_too_large_to_finish_is_refused_whatever_the_cap():
    rng = random.Random(8)
    code = next(
        c for c in iter(lambda: random_pauli_code(rng, 2, 1, 14), None) if least_frame(c).expansion > 512
    )
    with pytest.raises(JobError, match="at most 512"):
        reduce(code, max_frame=10**9)
