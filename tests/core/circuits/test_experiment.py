"""The channel that the circuit's experiment and the seed's share."""

import numpy as np
import pytest

from eaqcc.core import InputError, Noise, build_circuit, build_seed


@pytest.mark.parametrize("build", [build_circuit, build_seed])
def test_a_noise_gives_its_bias_to_the_channel(build):
    encoder = build("111|1wW")
    assert encoder.to_stim(3, noise=Noise(0.01)) == encoder.to_stim(3, noise=0.01)
    assert encoder.to_stim(3, noise=Noise(0, 10)) == encoder.to_stim(3)
    [channel] = [step for step in encoder.to_stim(3, noise=Noise(0.1, (1, 2, 7))) if "PAULI" in step.name]
    assert channel.gate_args_copy() == pytest.approx([0.01, 0.02, 0.07])
    assert len(channel.targets_copy()) == 9


@pytest.mark.parametrize("noise", ["0.1", None, [0.1], float("nan")])
def test_what_is_no_noise_is_refused(noise):
    with pytest.raises(InputError, match="the noise is"):
        build_circuit("111|1wW").to_stim(3, noise=noise)


@pytest.mark.parametrize("build", [build_circuit, build_seed])
def test_erased_qubits_are_heralded_after_the_syndrome(build):
    encoder = build("1W10|1101")
    plain, lossy = encoder.to_stim(3), encoder.to_stim(3, erasure=0.1)
    assert lossy.num_detectors == plain.num_detectors + 12
    fired, flipped = lossy.compile_detector_sampler(seed=1).sample(5000, separate_observables=True)
    syndromes, heralds = np.hsplit(fired, [plain.num_detectors])
    assert heralds.mean(axis=0) == pytest.approx([0.1] * 12, abs=0.02)
    whole = ~heralds.any(axis=1)
    assert not syndromes[whole].any()
    assert not flipped[whole].any()
    assert syndromes[~whole].any(axis=1).mean() > 0.7


@pytest.mark.parametrize("erasure", [-0.1, 1.5, "0.1", float("nan")])
def test_what_is_no_erasure_probability_is_refused(erasure):
    with pytest.raises(InputError, match="the erasure probability is"):
        build_seed("111|1wW").to_stim(3, erasure=erasure)
