import brute_decoding as brute
import numpy as np
import pytest
import sinter
import stim

from eaqcc.core import Decoder, InputError, ObservableDecoder, build_circuit


@pytest.mark.parametrize("basis", "ZX")
@pytest.mark.parametrize(
    ("text", "expansion"),
    [("111|1wW", None), ("1W10|1101", None), ("WW|0w", None), ("X|Z", 5), ("X; Z", None)],
)
def test_an_error_flips_the_detectors_and_observables_that_it_flips_in_stim(text, expansion, basis):
    circuit = build_circuit(text, expansion=expansion)
    decoder, noisy = ObservableDecoder(circuit, 3, basis=basis), circuit.to_stim(3, noise=0.1, basis=basis)
    [place] = [index for index, step in enumerate(noisy) if step.name == "DEPOLARIZE1"]
    qubits = [target.value for target in noisy[place].targets_copy()]
    for error in brute.random_errors(np.random.default_rng(0), 10, 3, circuit.frame, 0.4):
        steps = (f"{'IXYZ'[a]}_ERROR(1) {qubit}" for a, qubit in zip(error.flat, qubits, strict=True) if a)
        replay = noisy[:place] + stim.Circuit("\n".join(steps)) + noisy[place + 1 :]
        [fired], [flipped] = replay.compile_detector_sampler().sample(1, separate_observables=True)
        assert decoder.syndromes(error).tolist() == fired.tolist()
        assert decoder.observables(error).tolist() == flipped.tolist()


def test_ties_go_to_letters_with_twins_and_the_weight_stays_least():
    decoder, plain = ObservableDecoder("1W10|1101", 10), Decoder("1W10|1101", 10)
    errors = brute.random_errors(np.random.default_rng(1), 50_000, 10, 4, 0.02)
    found = [each.decode(plain.syndromes(errors)) for each in (decoder, plain)]
    assert np.array_equal(*(np.count_nonzero(each, axis=(1, 2)) for each in found))
    wrong, plain_wrong = (decoder.observables(errors ^ each).any(axis=1) for each in found)
    assert plain_wrong.sum() - wrong.sum() > 3 * (wrong != plain_wrong).sum() ** 0.5


def test_sinter_runs_it_beside_another_decoder():
    circuit = build_circuit("1wW|ww1|010|11w|111")
    stats = sinter.collect(
        tasks=[sinter.Task(circuit=circuit.to_stim(10, noise=0.02, basis="X"))],
        decoders=["eaqcc", "vacuous"],
        custom_decoders={"eaqcc": ObservableDecoder(circuit, 10, basis="X")},
        max_shots=2000,
        num_workers=1,
    )
    errors = {each.decoder: each.errors for each in stats}
    assert [each.shots for each in stats] == [2000, 2000]
    assert errors["eaqcc"] < 20 < 500 < errors["vacuous"]


@pytest.mark.parametrize(("frames", "basis"), [(5, "X"), (6, "Z")])
def test_the_error_model_of_another_experiment_is_refused(frames, basis):
    decoder = ObservableDecoder("111|1wW", 5)
    own = decoder.circuit.to_stim(5, noise=0.1)
    for options in {}, {"decompose_errors": True, "ignore_decomposition_failures": True}:
        assert decoder.compile_decoder_for_dem(dem=own.detector_error_model(**options)) is decoder
    other = decoder.circuit.to_stim(frames, noise=0.1, basis=basis)
    with pytest.raises(InputError, match="is not that of 5 frames"):
        decoder.compile_decoder_for_dem(dem=other.detector_error_model())
