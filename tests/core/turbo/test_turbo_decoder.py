"""Turbo codes against Stim, their decoder against a plain twin, and EXIT curves against the area theorem."""

import math
from random import Random

import numpy as np
import pytest
import stim
from support import ROOT, read_jsonl

from eaqcc.core import (
    InputError,
    Link,
    Noise,
    SoftDecoder,
    TurboCode,
    TurboDecoder,
    parse,
    read_codes,
    weight_spectrum,
)
from eaqcc.core.turbo.exit_curves import ExitSample
from eaqcc.core.turbo.trellis import SeedTrellis
from eaqcc.search.turbo.experiment import TurboExperiment
from eaqcc.search.turbo.shapes import SeedSize, random_seed

LINES = read_jsonl(ROOT / "tests/data/turbo.jsonl")


def code_of(line, information, interleaver=0):
    return TurboCode(*(read_codes(line[key])[0].seed for key in ("outer", "inner")), information, interleaver)


def experiment(code, link):
    return TurboExperiment.of(code, link, 30, 0)


@pytest.mark.parametrize("line", LINES[2:8:2], ids=lambda line: line["rate"])
@pytest.mark.parametrize("basis", "XZ")
def test_stim_gives_the_syndrome_and_the_logical_letters_of_an_error(line, basis):
    code = code_of(line, 7, 3)
    circuit = code.to_stim(basis=basis)
    middle = [each.name for each in circuit].index("TICK")
    for error in np.random.default_rng(0).integers(4, size=(5, code.n)):
        struck = stim.Circuit("\n".join(f"{'IXYZ'[e]}_ERROR(1) {q}" for q, e in enumerate(error) if e))
        sampler = (circuit[:middle] + struck + circuit[middle:]).compile_detector_sampler()
        detectors, observables = sampler.sample(3, separate_observables=True)
        syndromes, logical = code.measure([error])
        assert (detectors == syndromes).all()
        assert (observables == np.isin(logical, [1, 2] if basis == "Z" else [2, 3])).all()
    assert circuit.num_qubits == code.n + code.ebits


def test_stims_shots_are_decoded_at_the_rate_of_our_own():
    code, link, shots = code_of(LINES[0], 60), Link(Noise(0.13, 5), erasure=0.25), 5000
    circuit = code.to_stim(noise=link.noise, erasure=link.erasure)
    detectors, actual = circuit.compile_detector_sampler(seed=1).sample(shots, separate_observables=True)
    letters = TurboDecoder(code, link.noise).decode(detectors[:, : -code.n], detectors[:, -code.n :])
    theirs = (np.isin(letters, [1, 2]) != actual).any(axis=1).mean()
    errors = (own := experiment(code, link)).draw(range(shots))
    ours = np.isin(own.decode(own.measure(errors)) ^ code.measure(errors & 3)[1], [1, 2]).any(axis=1).mean()
    assert 0.03 < ours < 0.5
    assert abs(theirs - ours) < 3.5 * math.sqrt(2 * ours * (1 - ours) / shots)


def test_the_decoder_never_sees_the_error():
    """Errors with one syndrome get one correction, so only one of them is corrected."""
    own = experiment(code := code_of(LINES[0], 100), Link(0.12))
    errors = own.draw(range(40))
    logical = np.zeros((code.n, 40), np.uint8)
    logical[code._encoder.information[5]] = 1
    for layer in code._encoder.layers:
        layer.apply(logical)
    others = errors ^ logical.T
    assert np.array_equal(own.measure(errors)[0], own.measure(others)[0])
    corrections = own.decode(own.measure(errors))
    assert np.array_equal(own.decode(own.measure(others)), corrections)
    assert (own.judge(errors, corrections)[0].max(), own.judge(others, corrections)[0].min()) == (0, 1)


def test_a_word_is_decoded_alike_in_any_lane_and_company():
    own = experiment(code_of(LINES[4], 50), Link(0.16))
    syndromes, _ = own.measure(own.draw(range(100)))
    together, order = own.decoder.decode(syndromes), np.random.default_rng(0).permutation(100)
    assert np.array_equal(own.decoder.decode(syndromes[order]), together[order])
    assert np.array_equal(own.decoder.decode(syndromes[37:38]), together[37:38])
    assert own.decoder.decode(syndromes[:0]).shape == (0, 50)


@pytest.mark.parametrize("iterations", [1, 3])
def test_the_iterations_are_those_of_two_soft_decoders(iterations):
    code, noise = code_of(LINES[0], 40), Noise(0.25, (1, 2, 6))
    errors, priors = experiment(code, Link(noise)).draw(range(40)), np.array(noise.probabilities, float)
    order, gates = code._interleaving
    outer, inner = SoftDecoder(code.outer, 40), SoftDecoder(code.inner, len(order))
    inner_syndromes, between = inner.measure(errors)
    outer_syndromes, _ = outer.measure(gates.argsort(axis=1)[np.arange(len(order)), between[:, order]])
    told = np.full((40, len(order), 4), 0.25)
    for _ in range(iterations):
        heard = inner.decode(inner_syndromes, priors, told, extrinsic=True)[1][:, order[:, None], gates]
        told[:, order[:, None], gates], information = outer.decode(outer_syndromes, heard, extrinsic=True)
    found = TurboDecoder(code, noise, iterations=iterations).decode(code.measure(errors)[0])
    assert (found != code.measure(errors)[1]).mean() > 0.02
    assert (found != information.argmax(axis=2)).mean() < 0.002


@pytest.mark.parametrize("shape", [(2, 1, 1, 0), (2, 2, 0, 1)])
def test_the_area_under_an_outer_exit_curve_is_the_rate_of_its_errors_with_no_syndrome(shape):
    """That is exact for erasures, and nearly so for the Gaussian model."""
    seed, levels = random_seed(SeedSize(*shape), Random(3)), np.linspace(0, 1, 16)
    curve = ExitSample(levels, [], 6000, 0).curve(SeedTrellis(seed, with_information=False))
    assert np.trapezoid(curve, levels) == pytest.approx(
        (2 * shape[1] + shape[2]) / (2 * seed.frame), abs=0.02
    )


def test_an_inner_exit_curve_closes_only_if_the_seed_is_recursive():
    sample = ExitSample(np.linspace(0, 1, 16), [Link(0.2)] * 16, 3000, 0)
    recursive, other = code_of(LINES[0], 1).inner, code_of(LINES[8], 1).inner
    assert sample.curve(SeedTrellis(recursive))[0] < 0.003 < sample.curve(SeedTrellis(other))[0]


@pytest.mark.parametrize(
    "line", read_jsonl(ROOT / "tests/data/published_seeds.jsonl"), ids=lambda line: line["seed"][:22]
)
def test_the_published_seeds_give_their_published_spectra(line):
    counts = f"m={line['m']}, k={line['k']}, a={line['a']}, c=0"
    [reading] = read_codes(f"seed({counts}, order=pto): {line['as_published']}")
    assert str(reading.seed) == line["seed"]
    spectrum = dict(weight_spectrum(reading.code, 5))
    assert [spectrum.get(weight, 0) for weight in range(4, 9)] == line["spectrum_from_weight_4"]
    with pytest.raises(InputError, match=r"(?s)not a Clifford.*order=pto"):
        parse(f"seed({counts}): {line['as_published']}")
    with pytest.raises(InputError, match="drop order=pto"):
        parse(line["seed"].replace(")", ", order=pto)"))
