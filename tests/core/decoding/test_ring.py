"""Decoding a tail-biting ring, against all errors on small rings."""

import math

import brute_blocks as brute
import numpy as np
import pytest
from brute_decoding import all_errors, random_errors
from in_process import run

from eaqcc.core import Decoder, InputError, Noise, block_code
from eaqcc.search import simulate

# With ebits, with ancillas, with dependent shifts, with a row that cancels, and shorter than the memory.
RINGS = [("w1W|101", 2), ("111|1wW", 2), ("X|Z|Z|X", 5), ("1w|11", 3), ("XX|XX; ZI|IZ", 3), ("X|I|X; Z|X", 2)]
RINGS += [("w1w|1ww|111", 1)]


def in_brute_letters(errors):
    """Stim's letters I, X, Y, Z as those of brute_blocks.py, with a row for each shot."""
    return np.array([0, 1, 3, 2], np.uint8)[errors].reshape(len(errors), -1)


def chances(errors, erased, noise):
    return np.where(erased, 0.25, np.array(noise.probabilities, float)[errors]).prod(axis=(1, 2))


@pytest.mark.parametrize("noise", [Noise(0), Noise(0.05), Noise(0.6, 100), Noise(0.1, math.inf)], ids=str)
@pytest.mark.parametrize(("text", "frames"), RINGS)
def test_every_syndrome_and_erasure_pattern_gets_an_error_as_probable_as_any(text, frames, noise):
    decoder, checks = Decoder(text, frames, noise, tail_biting=True), brute.ring_checks(text, frames)
    errors = all_errors(frames, decoder.code.n)
    measured = brute.anticommute(in_brute_letters(errors), checks)
    assert np.array_equal(decoder.syndromes(errors), measured)
    syndromes, cosets = np.unique(measured, axis=0, return_inverse=True)
    for erased in errors[(errors < 2).all(axis=(1, 2))]:
        best = np.zeros(len(syndromes))
        np.maximum.at(best, cosets, chances(errors, erased, noise))
        found = decoder.decode(syndromes, np.tile(erased, (len(syndromes), 1, 1)) if erased.any() else None)
        assert np.array_equal(brute.anticommute(in_brute_letters(found), checks), syndromes)
        np.testing.assert_allclose(chances(found, erased, noise), best, rtol=1e-12)


@pytest.mark.parametrize(("text", "frames"), RINGS)
def test_a_shot_fails_if_it_leaves_a_logical_error(text, frames):
    decoder = Decoder(text, frames, tail_biting=True)
    errors = all_errors(frames, decoder.code.n)
    found = decoder.decode(decoder.syndromes(errors))
    left = in_brute_letters(errors) ^ in_brute_letters(found)
    assert np.array_equal(
        decoder.failed(errors, found), brute.are_logical(left, brute.ring_checks(text, frames))
    )


def test_a_long_ring_has_no_seam():
    decoder = Decoder("w1w|1ww|111", 100, tail_biting=True)
    errors = random_errors(np.random.default_rng(0), 50, 100, 3, 0.1)
    weights = [
        np.count_nonzero(decoder.decode(decoder.syndromes(np.roll(errors, turn, axis=1))), axis=(1, 2))
        for turn in (0, 1, 50)
    ]
    assert np.array_equal(weights[0], weights[1])
    assert np.array_equal(weights[0], weights[2])
    assert (weights[0] <= np.count_nonzero(errors, axis=(1, 2))).all()


def test_a_syndrome_that_no_error_gives_is_refused():
    with pytest.raises(InputError, match="no error"):
        Decoder("X|Z|Z|X", 5, tail_biting=True).decode(np.array([[1, 0, 0, 0, 0]]))


def exact_failure(checks, noises, erasures):
    """The failure probability of a code with no ancillas, in which each syndrome has one error corrected."""
    errors = all_errors(1, len(noises))[:, 0]
    cosets = np.unique(brute.anticommute(in_brute_letters(errors), checks), axis=0, return_inverse=True)[1]
    each = np.array([noise.probabilities for noise in noises], float)[np.arange(len(noises)), errors]
    success = 0
    for erased in errors[(errors <= (erasures > 0)).all(axis=1)]:
        best = np.zeros(cosets.max() + 1)
        np.maximum.at(best, cosets, np.where(erased, erasures / 4, (1 - erasures) * each).prod(axis=1))
        success += best.sum()
    return 1 - success


@pytest.mark.parametrize("erasure", [0, 0.2])
def test_a_simulation_gives_the_exact_failure_rate(erasure, tmp_path):
    text, frames = "w1W|101", 2
    block = block_code(text, frames, tail_biting=True)
    assert block.k + block.ebits == block.n
    exact = exact_failure(brute.ring_checks(text, frames), [Noise(0.05, 10)] * 6, np.full(6, erasure))
    options = {"noise": Noise(0.05, 10), "erasure": erasure, "frames": frames, "max_shots": 50_000}
    [ring] = simulate(text, tmp_path / "a.db", tail_biting=True, engine="inline", **options)
    [window] = simulate(text, tmp_path / "a.db", engine="inline", **options)
    assert ring.errors / ring.shots == pytest.approx(exact, abs=4 * math.sqrt(exact / ring.shots))
    assert (ring.shots, window.shots, ring.tail_biting, window.tail_biting) == (50_000, 50_000, True, False)
    assert ring.rate_pair[0] * block.n == block.k


def test_with_noisy_ebits_bobs_qubits_are_decoded_too(tmp_path):
    """The exact rate lies between those of the best and of the worst way to break ties."""
    text, frames, alice, bob = "w1W|101", 2, Noise(0.06, (1, 2, 7)), Noise(0.03, (1, 2, 7))
    options = {
        "noise": alice,
        "ebit_noise": bob.p,
        "frames": frames,
        "max_shots": 100_000,
        "engine": "inline",
    }
    [rate] = simulate(text, tmp_path / "a.db", tail_biting=True, **options)
    block = block_code(text, frames, tail_biting=True)
    checks, noises = np.array(list(map(brute.letters, block.stabilizers))), [bob] * block.ebits + [alice] * 6
    errors = all_errors(1, len(noises))[:, 0]
    chance = np.array([each.probabilities for each in noises], float)[range(len(noises)), errors].prod(axis=1)
    cosets, classes = (
        np.unique(brute.anticommute(in_brute_letters(errors), rows), axis=0, return_inverse=True)[1]
        for rows in (checks, brute.undetected_basis(checks))
    )
    success = np.bincount(classes, chance)[classes]
    choices = [
        success[at][np.isclose(chance[at], chance[at].max(), atol=0)]
        for at in np.equal.outer(np.unique(cosets), cosets)
    ]
    low, high = 1 - sum(map(max, choices)), 1 - sum(map(min, choices))
    slack = 4 * math.sqrt(high / rate.shots)
    assert block.ebits > 0
    assert high - low < slack
    assert low - slack < rate.errors / rate.shots < high + slack


def test_the_commands(tmp_path):
    [line] = run("decode", "111|1wW", "--frames", 3, "--tail-biting", "--error", "III|III|IIY", "--json").json
    assert (line["correction"], line["failed"], len(line["syndrome"])) == ("III|III|IIY", False, 6)
    simulation = (
        "simulate",
        "111|1wW",
        "--noise",
        0.1,
        "--max-shots",
        100,
        "--db",
        tmp_path / "a.db",
        "--tail-biting",
    )
    assert "a tail-biting ring of 3 frames" in "".join(vars(run(*simulation, "--frames", 3)).values())
    assert "add --frames" in run(*simulation, status=2).err
    assert "--expansion" in run(*simulation, "--frames", 4, "--expansion", 2, status=2).err
    assert "1024 qubits" in run(*simulation, "--frames", 400, status=2).err
