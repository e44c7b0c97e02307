"""The channel that the circuit's experiment and the seed's share."""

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
