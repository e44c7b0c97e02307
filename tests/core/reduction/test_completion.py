"""Completed codes: the expanded generators, and the one or two that give them a standard form."""

import pytest
from forms import codes_to_complete

from eaqcc.core import Code, JobError, analyze, distances, parse, reduce, reduction_steps
from eaqcc.core.algebra.minimal_basis import row_degree
from eaqcc.core.algebra.rational_matrix import expand_checks, multiply, rank, symplectic_products
from eaqcc.core.rational import ONE, ZERO
from eaqcc.core.reduction import completion
from eaqcc.core.reduction.least_expansion import least_frame


def assert_completes(code, row):
    form = reduce(code, expansion=row.expansion)
    completed, checks = parse(form.to_json()["completed"]), expand_checks(code.checks, row.expansion)
    assert completed == form.completed
    assert completed.checks[: len(checks)] == checks
    assert rank(completed.checks) == len(completed.rows) == len(checks) + row.added

    counts = row.frame, row.ebits, row.ancillas, row.information
    least = least_frame(completed)
    assert (least.expansion, least.frame, least.ebits, least.ancillas, least.information) == (1, *counts)
    assert (form.expansion, form.added) == (row.expansion, row.added)
    assert (form.frame, form.ebits, form.ancillas, form.information) == counts

    size = len(completed.rows)
    assert form.generators == multiply(form.transform, completed.checks)
    assert symplectic_products(form.generators, form.generators) == tuple(
        tuple(ONE if i < 2 * row.ebits and j == i ^ 1 else ZERO for j in range(size)) for i in range(size)
    )
    assert rank(checks + form.generators[2 * row.ebits :]) == len(checks), "the ancillas are the code's own"
    assert distances(completed).distance >= distances(code).distance


def test_completed_codes_have_the_predicted_frame_and_no_lower_distance():
    for code, row in codes_to_complete(12, 8):
        assert_completes(code, row)


def test_the_construction_alone_completes_every_code(monkeypatch):
    monkeypatch.setattr(completion, "_light_rows", lambda code, l: [])
    for code, row in codes_to_complete(13, 3):
        if row.added:
            assert_completes(code, row)


def test_without_ancillas_added_generators_seldom_have_any_memory():
    memories = [
        row_degree(added)
        for code, row in codes_to_complete(12, 8)
        if not row.ancillas
        for added in completion.complete(code, row.expansion).rows[row.expansion * len(code.rows) :]
    ]
    assert sum(memories) < len(memories) / 20


def test_the_least_expansion_when_asked_for_gives_the_usual_form():
    assert reduce("WW|0w", expansion=3) == reduce("WW|0w")
    assert reduce("1W10|1101", expansion=2, method="paper") == reduce("1W10|1101", method="paper")
    assert reduce("1W10|1101").completed == Code(parse("1W10|1101").rows)


def test_the_papers_procedure_may_stop_short_at_a_given_expansion():
    (attempt,) = reduction_steps("1W10|1101", method="paper", expansion=1)
    assert (attempt.expansion, attempt.form) == (1, None)
    with pytest.raises(JobError, match="does not finish at expansion 1; use --method least"):
        reduce("1W10|1101", method="paper", expansion=1)


def test_the_steps_at_a_given_expansion_act_on_the_completed_code():
    (attempt,) = reduction_steps("X|Z", expansion=3)
    assert (attempt.expansion, attempt.added, attempt.form) == (3, 1, reduce("X|Z", expansion=3))
    assert rank(attempt.checks + attempt.form.completed.checks) == len(attempt.checks) == 4


def test_a_code_with_a_least_frame_of_297_keeps_its_distance_in_a_frame_of_6():
    record = analyze(reduce("WwW|0WW|wW0|00W|01w|111", expansion=2).completed.pauli)
    assert (record.least.frame, record.least.ebits, record.least.information) == (6, 3, 3)
    assert record.distance >= 8
