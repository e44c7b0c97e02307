import math

import brute_decoding as brute
import numpy as np
import pytest
import sinter
import stim

from eaqcc.core import Decoder, InputError, Noise, ObservableDecoder, build_circuit, build_seed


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
        assert decoder.compile_decoder_for_dem(dem=own.detector_error_model(**options)).frames == 5
    for noise in 0.1, Noise(0.1, math.inf):
        other = decoder.circuit.to_stim(frames, noise=noise, basis=basis)
        with pytest.raises(InputError, match="is not that of 5 frames"):
            decoder.compile_decoder_for_dem(dem=other.detector_error_model())


def with_channel(circuit, frames, basis, channel):
    """The experiment with other noise. `channel` gives its lines from the qubits that are sent."""
    noisy = circuit.to_stim(frames, noise=0.1, basis=basis)
    [place] = [index for index, step in enumerate(noisy) if step.name == "DEPOLARIZE1"]
    qubits = [target.value for target in noisy[place].targets_copy()]
    return noisy[:place] + stim.Circuit("\n".join(channel(qubits))) + noisy[place + 1 :]


def outcome_chances(model, combine=np.add):
    """The exact probability of each pair [observables, detectors], from the model alone.

    With `np.maximum` it is the probability of the likeliest set of the model's errors that gives the pair.
    """
    chances = np.zeros(2 ** (model.num_detectors + model.num_observables))
    chances[0] = 1
    for error in (line for line in model.flattened() if line.type == "error"):
        [p], flips = error.args_copy(), 0
        for target in (target for target in error.targets_copy() if not target.is_separator()):
            flips ^= 1 << target.val + model.num_detectors * target.is_logical_observable_id()
        chances = combine((1 - p) * chances, p * chances[np.arange(len(chances)) ^ flips])
    return chances.reshape(-1, 2**model.num_detectors)


def exact_rate(decoder, chances):
    """How often the decoder predicts wrongly, summed over all values of the detectors."""
    every = np.flatnonzero(chances.any(axis=0))
    predicted = decoder.predict(every[:, None] >> np.arange(decoder.syndrome_length) & 1)
    return 1 - chances[predicted @ (1 << np.arange(predicted.shape[1])), every].sum()


CHANNELS = {
    "biased": lambda qubits: [f"PAULI_CHANNEL_1(0.0005,0.0005,0.05) {qubit}" for qubit in qubits],
    "Z alone": lambda qubits: [f"Z_ERROR(0.05) {qubit}" for qubit in qubits],
    "two bad qubits": lambda qubits: [
        f"DEPOLARIZE1({0.3 if i in (1, 5) else 0.002}) {q}" for i, q in enumerate(qubits)
    ],
    "all differ": lambda qubits: [
        f"{'XYZ'[(q + i) % 3]}_ERROR({0.1 / (9 * i + 1 + q % 5)}) {q}" for q in qubits for i in (0, 1)
    ],
    "nearly certain": lambda qubits: [f"X_ERROR(0.97) {qubit}" for qubit in qubits],
}


@pytest.mark.parametrize("channel", CHANNELS)
@pytest.mark.parametrize(("text", "frames"), [("111|1wW", 4), ("w1W|101", 3), ("1W10|1101", 2)])
def test_the_models_probabilities_bring_it_near_maximum_likelihood(text, frames, channel):
    decoder = ObservableDecoder(text, frames, basis="X")
    model = with_channel(decoder.circuit, frames, "X", CHANNELS[channel]).detector_error_model(
        approximate_disjoint_errors=True, decompose_errors=True, ignore_decomposition_failures=True
    )
    chances = outcome_chances(model)
    before, best = exact_rate(decoder, chances), 1 - chances.max(axis=0).sum()
    by_likeliest_error = (
        1 - chances[outcome_chances(model, np.maximum).argmax(axis=0), range(chances.shape[1])].sum()
    )
    rate = exact_rate(decoder.compile_decoder_for_dem(dem=model), chances)
    # The decoder looks for the likeliest error, where maximum likelihood adds up each class.
    assert rate <= 1.05 * by_likeliest_error
    assert rate <= 1.1 * best
    assert exact_rate(decoder, chances) == before


def test_sinter_decodes_each_task_by_its_own_model():
    circuit = build_circuit("111|1wW")
    tasks = [
        sinter.Task(circuit=with_channel(circuit, 6, "X", CHANNELS[name]), json_metadata=name)
        for name in ("biased", "Z alone")
    ]
    decoders = {"eaqcc": ObservableDecoder(circuit, 6, basis="X")}
    stats = sinter.collect(
        tasks=tasks, decoders=["eaqcc"], custom_decoders=decoders, max_shots=100_000, num_workers=1
    )
    errors = {each.json_metadata: each.errors for each in stats}
    for task in tasks:
        chances = outcome_chances(task.circuit.detector_error_model(approximate_disjoint_errors=True))
        best = 100_000 * (1 - chances.max(axis=0).sum())
        assert errors[task.json_metadata] == pytest.approx(best, abs=6 * best**0.5)


def test_errors_on_two_qubits_are_not_ignored_in_silence():
    decoder = ObservableDecoder("111|1wW", 3)

    def model(noise):
        def channel(qubits):
            return [f"E(0.01) X{qubits[0]} Z{qubits[-1]}", *(f"{noise} {qubit}" for qubit in qubits)]

        return with_channel(decoder.circuit, 3, "Z", channel).detector_error_model()

    with pytest.warns(UserWarning, match="1 of the model's errors"):
        decoder.compile_decoder_for_dem(dem=model("DEPOLARIZE1(0.01)"))
    with pytest.raises(InputError, match="keep the circuit's noise to single qubits"):
        decoder.compile_decoder_for_dem(dem=model("Z_ERROR(0.01)"))


def test_sinter_predicts_in_memory_and_on_disk(tmp_path):
    circuit, noise = build_circuit("111|1wW"), Noise(0.05, 50)
    experiment = circuit.to_stim(6, noise=noise, basis="X")
    model = experiment.detector_error_model(approximate_disjoint_errors=True)
    fired, flipped = experiment.compile_detector_sampler(seed=1).sample(10_000, separate_observables=True)
    ours = {"decoder": "eaqcc", "custom_decoders": {"eaqcc": ObservableDecoder(circuit, 6, basis="X")}}
    predicted = sinter.predict_observables(dem=model, dets=fired, **ours)
    assert 100 < (predicted != flipped).any(axis=1).sum() < 200

    model.to_file(tmp_path / "model")
    np.savetxt(tmp_path / "shots", fired, "%d", delimiter="")
    files = {
        "dem_path": tmp_path / "model",
        "dets_path": tmp_path / "shots",
        "obs_out_path": tmp_path / "out",
    }
    sinter.predict_on_disk(**files, dets_format="01", obs_out_format="01", **ours)
    assert np.array_equal(np.genfromtxt(tmp_path / "out", int, delimiter=1), predicted)


def own_rate(decoder, noise, erasure, shots):
    """How often an observable is predicted wrongly, on errors and erasures that NumPy draws."""
    rng, shape = np.random.default_rng(2), (shots, decoder.frames, decoder.code.n)
    erased = rng.random(shape) < erasure
    errors = np.where(
        erased, rng.integers(4, size=shape), rng.choice(4, shape, p=np.float64(noise.probabilities))
    )
    predicted = decoder.predict(decoder.syndromes(errors), erased)
    return (predicted != decoder.observables(errors)).any(axis=1).mean()


@pytest.mark.parametrize("build", [build_circuit, build_seed])
@pytest.mark.parametrize(
    ("text", "noise", "erasure"),
    [("w1W|101", Noise(0.02), 0.1), ("111|1wW", Noise(0), 0.3), ("1w|11", Noise(0.05, 10), 0.2)],
)
def test_stims_heralded_shots_are_decoded_at_the_rate_of_our_own(build, text, noise, erasure):
    decoder, shots = ObservableDecoder(text, 4, noise, basis="X"), 50_000
    experiment = build(text).to_stim(4, noise=noise, erasure=erasure, basis="X")
    fired, flipped = experiment.compile_detector_sampler(seed=1).sample(shots, separate_observables=True)
    wanted = own_rate(decoder, noise, erasure, shots)
    rate, blind = (
        (decoder.predict(bits) != flipped).any(axis=1).mean()
        for bits in (fired, fired[:, : decoder.syndrome_length])
    )
    assert rate == pytest.approx(wanted, abs=4 * (2 * wanted / shots) ** 0.5)
    assert blind > 2 * rate > 0.01


def test_sinter_uses_the_heralds_and_the_bias():
    circuit, noise, shots = build_circuit("111|1wW"), Noise(0.05, 50), 50_000
    [stats] = sinter.collect(
        tasks=[sinter.Task(circuit=circuit.to_stim(6, noise=noise, erasure=0.1, basis="X"))],
        decoders=["eaqcc"],
        custom_decoders={"eaqcc": ObservableDecoder(circuit, 6, basis="X")},
        max_shots=shots,
        num_workers=1,
    )
    wanted = own_rate(ObservableDecoder(circuit, 6, noise, basis="X"), noise, 0.1, shots)
    assert stats.errors / shots == pytest.approx(wanted, abs=5 * (2 * wanted / shots) ** 0.5)


def test_a_model_of_erasures_alone_tells_its_basis():
    decoder = ObservableDecoder("111|1wW", 3)
    own, other = (
        decoder.circuit.to_stim(3, erasure=0.1, basis=basis).detector_error_model(
            approximate_disjoint_errors=True
        )
        for basis in "ZX"
    )
    syndrome = decoder.syndromes("XXI")
    assert decoder.compile_decoder_for_dem(dem=own).decode(syndrome, "110")[0].tolist() == [1, 1, 0]
    with pytest.raises(InputError, match="is not that of 3 frames"):
        decoder.compile_decoder_for_dem(dem=other)
