from collections import Counter
from dataclasses import replace
from functools import reduce
from itertools import combinations
from random import Random

import pytest
from circuit_support import circuit_of, operator, read_poly, run, unencoded
from forms import codes_to_complete, determinant
from support import REFERENCE_CODES, random_gf4_code, random_pauli_code

from eaqcc.core import Code, InputError, JobError, parse
from eaqcc.core.algebra.minimal_basis import minimal_basic
from eaqcc.core.algebra.packing import finite_row
from eaqcc.core.algebra.rational_matrix import (
    add_multiple,
    expand_checks,
    rank,
    symplectic_products,
)
from eaqcc.core.circuits import build_circuit, synthesis
from eaqcc.core.circuits.check import check
from eaqcc.core.rational import ONE, ZERO
from eaqcc.core.reduction.least_expansion import least_frame


def differences(left, right):
    return tuple(add_multiple(a, ONE, b) for a, b in zip(left, right, strict=True))


def assert_theorem_one(circuit):
    printed = circuit.to_json()
    ebits, size = len(printed["qubits"]["bob"]), circuit.qubits.count
    assert printed["qubits"]["bob"] == list(range(ebits))
    assert sorted(qubit for role in printed["qubits"].values() for qubit in role) == list(range(size))
    assert 2 * ebits == 2 * circuit.code.entanglement * circuit.frame + circuit.added
    assert all(qubit >= ebits for gate in printed["encoder"] for qubit in gate["qubits"])
    assert all(gate["gate"] != "INVERSE" for gate in printed["decoder"])

    stabilizer, information = unencoded(printed["qubits"])
    encoded = run(printed["encoder"], stabilizer + information)
    stabilizer, logical = encoded[: len(stabilizer)], encoded[len(stabilizer) :]
    checks = expand_checks(circuit.code.checks, circuit.expansion)
    checks += parse(printed["completed"]).checks[len(checks) :]
    alice = tuple(row[ebits:size] + row[size + ebits :] for row in stabilizer)
    assert rank(checks + alice) == rank(alice) == len(checks)

    decoded = run(printed["decoder"], encoded)
    returned = differences(decoded[len(stabilizer) :], information)
    assert rank(decoded[: len(stabilizer)] + returned) == len(stabilizer)

    reported = circuit.measured + differences(circuit.logical, logical)
    assert rank(reported + stabilizer) == rank(circuit.measured) == len(stabilizer)
    assert all(entry.is_laurent for row in circuit.measured + circuit.logical for entry in row)
    assert not any(map(any, symplectic_products(circuit.measured, circuit.measured + circuit.logical)))


def invariant_degree(code):
    """The degree of the product of Ω's non-zero invariant factors, for a basic check matrix."""
    omega = Code(minimal_basic(code.rows)).omega
    choices = list(combinations(range(len(omega)), rank(omega)))
    minors = (
        determinant(tuple(tuple(omega[i][j] for j in columns) for i in rows)).numerator
        for rows in choices
        for columns in choices
    )
    return reduce(lambda a, b: a.gcd(b), minors).degree()


def inverse_degree(circuit):
    return sum(gate.powers[-1] for gate in circuit.encoder if gate.name == "INVERSE")


SMALL_REFERENCE_CASES = [
    (line["code"], method, line[f"{method}_expansion"])
    for line in REFERENCE_CODES
    for method, cap in (("least", 24), ("paper", 12))
    if 0 < (line[f"{method}_expansion"] or 0) * line["n"] <= cap
    and (method == "least" or line["paper_expansion"] != line["least_expansion"])
]


@pytest.mark.parametrize(("text", "method", "expansion"), SMALL_REFERENCE_CASES)
def test_theorem_one_on_the_reference_codes(text, method, expansion):
    circuit = circuit_of(text, method=method)
    assert circuit.expansion == expansion
    assert_theorem_one(circuit)


@pytest.mark.parametrize(("method", "counts"), [("least", (4, 1, 3)), ("paper", (8, 2, 6))])
def test_the_papers_example(method, counts):
    circuit = circuit_of("1W10|1101", method=method)
    assert (circuit.frame, len(circuit.qubits.ebit), len(circuit.qubits.information)) == counts
    assert [gate.poly for gate in circuit.encoder if gate.name == "INVERSE"] == ["1+D+D^2"]
    assert_theorem_one(circuit)


def test_both_methods_have_reference_cases():
    assert Counter(method for _, method, _ in SMALL_REFERENCE_CASES) == {"least": 50, "paper": 12}


def test_the_reference_circuits_stay_small():
    lines = [line for line in REFERENCE_CODES if line["least_expansion"] * line["n"] <= 24]
    circuits = [circuit_of(line["code"], method="least") for line in lines]
    gates = sum(circuit.encoder_cost.two_qubit_gates for circuit in circuits)
    assert gates < 4 * sum(circuit.frame for circuit in circuits)
    assert sum(circuit.encoder_cost.span for circuit in circuits) < 6 * len(circuits)


@pytest.fixture
def two_attempts(monkeypatch):
    monkeypatch.setattr(synthesis, "_MAX_ATTEMPTS", 2)


def test_random_codes_get_circuits_with_no_more_infinite_depth_than_they_need(two_attempts):
    rng, kinds = Random(6), set()
    for _ in range(220):
        n, memory = rng.randint(1, 4), rng.randint(0, 2)
        if rng.random() < 0.7:
            code = random_pauli_code(rng, n, rng.randint(1, min(2 * n, 4)), memory)
        else:
            code = random_gf4_code(rng, n, rng.randint(1, min(n, 2)), memory)
        if least_frame(code).frame > 10:
            continue
        circuit = build_circuit(code)
        assert_theorem_one(circuit)
        assert 2 * inverse_degree(circuit) == invariant_degree(code)
        assert circuit.finite_depth == (invariant_degree(code) == 0)
        qubits = circuit.qubits
        kinds.add((circuit.finite_depth, bool(qubits.ebit), bool(qubits.ancilla), bool(qubits.information)))
    assert len(kinds) == 8, "both classes, with and without each kind of qubit"


def test_random_codes_get_circuits_at_any_expansion(two_attempts):
    for code, row in codes_to_complete(15, 1):
        circuit = build_circuit(code, expansion=row.expansion)
        assert (circuit.frame, circuit.added) == (row.frame, row.added)
        assert len(circuit.qubits.information) == row.information
        assert_theorem_one(circuit)


def test_a_code_with_a_least_frame_of_297_gets_a_circuit_at_frame_30():
    circuit = build_circuit("WwW|0WW|wW0|00W|01w|111", expansion=10)
    assert (circuit.frame, len(circuit.qubits.ebit), len(circuit.qubits.information)) == (30, 11, 19)
    assert circuit.completed.degree == 2 * circuit.code.degree
    assert circuit.encoder_cost.two_qubit_gates < 20 * 30


def test_scrambled_ebits_and_ancillas_get_a_finite_depth_encoder(two_attempts):
    rng = Random(7)
    for _ in range(40):
        n = rng.randint(2, 6)
        ebits = rng.randint(0, n - 1)
        rows = [operator(n, "X", qubit) for qubit in range(ebits)]
        rows += [operator(n, "Z", qubit) for qubit in range(rng.randint(max(ebits, 1), n))]
        gates = []
        for _ in range(4 * n):
            a, b = rng.sample(range(n), 2)
            name, pair = rng.choice([("CNOT", [a, b]), ("CZ", [a, b]), ("CZ", [a, a])])
            gates.append({"gate": name, "qubits": pair, "poly": rng.choice(["1", "D", "D^-1"])})
            gates.append({"gate": rng.choice("HP"), "qubits": [a]})
        rows = run(gates, rows)
        # A common factor gives Ω a determinant that is no monomial, yet the code stays the same.
        rows = [add_multiple(rows[0], read_poly("D+D^2"), rows[0]), *rows[1:]]
        circuit = build_circuit(Code.from_pauli_rows([finite_row(row) for row in rows]))
        assert circuit.finite_depth
        assert circuit.decoder == circuit.encoder[::-1]
        assert_theorem_one(circuit)


@pytest.mark.parametrize("text", ["X|Y|X", "X|Z|I|Z|X", "XI|XX|XI", "XI|II|IZ|II|XI", "Y|X|Y|X|Y"])
def test_rows_with_the_same_letter_at_both_ends(text):
    assert_theorem_one(build_circuit(text))


def test_a_block_code_needs_no_memory():
    circuit = circuit_of("XZZXI; IXZZX; XIXZZ; ZXIXZ")
    assert circuit.finite_depth
    assert circuit.encoder_cost.span == circuit.decoder_cost.span == 1
    assert_theorem_one(circuit)


def test_a_common_factor_changes_what_bob_measures_and_not_the_gates():
    plain, multiple = circuit_of("XXX|XZY"), circuit_of("XXX|IYZ|XZY")
    assert multiple.encoder == plain.encoder
    assert multiple.measured == parse("XXX|IYZ|XZY").checks


@pytest.mark.parametrize("text", ["1W10|1101", "111|1wW", "wW1|110|1ww|111", "ZX|IZ|YX; YZ|XY|YZ"])
def test_no_output_depends_on_frames_past_the_span(text):
    circuit = circuit_of(text)
    size = circuit.qubits.count
    singles = [operator(size, letter, qubit) for qubit in range(size) for letter in "ZX"]
    for gates, cost in ((circuit.encoder, circuit.encoder_cost), (circuit.decoder, circuit.decoder_cost)):
        images = run([gate.to_json() for gate in gates], singles)
        assert -min(entry.shift for row in images for entry in row if entry) < cost.span


@pytest.mark.parametrize("text", ["1W10|1101", "111|1wW", "XXX|IYX; YIX|IIX; ZXX|YXI"])
def test_the_check_notices_any_missing_encoder_gate(text):
    circuit = circuit_of(text)
    assert len(circuit.encoder) > 3
    for index in range(len(circuit.encoder)):
        with pytest.raises(JobError, match="failed its check"):
            check(replace(circuit, encoder=circuit.encoder[:index] + circuit.encoder[index + 1 :]))


def test_the_check_notices_a_wrong_decoder_or_stabilizer():
    circuit = circuit_of("1W10|1101")
    with pytest.raises(JobError, match="does not return"):
        check(replace(circuit, decoder=circuit.decoder[:-1]))
    with pytest.raises(JobError, match="infinite depth"):
        check(replace(circuit, decoder=circuit.encoder[::-1]))
    with pytest.raises(JobError, match="Bob's qubits"):
        check(replace(circuit, encoder=circuit.decoder))
    first, second = circuit.measured
    for measured in ((first, first), (first, (ZERO if second[0] else ONE, *second[1:]))):
        forged = replace(circuit)
        vars(forged)["measured"] = measured
        with pytest.raises(JobError, match="measured operators"):
            check(forged)


def test_the_same_code_always_gets_the_same_circuit():
    assert build_circuit("wW1|110|1ww|111") == circuit_of("wW1|110|1ww|111")


def test_frame_64_is_built_and_stays_small():
    circuit = build_circuit("X" * 32 + "|Z" + "X" * 31)
    assert circuit.frame == 64
    assert circuit.encoder_cost.two_qubit_gates < 4 * 64
    assert_theorem_one(circuit)


@pytest.mark.parametrize(
    ("text", "options", "error", "message"),
    [
        ("1011|W0W1|WW11|w0w0|0W1w", {"max_frame": 200}, JobError, "132 qubits.*limit for circuits is 64"),
        ("X" * 65, {"max_frame": 65}, JobError, "65 qubits.*limit for circuits is 64"),
        ("1w0|1w1|0wW|1W0", {"method": "paper", "max_frame": 66}, JobError, "64 qubits, the limit"),
        ("1w0|1w1|0wW|1W0", {"max_frame": 30}, JobError, "33 qubits.*cap of 30"),
        ("YX|XX; ZZ|ZI", {"method": "paper"}, JobError, "never converges"),
        ("1+D^129, 1", {}, JobError, "258 frames.*256"),
        ("X|Z", {"method": "best"}, InputError, "best"),
    ],
)
def test_refusals(text, options, error, message):
    with pytest.raises(error, match=message):
        build_circuit(text, **options)
