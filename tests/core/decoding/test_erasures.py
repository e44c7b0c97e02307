"""Decoding with erasures, against sums and maxima over all errors."""

import math

import brute_decoding as brute
import numpy as np
import pytest

from eaqcc.core import Decoder, InputError, Noise, parse
from eaqcc.core.decoding import viterbi


def chances(errors, erased, noise):
    """The probability of each error, given which qubits are erased."""
    return np.where(erased, 0.25, np.array(noise.probabilities, float)[errors]).prod(axis=(1, 2))


def all_patterns(frames, n):
    return (np.arange(2 ** (frames * n))[:, None] >> np.arange(frames * n) & 1).reshape(-1, frames, n)


@pytest.mark.parametrize(
    "noise",
    [Noise(0), Noise(0, 10), Noise(0.05), Noise(0.7, 100), Noise(0.1, math.inf), Noise(0.2, (1, 2, 7))],
    ids=str,
)
@pytest.mark.parametrize(("text", "frames"), [("111|1wW", 2), ("XYX|ZIZ", 2), ("XX|XX", 3), ("X|Z", 5)])
def test_every_syndrome_and_erasure_pattern_gets_an_error_as_probable_as_any(text, frames, noise):
    code = parse(text)
    errors, patterns = brute.all_errors(frames, code.n), all_patterns(frames, code.n)
    syndromes, cosets = np.unique(brute.syndromes(code, errors), axis=0, return_inverse=True)
    best = np.zeros((len(syndromes), len(patterns)))
    for column, erased in zip(best.T, patterns, strict=True):
        np.maximum.at(column, cosets, chances(errors, erased, noise))
    # Neighbouring shots share a vector, and differ in their erasures.
    wanted, erased = syndromes.repeat(len(patterns), axis=0), np.tile(patterns, (len(syndromes), 1, 1))
    found = Decoder(code, frames, noise).decode(wanted, erased)
    assert np.array_equal(brute.syndromes(code, found), wanted)
    np.testing.assert_allclose(chances(found, erased, noise), best.ravel(), rtol=1e-12)


@pytest.mark.parametrize(
    ("text", "frames", "noise", "erasure", "rate"),
    [
        ("w1W|101", 2, Noise(0.02), 0.1, 0.025494),
        ("w1W|101", 2, Noise(0), 0.3, 0.090410),
        ("1w|11", 4, Noise(0.05, 10), 0.2, 0.030329),
    ],
)
def test_the_corrections_of_all_shots_give_the_exact_failure_rates(text, frames, noise, erasure, rate):
    decoder = Decoder(text, frames, noise)
    every, corrected = all_patterns(1, decoder.syndrome_length)[:, 0], 0
    for erased in all_patterns(frames, decoder.code.n):
        found = decoder.decode(every, erased)
        corrected += np.where(erased, erasure, 1 - erasure).prod() * chances(found, erased, noise).sum()
    assert 1 - corrected == pytest.approx(rate, abs=5e-7)


def test_a_shots_correction_depends_on_no_other_shot(monkeypatch):
    monkeypatch.setattr(viterbi, "_BRANCHES_PER_CALL", 1)
    decoder, rng = Decoder("111|1wW", 8), np.random.default_rng(0)
    syndromes = decoder.syndromes(brute.random_errors(rng, 75, 8, 3, 0.2))
    erased = rng.random((75, 8, 3)) < 0.2
    assert np.array_equal(decoder.decode(syndromes, erased), list(map(decoder.decode, syndromes, erased)))
    assert np.array_equal(decoder.decode(syndromes, 0 * erased), decoder.decode(syndromes))
    assert decoder.decode(syndromes[:0], erased[:0]).shape == (0, 8, 3)


@pytest.mark.parametrize(
    ("erasures", "complaint"),
    [
        (np.zeros((5, 6)), r"the shape \(5, 2, 3\) here"),
        (np.zeros((4, 2, 3)), r"have the shape \(4, 2, 3\)"),
        (0.1, "holds 0.1, but erasures are flags"),
        ("IXI", "holds 'I'; write it with 0 and 1"),
        ("000|000|1", "the erasure pattern has 3 frames"),
    ],
)
def test_bad_erasures_are_refused(erasures, complaint):
    with pytest.raises(InputError, match=complaint):
        Decoder("111|1wW", 2).decode(np.zeros((5, 6)), erasures)
