"""The soft decoder against a sum over all errors, which Stim takes back through the encoder."""

from random import Random

import numpy as np
import pytest
import stim

from eaqcc.core import InputError, Seed, SoftDecoder
from eaqcc.core.turbo.sections import HIDDEN
from eaqcc.core.turbo.trellis import SeedTrellis
from eaqcc.search.turbo.shapes import SeedSize, random_seed

RECURSIVE = Seed(2, 1, 0, 1, (176, 100, 83, 211, 22, 20, 142, 158))
SHAPES = [
    (0, 1, 1, 1),
    (1, 1, 1, 0),
    (2, 1, 0, 1),
    (1, 2, 1, 0),
    (3, 1, 1, 0),
    (1, 1, 1, 1),
    (1, 0, 1, 1),
    (2, 2, 0, 0),
]


def unencoded(seed, frames, errors):
    """The syndromes and the information's letters, with the memory on qubits of its own until it is sent."""
    m, n = seed.memory, seed.frame
    encoder = stim.Tableau(m + n * frames)
    for t in range(frames):
        encoder.append(seed.to_tableau(), [*range(n * frames, n * frames + m), *range(n * t, n * t + n)])
    x2x, x2z, z2x, z2z, _, _ = (part.astype(int) for part in encoder.inverse().to_numpy())
    x, z = np.isin(errors, [1, 2]).astype(int), (errors > 1).astype(int)
    x, z = (x @ x2x + z @ z2x) % 2, (x @ x2z + z @ z2z) % 2
    places = np.arange(n * frames).reshape(frames, n)
    logical, ancillas, ebits = (
        each.ravel() for each in np.split(places, [seed.information, n - seed.ebits], 1)
    )
    syndromes = np.c_[x[:, n * frames :], x[:, ancillas], x[:, ebits], z[:, ebits]]
    return syndromes, x[:, logical] ^ 3 * z[:, logical]


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_the_posteriors_are_those_of_brute_force(shape):
    rng, frames = np.random.default_rng(sum(shape)), (7 - shape[0]) // sum(shape[1:])
    qubits = shape[0] + sum(shape[1:]) * frames
    errors = np.arange(4**qubits)[:, None] >> 2 * np.arange(qubits) & 3
    for number in range(4):
        seed = random_seed(SeedSize(*shape), Random(number))
        decoder, (syndromes, logical) = SoftDecoder(seed, frames), unencoded(seed, frames, errors)
        assert all(map(np.array_equal, decoder.measure(errors), (syndromes, logical)))
        letters, shots = np.c_[errors, logical], rng.choice(len(errors), 17)
        priors = rng.random((17, letters.shape[1], 4)) ** 8
        priors[0] = [1 - 1e-6, *[1e-6 / 3] * 3]
        given = syndromes[shots], priors[:, :qubits], priors[:, qubits:]
        posteriors = np.concatenate(decoder.decode(*given), axis=1)
        extrinsic = np.concatenate(decoder.decode(*given, extrinsic=True), axis=1) * priors
        assert np.allclose(
            extrinsic / extrinsic.sum(axis=2, keepdims=True), posteriors, rtol=1e-9, atol=1e-100
        )
        for shot in 0, 7, 16:
            fitting = letters[(syndromes == syndromes[shots[shot]]).all(axis=1)]
            weights = priors[shot, np.arange(letters.shape[1]), fitting].prod(axis=1)
            exact = np.array([np.bincount(column, weights, 4) for column in fitting.T]) / weights.sum()
            assert np.allclose(posteriors[shot], exact, rtol=1e-9, atol=1e-100)


def test_the_seeds_above_include_the_awkward_ones():
    """Some have an ancilla that reaches only the memory, and some cannot reach every state."""
    seeds = [random_seed(SeedSize(*shape), Random(number)) for shape in SHAPES for number in range(4)]
    frames = [SeedTrellis(seed)._frame for seed in seeds]
    assert any(section.column == HIDDEN for frame in frames for section in frame)
    assert any(each[2] * each[4] < each[0] * each[3] for each in (frame[-1].shapes[0] for frame in frames))


@pytest.mark.parametrize("p", [1e-6, 0.1])
def test_a_hundred_thousand_qubits_neither_underflow_nor_overflow(p):
    decoder, rng, priors = SoftDecoder(RECURSIVE, 50_000), np.random.default_rng(1), [1 - p, *[p / 3] * 3]
    errors = np.zeros((2, 100_002), int)
    errors[0, 50::500], errors[1] = 2, rng.integers(4, size=100_002)
    syndromes, logical = decoder.measure(errors)
    sent, information = decoder.decode(syndromes, priors)
    assert np.allclose(np.r_[sent.sum(axis=2).ravel(), information.sum(axis=2).ravel()], 1)
    assert np.array_equal(sent[0].argmax(axis=1), errors[0])
    assert np.array_equal(information[0].argmax(axis=1), logical[0])


def test_a_syndrome_that_the_priors_rule_out_gives_finite_numbers():
    assert np.isfinite(SoftDecoder(RECURSIVE, 30).decode(np.ones((1, 62), int), [1, 0, 0, 0])[1]).all()


@pytest.mark.parametrize(
    ("syndromes", "priors", "complaint"),
    [
        ([[0] * 5], 1, r"give the shape \(shots, 6\)"),
        ([[2] * 6], 1, "other values than 0 to 1"),
        ([[0] * 6], [1, 2, 3], r"do not fit the shape \(1, 6, 4\)"),
        ([[0] * 6], [1, -1, 1, 1], "no probabilities"),
        ([[0] * 6], [0, 0, 0, 0], "no probabilities"),
        ([[0] * 6], np.nan, "no probabilities"),
    ],
)
def test_bad_input_is_refused(syndromes, priors, complaint):
    with pytest.raises(InputError, match=complaint):
        SoftDecoder(RECURSIVE, 2).decode(syndromes, priors)
