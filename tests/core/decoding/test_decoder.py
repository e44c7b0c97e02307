import math
import pickle
import random
import tracemalloc

import brute_decoding as brute
import numpy as np
import pytest
from support import random_gf4_code, random_pauli_code

from eaqcc.core import Decoder, InputError, Noise, build_circuit, distances, parse

NOISES = [
    Noise(0.05),
    Noise(0.1, 10),
    Noise(0.01, 0.1),
    Noise(0.2, (1, 2, 7)),
    Noise(0.7, 100),
    Noise(0.1, math.inf),
    Noise(0.1, (1, 0, 3)),
]
# Rows with a common factor, an offset, a gap, a free qubit, and no codeword at all.
AWKWARD = ["XX|XX", "XZ|ZX|YY; II|ZZ|ZZ", "XI|II|II|IZ", "XIZ|ZIX", "X; Z", "1W10|1101", "11|11"]


def small_cases():
    rng = random.Random(13)
    codes = [parse(text) for text in AWKWARD]
    for _ in range(12):
        n = rng.randint(1, 3)
        codes.append(random_pauli_code(rng, n, rng.randint(1, 2 * n - 1), rng.randint(0, 3)))
        codes.append(random_gf4_code(rng, n + 1, rng.randint(1, n), rng.randint(0, 2)))
    return [(code, max(1, rng.randint(5, 7) // code.n)) for code in codes]


def numbers(syndromes):
    return syndromes.astype(np.int64) @ (1 << np.arange(syndromes.shape[1]))


@pytest.mark.parametrize(("code", "frames"), small_cases(), ids=str)
def test_every_syndrome_gets_an_error_as_probable_as_any(code, frames):
    errors = brute.all_errors(frames, code.n)
    syndromes = brute.syndromes(code, errors)
    assert (Decoder(code, frames).syndromes(errors) == syndromes).all()
    _, firsts, cosets = np.unique(numbers(syndromes), return_index=True, return_inverse=True)
    for noise in NOISES[:1] + random.Random(str(code)).sample(NOISES[1:], 3):
        ranks = brute.probability_ranks(errors, noise.probabilities)
        best = np.zeros(len(firsts), int)
        np.maximum.at(best, cosets, ranks)
        corrections = Decoder(code, frames, noise).decode(syndromes[firsts])
        found = corrections.reshape(len(firsts), -1) @ (4 ** np.arange(frames * code.n)[::-1])
        assert (syndromes[found] == syndromes[firsts]).all()
        assert (ranks[found] == best).all(), noise


@pytest.mark.parametrize(
    ("first", "others"),
    [
        (Noise(0.01), Noise(0.1)),
        (Noise(0.3), Noise(0.02)),
        (Noise(0.1), Noise(0)),
        (Noise(0.02, 10), Noise(0.1, 10)),
        (Noise(0.2, (1, 0, 3)), Noise(0.1, (1, 2, 7))),
    ],
    ids=str,
)
@pytest.mark.parametrize("text", ["XXZ|ZXX; ZZY|YZZ", "XYX|ZIZ", "ZXZ|IXX|ZII"])
def test_corrections_under_two_noises_are_as_probable_as_any(text, first, others):
    code, errors = parse(text), brute.all_errors(2, 3)
    syndromes = brute.syndromes(code, errors)
    _, firsts, cosets = np.unique(numbers(syndromes), return_index=True, return_inverse=True)
    for noises in [first, others, others], [others, others, first, first, others, others]:
        table = np.resize(np.array([noise.probabilities for noise in noises], float), (6, 4))
        chances = table[np.arange(6), errors.reshape(-1, 6)].prod(axis=1)
        best = np.zeros(len(firsts))
        np.maximum.at(best, cosets, chances)
        found = Decoder(code, 2, noises).decode(syndromes[firsts]).reshape(-1, 6) @ (4 ** np.arange(6)[::-1])
        assert (syndromes[found] == syndromes[firsts]).all()
        assert chances[found] == pytest.approx(best, rel=1e-12, abs=0)


@pytest.mark.parametrize(("code", "frames"), small_cases(), ids=str)
def test_a_shot_fails_unless_a_stabilizer_is_left(code, frames):
    errors = brute.all_errors(frames, code.n)
    silent = ~brute.syndromes(code, errors).any(axis=1)
    failed = Decoder(code, frames).failed(errors, np.zeros_like(errors))
    assert failed[~silent].all()
    for index in sorted(np.flatnonzero(silent), key=lambda index: failed[index])[:40]:
        assert failed[index] != brute.in_row_span(code, errors[index])
    for index in np.flatnonzero(silent)[-40:]:
        assert failed[index] != brute.in_row_span(code, errors[index])


@pytest.mark.parametrize(("text", "frames"), list(brute.EXACT_RATES))
def test_the_corrections_of_all_syndromes_give_the_exact_failure_rates(text, frames):
    decoder = Decoder(text, frames)
    length = decoder.syndrome_length
    every = np.arange(2**length)[:, None] >> np.arange(length) & 1
    weights = np.count_nonzero(decoder.decode(every), axis=(1, 2))
    for p, rate in brute.EXACT_RATES[text, frames].items():
        corrected = ((p / 3) ** weights * (1 - p) ** (frames * decoder.code.n - weights)).sum()
        assert 1 - corrected == pytest.approx(rate, abs=5e-7)


@pytest.mark.parametrize(
    ("text", "frames", "degenerate"),
    [
        ("111|1wW", 6, False),
        ("1ww|wwW|0WW|111", 6, False),
        ("W1w1; 1Ww0|1110|Ww10", 4, True),
        ("01111; ww0w0|1ww00|0Ww10|11100", 4, True),
    ],
)
def test_errors_lighter_than_half_the_distance_are_corrected(text, frames, degenerate):
    decoder, found = Decoder(text, frames), distances(parse(text))
    errors = brute.light_errors(frames, decoder.code.n, (found.distance - 1) // 2)
    corrections = decoder.decode(decoder.syndromes(errors))
    assert not decoder.failed(errors, corrections).any()
    assert (corrections != errors).any() == degenerate


@pytest.mark.parametrize(
    ("text", "frames"),
    [("111|1wW", 5), ("1W10|1101", 4), ("X|Z", 3), ("WW|0w", 2), ("XZ|ZX|YY; II|ZZ|ZZ", 3)],
)
def test_corrections_fire_the_same_detectors_in_stim(text, frames):
    import stim

    circuit = build_circuit(text)
    decoder = Decoder(text, frames * circuit.expansion)
    clean = circuit.to_stim(frames, noise=0.1)
    fired = clean.compile_detector_sampler(seed=1).sample(64)
    corrections = decoder.decode(fired).reshape(64, -1)
    [place] = [index for index, step in enumerate(clean) if step.name == "DEPOLARIZE1"]
    qubits = [target.value for target in clean[place].targets_copy()]
    assert fired.any()
    for correction, expected in zip(corrections, fired, strict=True):
        steps = (f"{'IXYZ'[a]}_ERROR(1) {qubit}" for a, qubit in zip(correction, qubits, strict=True) if a)
        replay = clean[:place] + stim.Circuit("\n".join(steps)) + clean[place + 1 :]
        assert (replay.compile_detector_sampler().sample(1)[0] == expected).all()


def test_a_shots_correction_does_not_depend_on_its_batch():
    decoder = Decoder("W1w1; 1Ww0|1110|Ww10", 9)
    syndromes = decoder.syndromes(brute.random_errors(np.random.default_rng(2), 70, 9, 4, 0.3))
    together = decoder.decode(syndromes)
    assert all((decoder.decode(one) == found).all() for one, found in zip(syndromes, together, strict=True))
    assert (decoder.decode(np.asfortranarray(syndromes[::-1].astype(bool))) == together[::-1]).all()
    assert decoder.decode(syndromes[:0]).shape == (0, 9, 4)


def test_a_syndrome_that_no_error_has_is_refused():
    decoder = Decoder("XX|XX", 3)
    batch = np.zeros((50, 4), int)
    batch[41, 2] = 1
    with pytest.raises(InputError, match="shot 41: no error within the frames") as caught:
        decoder.decode(batch)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_short_window_of_a_long_code_has_a_small_trellis():
    code = random_gf4_code(random.Random(4), 3, 1, 40)
    decoder = Decoder(code, 8)
    errors = brute.random_errors(np.random.default_rng(4), 5, 8, 3, 0.2)
    assert (decoder.decode(brute.syndromes(code, errors)) == errors).all()
    with pytest.raises(InputError, match=r"no memory limit allows more than 2\^30"):
        Decoder(code, 100)


def test_the_memory_limit_covers_what_is_allocated():
    code = random_gf4_code(random.Random(5), 3, 1, 6)
    with pytest.raises(InputError, match=r"needs (\d+) MB, past the memory limit of 2 MB") as caught:
        Decoder(code, 100, max_megabytes=2)
    needed = int(str(caught.value).split("needs ")[1].split()[0])
    Decoder(code, 1).decode(
        Decoder(code, 1).syndromes("X")
    )  # Loading the kernels is not the decoder's memory.
    tracemalloc.start()
    decoder = Decoder(code, 100, max_megabytes=needed)
    decoder.failed("X", decoder.decode(decoder.syndromes("X")))
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    assert needed / 2 < peak <= needed


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: Decoder("111|1wW", 0), "from 1 to 333333"),
        (lambda: Decoder("111|1wW", 10**30), "limit is 1,000,000 qubits"),
        (lambda: Decoder("111|1wW", 2.5), "2.5 frames"),
        (lambda: Decoder(7, 2), "7 is not a code"),
        (lambda: Decoder("111|1wW", 2, math.nan), "the noise is nan"),
        (lambda: Decoder("111|1wW", 2, [0.1, 0.2]), "one for each of a frame's 3 qubits"),
        (lambda: Decoder("111|1wW", 2, max_megabytes=0), "the memory limit is 0"),
        (lambda: Decoder("111|1wW", 2).decode([0] * 5), "have 6 syndrome bits"),
        (lambda: Decoder("111|1wW", 2).decode([256] * 6), "holds 256"),
        (lambda: Decoder("111|1wW", 2).decode([0.5] * 6), "holds 0.5"),
        (lambda: Decoder("111|1wW", 2).decode("01x"), "holds 'x'"),
        (lambda: Decoder("111|1wW", 2).decode([[0] * 6, [0]]), "differ in length"),
        (lambda: Decoder("111|1wW", 2).syndromes([0] * 6), r"\(shots, 2, 3\) here"),
        (lambda: Decoder("111|1wW", 2).syndromes("XI|III"), "frame 1 of the error is 'XI'"),
        (lambda: Decoder("111|1wW", 2).syndromes("III|III|X"), "has 3 frames"),
        (lambda: Decoder("111|1wW", 2).syndromes("1w0"), "holds '1'"),
        (lambda: Decoder("111|1wW", 2).failed("X", np.zeros((4, 2, 3))), "one correction for each"),
    ],
)
def test_refusals(call, complaint):
    with pytest.raises(InputError, match=complaint):
        call()
