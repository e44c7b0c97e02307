import itertools
import math
from fractions import Fraction

import pytest

from eaqcc.core import InputError, Noise
from eaqcc.core.decoding.costs import letter_costs


def test_eta_is_z_over_x_and_y():
    i, x, y, z = Noise(0.25, 3).probabilities
    assert (i, x, z / (x + y)) == (Fraction(3, 4), y, 3)
    assert Noise(0.25, math.inf).probabilities == (Fraction(3, 4), 0, 0, Fraction(1, 4))
    assert Noise(0.25, 0) == Noise(0.25, (5, 5, 0))


@pytest.mark.parametrize("bias", [0.3, 7, (0.1, 0.7, 0.3), (0, 3, 1)])
def test_a_noise_is_rebuilt_from_its_fields(bias):
    noise = Noise(0.1, bias)
    assert Noise(noise.p, noise.bias) == noise


@pytest.mark.parametrize("p", [-0.1, 0.76, 2, math.nan, math.inf, "0.1", None])
def test_impossible_probabilities_are_refused(p):
    with pytest.raises(InputError, match="give a probability from 0 to"):
        Noise(p)


@pytest.mark.parametrize(
    "bias", [-1, math.nan, (1, 2), (0, 0, 0), (1, 1, math.inf), (1e-300, 1, 1e300), "abc"]
)
def test_impossible_biases_are_refused(bias):
    with pytest.raises(InputError, match="the bias is"):
        Noise(0.1, bias)


@pytest.mark.parametrize(
    "noise", [Noise(0.01, 10), Noise(0.3, 0.501), Noise(1e-9, 1e-3), Noise(0.6, 30)], ids=str
)
def test_two_kinds_of_letter_get_costs_in_the_exact_order_of_the_probabilities(noise):
    qubits = 24
    (i, x, _, z), costs = noise.probabilities, letter_costs(noise, qubits, 2**50)
    errors = [(a, b, qubits - a - b) for a in range(qubits + 1) for b in range(qubits + 1 - a)]
    errors.sort(key=lambda counts: -(i ** counts[0] * x ** counts[1] * z ** counts[2]))
    totals = [a * costs[0] + b * costs[1] + c * costs[3] for a, b, c in errors]
    assert all(cheaper < dearer for cheaper, dearer in itertools.pairwise(totals))
    assert max(costs) <= 2 * qubits


def test_three_kinds_of_letter_get_rounded_logarithms():
    noise = Noise(0.1, (1, 2, 4))
    logs = [math.log(noise.probabilities[0] / p) for p in noise.probabilities]
    assert letter_costs(noise, 10, 2**50) == pytest.approx([log / max(logs) * 2**50 for log in logs], abs=1)
