"""Bob's columns for a link with noisy ebits: the score of a code with them, and gates that improve them."""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from random import Random
from typing import NamedTuple

from ...core.algebra.minimal_basis import reverse_row
from ...core.circuits import Gate, build_circuit
from ...core.circuits.gates import GateName
from ...core.code import Code
from ...core.decoding.bob_columns import BobColumns
from ...core.decoding.measured_rows import MeasuredRows, measured_rows
from ...core.errors import JobError
from ...core.link import Link
from ...core.noise import Noise
from .scoring import CLIFFORDS, IDENTITY, Scorer, letter_weights, variant

# Bob's gates are kept only if they lower the score to this share, since a code is simpler without them.
WORTH_GATES = 0.95
_WAYS_TO_WRITE = 16
# Tailored codes may score a thousand times below the first one, and must stay clear of the rounding errors.
_LEAST_FIRST_SCORE, _HIGHEST_RAISED = 1e-9, 0.15
# The gates H and P that make each of CLIFFORDS, in the order in which they act.
_WORDS: list[list[GateName]] = [[], ["P"], ["H"], ["P", "H"], ["H", "P"], ["H", "P", "H"]]


class Scored(NamedTuple):
    """A code with its `score` for each information qubit, when Bob applies `gates` to his halves."""

    score: float
    code: Code
    gates: tuple[Gate, ...] = ()


def scored(code: Code, link: Link, state_bits: float = math.inf) -> Scored:
    """The code with its score as `simulate` runs it. The score is infinite if the decoder is too large.

    The decoder may have 2^`state_bits` states between frames.
    """
    with suppress(JobError, OverflowError):
        rows = measured_rows(build_circuit(code))[0] if _has_noisy_ebits(code, link) else MeasuredRows(code)
        if scorer := _scorer(rows, link, state_bits):
            return Scored(scorer.score() / _information(rows), code)
    return Scored(math.inf, code)


def link_to_score_on(code: Code, link: Link) -> Link:
    """The link, with all its levels of noise doubled as often as it takes to resolve the code's score."""
    levels = [link.noise.p, link.erasure, link.ebit_noise]
    while scored(code, link).score < _LEAST_FIRST_SCORE and max(levels) < _HIGHEST_RAISED:
        p, erasure, ebit_noise = levels = [2 * level for level in levels]
        link = Link(Noise(p, link.noise.bias), erasure=erasure, ebit_noise=ebit_noise)
    return link


def with_best_columns(code: Code, link: Link, state_bits: float) -> Scored:
    """The code with the gates on Bob's halves that give the lowest score, or with none if none pay."""
    best = scored(code, link, state_bits)
    if not _has_noisy_ebits(code, link):
        return best
    to_beat = WORTH_GATES * best.score
    with suppress(JobError, OverflowError):
        for first in dict.fromkeys([(), BobColumns(build_circuit(code)).shorten()]):
            rows, _ = measured_rows(build_circuit(code, bob_gates=first), shorten=False)
            if scorer := _scorer(rows, link, state_bits):
                choices = [CLIFFORDS if qubit < len(rows.places) else [IDENTITY] for qubit in rows.qubits]
                [(score, chosen)] = scorer.best_variants(choices, 1)
                words = (_WORDS[CLIFFORDS.index(gate)] for gate in chosen)
                last = [Gate(name, (q,)) for q, word in zip(rows.qubits, words, strict=True) for name in word]
                if (score := score / _information(rows)) < to_beat and (first or last):
                    best, to_beat = Scored(score, code, (*first, *last)), score
    return best


def best_written(best: Scored, link: Link, state_bits: float) -> Scored:
    """An equally good code, written to need no gates on Bob's halves, or to lose least without them."""
    ways = islice(rewritings(best.code, link), _WAYS_TO_WRITE if best.gates and best.code.k is None else 0)
    plain = []
    for code in dict.fromkeys(code for code in ways if code.css == best.code.css):
        plain.append(scored(code, link, state_bits))
        if WORTH_GATES * plain[-1].score <= best.score:
            return plain[-1]
    mended = (with_best_columns(each.code, link, state_bits) for each in sorted(plain, key=lambda x: x.score))
    return next((each for each in mended if math.isclose(each.score, best.score, rel_tol=1e-3)), best)


def rewritings(code: Code, link: Link) -> Iterator[Code]:
    """The code, and others that fail as often with perfect ebits, but whose circuits give Bob other columns.

    They have the qubits and the rows in another order, and letters exchanged that the link treats alike.
    Every other one runs backward in time.
    """
    rng, n, [weights] = Random(0), code.n, letter_weights([link]).round(14)
    harmless = [gate for gate in CLIFFORDS if (weights[list(gate)] == weights).all()]
    while True:
        yield code
        order = sorted(range(n), key=lambda _: rng.random())
        rows = variant(code, [harmless[int(rng.random() * len(harmless))] for _ in order]).rows
        moved = [tuple(row[j] for j in chain(order, (n + j for j in order))) for row in rows]
        code = Code.from_pauli_rows(sorted(map(reverse_row, moved), key=lambda _: rng.random()))


def _has_noisy_ebits(code: Code, link: Link) -> bool:
    return bool(link.ebit_noise and code.entanglement)


def _scorer(rows: MeasuredRows, link: Link, state_bits: float) -> Scorer | None:
    """The scorer of the rows in the trellis's order, or None if the trellis has too many states."""
    decoded = rows.in_trellis_order
    return Scorer(decoded, rows.links(link, None)) if decoded.state_bits <= state_bits else None


def _information(rows: MeasuredRows) -> float:
    return float(rows.code.rate * rows.code.n)
