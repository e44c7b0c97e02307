from dataclasses import replace
from functools import cache

import pytest
import stim
from circuit_support import circuit_of
from seed_support import REFERENCE_SEEDS, same_span

from eaqcc.core import Code, InputError, JobError, Seed, build_seed, parse, read_codes
from eaqcc.core.circuits import seed_encoder, seed_stream

seed_of = cache(build_seed)

FIRST_CLASS = ["111|1wW", "XXX|IYX; YIX|IIX; ZXX|YXI", "w101|11Ww; WWWw|Wwww", "XZZXI; IXZZX; XIXZZ; ZXIXZ"]
SECOND_CLASS = ["1W10|1101", "X|Z", "0WW|W1w", "YX|XX; ZZ|ZI", "w1W|W0w|00W|01W", REFERENCE_SEEDS[12]["code"]]
# Rows that start late, or have a common factor; no information qubit; then expansions that add generators.
UNUSUAL = ["XXX|XZY; III|III|ZZZ|ZYX", "XXX|IYZ|XZY; ZZZ|ZYX", "XZ|ZX; ZI|IZ; IX"]
CASES = [(text, None) for text in FIRST_CLASS + SECOND_CLASS + UNUSUAL]
CASES += [("111|1wW", 2), ("X|Y|Z|Y", 5), ("WW|0w", 2), ("XXX|IYX; YIX|IIZ; ZXX|YXI", 1)]


def position(stream, name):
    return next(index for index, instruction in enumerate(stream) if instruction.name == name)


def test_the_cases_cover_both_classes_and_added_generators():
    classes = [
        {circuit_of(text, expansion=None).finite_depth for text in texts}
        for texts in (FIRST_CLASS, SECOND_CLASS)
    ]
    assert classes == [{True}, {False}]
    assert [seed_of(text, expansion=l).added for text, l in CASES[-4:]] == [0, 1, 2, 1]


@pytest.mark.parametrize(("text", "expansion"), CASES)
def test_the_text_the_tableau_and_the_gates_are_one_seed_of_the_code(text, expansion):
    seed = seed_of(text, expansion=expansion)
    printed = seed.to_json()
    assert same_span(parse(printed["text"]), circuit_of(text, expansion=expansion).completed)
    gates = stim.Circuit(f"I {seed.memory + seed.frame - 1}\n{printed['gates']}")
    assert gates.to_tableau() == seed.to_tableau()


@pytest.mark.parametrize(("text", "expansion"), CASES)
def test_with_no_noise_no_detector_fires_and_the_information_comes_back(text, expansion):
    """Raw outcomes. An X on an information qubit before encoding must flip that qubit's outcome alone."""
    seed = seed_of(text, expansion=expansion)
    stream = seed.to_stim(3)
    at = {tuple(map(int, place)): qubit for qubit, place in stream.get_final_qubit_coordinates().items()}
    written = [at[t, seed.ebits + j] for t in range(3) for j in range(seed.information) if (t + j) % 2 == 0]
    start = position(stream, "TICK")
    stream.insert(start, stim.CircuitInstruction("X", written))
    expected = [False] * stream.num_detectors + [qubit in written for qubit in range(stream.num_qubits)]
    assert stream.compile_sampler(seed=1).sample(8).tolist() == [expected] * 8


@pytest.mark.parametrize(("text", "expansion"), CASES)
def test_each_single_error_flips_the_detectors_and_observables_that_it_flips_in_the_circuit(text, expansion):
    """test_stream.py checks the circuit's. Distinct probabilities tell the errors apart."""

    def error_model(encoder, frames, basis):
        stream = encoder.to_stim(frames, noise=0.1, basis=basis)
        channel = position(stream, "DEPOLARIZE1")
        targets = stream[channel].targets_copy()
        errors = [(name, target) for target in targets for name in ("X_ERROR", "Z_ERROR")]
        lines = (f"{name}({(i + 1) / 4096}) {target.value}" for i, (name, target) in enumerate(errors))
        return (
            stream[:channel] + stim.Circuit("\n".join(lines)) + stream[channel + 1 :]
        ).detector_error_model()

    for frames, basis in (1, "Z"), (4, "Z"), (4, "X"):
        seed = error_model(seed_of(text, expansion=expansion), frames, basis)
        assert seed.num_errors
        assert seed.approx_equals(
            error_model(circuit_of(text, expansion=expansion), frames, basis), atol=1e-9
        )


def test_a_refusal_by_size_names_a_length_that_is_accepted(monkeypatch):
    monkeypatch.setattr(seed_stream, "MAX_OPERATIONS", 20_000)
    seed = seed_of("X|Z", expansion=None)
    with pytest.raises(InputError, match="limit of 20000; ask for at most") as refusal:
        seed.to_stim(5000)
    most = int(str(refusal.value).split()[-2])
    assert seed.to_stim(most).num_observables == most
    with pytest.raises(InputError):
        seed.to_stim(most + 1)


@pytest.mark.parametrize(
    ("code", "wrong", "message"),
    [
        (REFERENCE_SEEDS[1]["code"], REFERENCE_SEEDS[7]["seed"], "do not match"),
        (REFERENCE_SEEDS[1]["code"], REFERENCE_SEEDS[0]["seed"], "not a finite product"),
        (REFERENCE_SEEDS[3]["code"], REFERENCE_SEEDS[3]["seed"], "failed its check"),
    ],
)
def test_a_wrong_seed_fails_the_check(code, wrong, message, monkeypatch):
    monkeypatch.setattr(seed_encoder, "construct", lambda *_: read_codes(wrong)[0].seed)
    with pytest.raises(JobError, match=message):
        build_seed(code)


def test_the_check_refuses_a_catastrophic_seed_and_one_below_its_bound():
    seed = build_seed("ZZ")
    assert "below the lower bound" in seed_encoder._fault(replace(seed, memory_limit=1))
    # The information qubit is added to a memory qubit that is never sent.
    accumulator = Seed(1, 1, 1, 0, (0b110_000, 0b010_000, 0b011_000, 0b000_100, 0b000_111, 0b000_001))
    assert seed_encoder._fault(replace(seed, **vars(accumulator))) == "it is catastrophic"


def test_a_code_past_the_limit_is_refused_and_its_circuit_names_no_seed():
    code = Code.from_pauli_rows([(1 | 1 << 129, 1, 0, 0)])
    with pytest.raises(JobError, match="129 state bits, and the limit for seeds is 128"):
        build_seed(code)
    assert circuit_of(code).to_json()["seed_memory"] is None
