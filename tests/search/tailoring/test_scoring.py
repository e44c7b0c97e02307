"""The score of a code on a link, against sums over all errors of a window, and its variants against Stim."""

import math
from itertools import product

import numpy as np
import pytest
import stim

from eaqcc.core import Link, Noise, analyze, build_circuit, parse
from eaqcc.core.algebra.bit_vectors import kernel, units
from eaqcc.core.decoding.measured_rows import measured_rows
from eaqcc.search.tailoring.columns import _WORDS, with_best_columns
from eaqcc.search.tailoring.scoring import CLIFFORDS, CYCLIC, EXPONENT, Scorer, variant

BIASED = Link(Noise(0.03, 100))


def shifts(row, frames, *, inside):
    """The shifts of a row such as "XZ|ZI" that meet a window, or lie inside it, cut to the window."""
    parts = row.split("|")
    padded = ["I" * len(parts[0])] * frames + parts + ["I" * len(parts[0])] * frames
    starts = range(len(parts), frames + 1) if inside else range(1, frames + len(parts))
    return ["".join(padded[start : start + frames]) for start in starts]


def weighted_sum(vectors, qubits, weights):
    """The sum of the products of the letters' weights over a span. A letter's two bits are X and Z."""
    span = np.zeros(1, np.int64)
    for vector in vectors:
        span = np.r_[span, span ^ vector]
    return np.prod([weights[span >> 2 * q & 3] for q in range(qubits)], axis=0).sum()


def window_sum(rows, stabilizers, frames, link):
    """The logarithm of the sum over the errors with no syndrome, over that of the stabilizers."""
    i, x, y, z = map(float, link.noise.probabilities)
    p = i, x, z, y
    overlaps = np.array([sum(math.sqrt(p[e] * p[e ^ letter]) for e in range(4)) for letter in range(4)])
    weights = (link.erasure + (1 - link.erasure) * overlaps) ** EXPONENT

    def bits(text, letters):
        return sum(letters.index(letter) << 2 * q for q, letter in enumerate(text))

    checks = [bits(each, "IZXY") for row in rows for each in shifts(row, frames, inside=False)]
    qubits = frames * rows[0].index("|")
    syndromes = [sum((check >> b & 1) << i for i, check in enumerate(checks)) for b in range(2 * qubits)]
    harmless = [bits(each, "IXZY") for row in stabilizers for each in shifts(row, frames, inside=True)]
    everything = weighted_sum(kernel(units(2 * qubits), syndromes), qubits, weights)
    return math.log(everything / weighted_sum(harmless, qubits, weights))


@pytest.mark.parametrize(
    ("rows", "stabilizers", "frames", "link"),
    [
        (["XZ|YI", "YX|IY"], [], 8, Link(Noise(0.01, (1, 3, 20)))),
        (["XZ|YI", "YX|IY"], [], 8, Link(Noise(0.002, 5), erasure=0.05)),
        (["XXX|XZY", "ZZZ|ZYX"], ["XXX|XZY", "ZZZ|ZYX"], 5, Link(Noise(0.005, 10))),
        (["ZZI|III", "XXZ|IIY", "IZX|YYI"], ["ZZI"], 6, Link(Noise(0.004, (2, 1, 7)))),
    ],
)
def test_the_score_is_the_growth_of_the_sum_over_a_window(rows, stabilizers, frames, link):
    growth = window_sum(rows, stabilizers, frames, link) - window_sum(rows, stabilizers, frames - 1, link)
    assert Scorer(parse("; ".join(rows)), [link]).score() == pytest.approx(growth, rel=0.01)


def test_the_reference_value_of_bhattacharyyas_sum():
    code = parse("ZXX|YIX|ZXX; YYZ|XZZ|ZIZ|IZY|XZY")
    assert Scorer(code, [BIASED], exponent=1).score() == pytest.approx(1.3236e-4, rel=1e-4)


def test_a_variant_scores_as_its_gates_say_and_keeps_its_distance():
    code, link = parse("w1w|1ww|111"), Link(Noise(0.05, (1, 4, 30)))
    scorer = Scorer(code, [link])
    scores = {gates: Scorer(variant(code, gates), [link]).score() for gates in product(CLIFFORDS, repeat=3)}
    assert list(map(scorer.score, scores)) == pytest.approx(list(scores.values()), rel=1e-4)
    [(least, gates)] = scorer.best_variants([CLIFFORDS] * 3, 1)
    assert least == pytest.approx(min(scores.values()), rel=1e-4)
    assert least < max(scores.values()) / 2
    assert analyze(variant(code, gates)).distance == analyze(code).distance
    linear = variant(code, CYCLIC, linear=True)
    assert (linear.k, Scorer(linear, [link]).score()) == (2, pytest.approx(scores[*CYCLIC], rel=1e-4))


def test_the_descent_reaches_the_best_variant_without_trying_all():
    scorer, choices = Scorer(parse("1W1w|1101"), [Link(Noise(0.05, (1, 4, 30)))]), [CLIFFORDS] * 4
    found = scorer._descend(choices, 300)
    assert len(found) < 6**4 / 2
    assert min(found.values()) == pytest.approx(scorer.best_variants(choices, 1)[0][0], rel=1e-4)


@pytest.mark.parametrize(("gate", "word"), list(zip(CLIFFORDS, _WORDS, strict=True)))
def test_each_clifford_is_its_word_of_gates(gate, word):
    circuit = stim.Circuit("\n".join(f"{name.replace('P', 'S')} 0" for name in word))
    images = [str(stim.PauliString(letter).after(circuit))[-1] for letter in "ZXY"]
    assert images == ["IZXY"[image] for image in gate[1:]]


@pytest.mark.parametrize("gates", list(product(CLIFFORDS[::2], CLIFFORDS[:3])))
def test_the_circuit_with_bobs_gates_has_the_score_that_chose_them(gates):
    code, link = variant(parse("ZX|XX; XZ|IX|II|YZ"), gates), Link(Noise(0.05, (1, 5, 60)), ebit_noise=0.02)
    chosen = with_best_columns(code, link, 10)
    rows, _ = measured_rows(build_circuit(code, bob_gates=chosen.gates), shorten=not chosen.gates)
    score = Scorer(rows.in_trellis_order, rows.links(link, None)).score()
    assert score / float(rows.code.rate * rows.code.n) == pytest.approx(chosen.score, rel=1e-4)
