import pytest
from circuit_support import run

from eaqcc.core import Code, build_circuit, parse
from eaqcc.core.algebra.packing import finite_row
from eaqcc.core.decoding.measured_rows import MeasuredRows, measured_rows


@pytest.mark.parametrize(
    ("text", "expansion"),
    [
        ("W1w1; 1Ww0|1110|Ww10", None),
        ("1W|W1|0W|ww|ww|1W|11", None),
        ("WW|0w|1w", None),
        ("1ww|wwW|0WW|111", 3),
    ],
)
def test_bobs_gates_give_his_rows_and_a_trellis_little_larger_than_alices(text, expansion):
    circuit = build_circuit(text, expansion=expansion)
    rows, gates = measured_rows(circuit)
    assert {qubit for gate in gates for qubit in gate.qubits} <= set(circuit.qubits.bob)
    after = run([gate.to_json() for gate in gates], circuit.measured)
    assert rows.code == Code.from_pauli_rows(list(map(finite_row, after)))
    assert rows.code.entanglement == rows.in_trellis_order.entanglement == 0
    alone, in_front = (
        MeasuredRows(code).size.branches
        for code in (circuit.completed, Code.from_pauli_rows(list(map(finite_row, circuit.measured))))
    )
    assert rows.size.branches < 6 * alone < in_front


def test_a_finite_depth_code_of_one_row_needs_no_more_states_with_bobs_qubit():
    code = parse("1wW|ww1|010|11w|111")
    rows, gates = measured_rows(build_circuit(code))
    assert (gates, rows.in_trellis_order.state_bits) == ((), code.state_bits)
