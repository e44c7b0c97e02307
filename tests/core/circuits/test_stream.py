from random import Random
from xml.etree import ElementTree

import numpy as np
import pytest
import stim
from circuit_support import circuit_of
from support import random_pauli_code

from eaqcc.core import InputError
from eaqcc.core.circuits import build_circuit
from eaqcc.core.reduction.least_expansion import least_frame

FIRST_CLASS = [
    "111|1wW",
    "XXX|IYX; YIX|IIX; ZXX|YXI",
    "w101|11Ww; WWWw|Wwww",
    "XZZXI; IXZZX; XIXZZ; ZXIXZ",
    "X|Y|X",
]
SECOND_CLASS = ["1W10|1101", "X|Z", "0WW|W1w", "YXZ|YXI; ZZY|YZY", "YX|XX; ZZ|ZI", "w1W|W0w|00W|01W"]
CASES = [(text, "least") for text in FIRST_CLASS + SECOND_CLASS] + [("1W10|1101", "paper")]


def position(stream, name):
    return next(index for index, instruction in enumerate(stream) if instruction.name == name)


def qubit_at(stream):
    return {tuple(map(int, place)): qubit for qubit, place in stream.get_final_qubit_coordinates().items()}


def assert_data_comes_back(circuit, frames, basis, rng):
    """Raw outcomes, since Stim's detectors would forgive a constant wrong sign."""
    stream = circuit.to_stim(frames, basis=basis)
    assert not stream.detector_error_model().num_errors, "raises where an outcome is random"
    at, start = qubit_at(stream), position(stream, "TICK")
    data = [at[frame, qubit] for frame in range(frames) for qubit in circuit.qubits.information]
    bits = [rng.random() < 0.5 for _ in data]
    written = stream[:start]
    written.append(
        "X" if basis == "Z" else "Z", [qubit for qubit, bit in zip(data, bits, strict=True) if bit]
    )
    outcomes = (written + stream[start:]).compile_sampler(seed=1).sample(8)
    assert stream.num_detectors >= frames * len(circuit.measured)
    assert stream.num_observables == len(data)
    assert outcomes.tolist() == [[False] * stream.num_detectors + bits] * 8


def syndromes(circuit, frames):
    """The detectors, as (shift, row), that each single error fires. Errors are (frame, qubit, letter)."""
    stream = circuit.to_stim(frames, noise=0.1)
    channel, at = position(stream, "DEPOLARIZE1"), qubit_at(stream)
    bob = len(circuit.qubits.bob)
    errors = [(t, q, letter) for t in range(frames) for q in range(circuit.frame) for letter in "XYZ"]
    assert [target.value for target in stream[channel].targets_copy()] == [
        at[t, bob + q] for t, q, _ in errors[::3]
    ]
    simulator = stim.FlipSimulator(batch_size=len(errors), num_qubits=stream.num_qubits, seed=1)
    simulator.do(stream[:channel])
    for letter in "XYZ":
        mask = np.zeros((stream.num_qubits, len(errors)), bool)
        for shot, (t, q, wanted) in enumerate(errors):
            mask[at[t, bob + q], shot] = wanted == letter
        simulator.broadcast_pauli_errors(pauli=letter, mask=mask)
    simulator.do(stream[channel + 1 :])
    places = stream.get_detector_coordinates()
    return {
        error: frozenset(tuple(map(int, places[index])) for index in np.flatnonzero(flips))
        for error, flips in zip(errors, simulator.get_detector_flips().T, strict=True)
    }


def predicted(code, l, frame, qubit, letter):
    """From the rows as given, with no expansion: the shifts of each row that anticommute with the error."""
    time, column = divmod(frame * l * code.n + qubit, code.n)
    fired = set()
    for index, row in enumerate(code.rows):
        clashes = row[column] * (letter in "XY") ^ row[code.n + column] * (letter in "ZY")
        for delay in range(clashes.bit_length()):
            if clashes >> delay & 1:
                shift, part = divmod(time - delay, l)
                fired.add((shift, part * len(code.rows) + index))
    return fired


def test_the_cases_cover_both_classes():
    assert [circuit_of(text, method="least").finite_depth for text in FIRST_CLASS + SECOND_CLASS] == [
        *[True] * len(FIRST_CLASS),
        *[False] * len(SECOND_CLASS),
    ]


@pytest.mark.parametrize("basis", "ZX")
@pytest.mark.parametrize(("text", "method"), CASES)
def test_without_noise_every_outcome_is_zero_and_the_data_comes_back(text, method, basis):
    for frames in (1, 7):
        assert_data_comes_back(circuit_of(text, method=method), frames, basis, Random(frames))


def test_the_data_of_random_codes_comes_back():
    rng, built = Random(3), 0
    while built < 40:
        n = rng.randint(1, 4)
        code = random_pauli_code(rng, n, rng.randint(1, 2 * n), rng.randint(1, 3))
        if least_frame(code).frame <= 16:
            assert_data_comes_back(build_circuit(code), 2, rng.choice("ZX"), rng)
            built += 1


@pytest.mark.parametrize(("text", "method"), CASES)
def test_an_error_fires_exactly_the_detectors_that_the_check_matrix_predicts(text, method):
    circuit = circuit_of(text, method=method)
    found = syndromes(circuit, 4)
    assert len(found) == 4 * 3 * circuit.frame
    for error, fired in found.items():
        assert fired == predicted(circuit.code, circuit.expansion, *error)


@pytest.mark.parametrize("text", ["111|1wW", "0WW|W1w", "w1W|W0w|00W|01W"])
def test_single_errors_of_a_distance_three_code_have_distinct_syndromes_up_to_the_ends(text):
    found = list(syndromes(circuit_of(text, method="least"), 6).values())
    assert all(found)
    assert len(set(found)) == len(found) == 6 * 3 * circuit_of(text, method="least").frame


@pytest.mark.parametrize(("text", "distance"), [("1W10|1101", 2), ("111|1wW", 3), ("0WW|W1w", 3)])
def test_stim_finds_the_codes_distance(text, distance):
    lightest = (
        circuit_of(text, method="least")
        .to_stim(5, noise=0.01, basis=basis)
        .search_for_undetectable_logical_errors(
            dont_explore_detection_event_sets_with_size_above=8,
            dont_explore_edges_with_degree_above=8,
            dont_explore_edges_increasing_symptom_degree=False,
        )
        for basis in "ZX"
    )
    assert min(map(len, lightest)) == distance


@pytest.mark.parametrize("basis", "ZX")
@pytest.mark.parametrize("text", ["1W10|1101", "111|1wW", "w1W|W0w|00W|01W"])
def test_observables_are_the_logical_operators_of_the_endless_stream(text, basis):
    circuit = circuit_of(text, method="least")
    stream, size = circuit.to_stim(3, noise=0.1, basis=basis), circuit.qubits.count
    at, decoder = qubit_at(stream), stream[position(stream, "DETECTOR") :]
    decoder = stim.Circuit("\n".join(str(step) for step in decoder if stim.gate_data(step.name).is_unitary))
    assert stream.num_observables == 3 * len(circuit.qubits.information) > 0
    for frame in range(3):
        for qubit, row in zip(circuit.qubits.information, circuit.logical[basis == "X" :: 2], strict=True):
            bare, expected = stim.PauliString(stream.num_qubits), np.zeros((2, stream.num_qubits), bool)
            bare[at[frame, qubit]] = basis
            for column, entry in enumerate(row):
                for t in entry.exponents():
                    expected[1 - column // size, at[frame + t, column % size]] = True
            assert np.array_equal(bare.before(decoder).to_numpy(), expected)


@pytest.mark.parametrize(
    ("text", "expansion", "added"),
    [("X|Y|Z|Y", 5, 1), ("XXX|IYX; YIX|IIZ; ZXX|YXI", 1, 1), ("WW|0w", 2, 2), ("w1W|W0w|00W|11w", 2, 2)],
)
def test_stim_confirms_circuits_with_added_generators(text, expansion, added):
    circuit = circuit_of(text, expansion=expansion)
    assert circuit.added == added
    for basis in "ZX":
        assert_data_comes_back(circuit, 3, basis, Random(1))
    own = expansion * len(circuit.code.rows)
    found = syndromes(circuit, 3)
    assert len(found) == 3 * 3 * circuit.frame
    for error, fired in found.items():
        assert fired == predicted(circuit.completed, 1, *error)
        assert {place for place in fired if place[1] < own} == predicted(circuit.code, expansion, *error)


def test_the_diagram_is_svg():
    assert ElementTree.fromstring(circuit_of("X|Z").to_svg(2)).tag.endswith("svg")


@pytest.mark.parametrize(
    ("frames", "options", "message"),
    [
        (0, {}, "0 frames"),
        (2.5, {}, "2.5 frames"),
        (10**12, {}, "limit of 10000"),
        (3, {"noise": 0.9}, "0.9"),
        (3, {"noise": float("nan")}, "nan"),
        (3, {"basis": "Y"}, "'Y'"),
    ],
)
def test_refusals(frames, options, message):
    with pytest.raises(InputError, match=message):
        circuit_of("X|Z").to_stim(frames, **options)


def test_a_refusal_by_size_names_a_length_that_is_accepted():
    circuit = circuit_of("1W10|1101")
    with pytest.raises(InputError, match="limit of 20000; ask for at most") as refusal:
        circuit.to_svg(5000)
    most = int(str(refusal.value).split()[-2])
    assert circuit.to_svg(most)
    with pytest.raises(InputError):
        circuit.to_svg(most + 1)
