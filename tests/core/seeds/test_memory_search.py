from collections import Counter
from itertools import combinations, product
from random import Random

import pytest
from circuit_support import circuit_of
from flint import nmod_mat
from seed_support import random_seed, same_span
from support import random_gf4_code, random_pauli_code

from eaqcc.core import Code, build_seed, parse
from eaqcc.core.algebra.bit_vectors import Span, combine
from eaqcc.core.algebra.minimal_basis import minimal_basic
from eaqcc.core.code import expanded
from eaqcc.core.reduction.least_expansion import least_frame
from eaqcc.core.seeds import memory_search
from eaqcc.core.seeds.joint_trellis import JointTrellis


def rank(matrix):
    return nmod_mat(matrix, 2).rank() if matrix else 0


def frames_of(code):
    """Each row of a minimal basic matrix as a list of frames, and each of those as its bits [Z | X]."""
    rows = minimal_basic(code.rows)
    return [[[entry >> t & 1 for entry in row] for t in range(max(row).bit_length())] for row in rows]


def clash(first, second):
    n = len(first) // 2
    return sum(a * b for a, b in zip(first, second[n:] + second[:n], strict=True)) % 2


def needs_no_spare_state(code):
    """Whether a seed can have 2m = state_bits, by trying every commutation matrix for the trellis's states.

    The memory's operators are then those states. The products of the branches must be those of the inputs,
    and the branches from the zero state must take every input.
    """
    rows = frames_of(code)
    branches = [((i, t), frame, (i, t + 1)) for i, row in enumerate(rows) for t, frame in enumerate(row)]
    states = [start for start, _, _ in branches if start[1]]
    first_frames = [index for index, (start, _, _) in enumerate(branches) if not start[1]]
    for bits in product((0, 1), repeat=len(states) * (len(states) - 1) // 2):
        form = Counter(dict(zip(combinations(states, 2), bits, strict=True)))
        form += Counter({(v, u): bit for (u, v), bit in form.items()})
        products = [
            [form[a[0], b[0]] + clash(a[1], b[1]) + form[a[2], b[2]] for b in branches] for a in branches
        ]
        is_invertible = rank([[form[u, v] for v in states] for u in states]) == len(states)
        inputs = [[products[i][j] for j in first_frames] for i in first_frames]
        if is_invertible and rank(products) == rank(inputs) == 2 * code.n * code.entanglement:
            return True
    return False


@pytest.mark.parametrize(("text", "memory"), [("111|1wW", 1), ("1ww1|w1w0|w110|0w10|0wwW|01wW|1111", 9)])
def test_known_least_memories(text, memory):
    seed = build_seed(text)
    assert (seed.memory, seed.memory_limit) == (memory, memory)


@pytest.mark.parametrize(("ancillas", "ebits"), [((1, 3), (0, 0)), ((0, 0), (1, 2)), ((1, 2), (1, 2))])
def test_a_random_seeds_code_gets_no_more_memory_than_that_seed(ancillas, ebits):
    """The lower bound holds for catastrophic seeds too, so none is skipped."""
    rng = Random(1)
    for _ in range(100):
        given = random_seed(
            rng, rng.randint(0, 5), rng.randint(0, 2), rng.randint(*ancillas), rng.randint(*ebits)
        )
        built = build_seed(code := given.to_code())
        assert code.state_bits / 2 <= built.memory_limit == built.memory <= given.memory, given
        assert (built.to_code(), built.ancillas, built.ebits) == (code, given.ancillas, given.ebits)
        assert not built.catastrophic


def test_with_no_ebits_the_memory_follows_from_the_commutation_matrix_of_the_tails():
    rng, spare = Random(2), set()
    for _ in range(60):
        code = random_seed(rng, rng.randint(1, 5), rng.randint(1, 2), rng.randint(1, 2), 0).to_code()
        tails = [row[t:] for row in frames_of(code) for t in range(1, len(row))]
        memory = len(tails) - rank([[sum(map(clash, a, b)) for b in tails] for a in tails]) // 2
        assert build_seed(code).memory == memory
        spare.add(2 * memory - len(tails))
    assert spare >= {0, 1, 2}


def test_half_the_state_bits_are_ruled_out_exactly_where_brute_force_rules_them_out():
    rng, codes, seen = Random(3), [parse("1W10|1101")], Counter()
    while len(codes) < 80:
        code = (random_pauli_code, random_gf4_code)[len(codes) % 2](
            rng, 3, rng.randint(1, 2), rng.randint(1, 2)
        )
        if code.state_bits in (2, 4) and (frame := least_frame(code)).frame <= 9:
            codes.append(expanded(code, frame.expansion))
    for code in codes:
        seed, possible = build_seed(code), needs_no_spare_state(code)
        assert seed.least
        assert (2 * seed.memory == code.state_bits) == possible, code
        seen[possible] += 1
    assert min(seen[True], seen[False]) >= 10


@pytest.mark.parametrize("text", ["111|1wW", "1W10|1101", "X|Z", "0WW|W1w", "w1W|W0w|00W|01W"])
def test_a_circuit_holds_no_fewer_qubits_than_its_seed(text):
    circuit = circuit_of(text, method="least")
    assert circuit.seed_memory == build_seed(text).memory <= circuit.frame * (circuit.encoder_cost.span - 1)


def test_a_search_that_is_cut_short_claims_only_its_bound(monkeypatch):
    rng = Random(4)
    codes = [parse("1W10|1101"), *(random_seed(rng, 4, 1, 0, 1).to_code() for _ in range(30))]
    least = [build_seed(code).memory for code in codes]
    monkeypatch.setattr(memory_search, "_BUDGET", 0)
    seeds = [build_seed(code) for code in codes]
    assert all(seed.memory_limit <= m <= seed.memory for seed, m in zip(seeds, least, strict=True))
    assert any(seed.memory > m and not seed.least for seed, m in zip(seeds, least, strict=True))


@pytest.mark.parametrize(
    ("text", "l", "degree"),
    [("X|Y|Z|Y", 6, 1), ("w000w|w11ww|wW110|10WWw|w110w", 11, 2), ("1W1|w0w|0ww", 1, 4)],
)
def test_the_search_tries_every_piece_that_brute_force_finds(text, l, degree):
    """A proof of least memory rests on this."""
    joint = JointTrellis(parse(text), l)
    search = memory_search._Search(joint)
    search._tries_left = 0
    factor = next(group[0] for group in search._factors if group[0].degree == degree)
    orbits = search._orbits(joint.finite, finite := Span(joint.finite), factor)

    def elements(basis):
        return frozenset(finite.residue(combine(basis, chosen)) for chosen in range(1 << len(basis)))

    states = elements([state for orbit in orbits for state in orbit]) - {0}
    lines = {elements(memory_search._orbit(joint, state, degree)) for state in states}
    expected = [line for line in lines if not any(joint.product(state, state) for state in line)]
    assert Counter(map(elements, search._pieces(orbits, factor))) == Counter(expected)
    assert 0 < len(expected) < len(lines)


def test_fresh_starts_escape_a_poor_early_piece():
    seed = build_seed("W000|wwWW|w010|0w00; www0|1wWW|wW10|011w; 0ww0|0WWW|W1W1|1w1w")
    assert (seed.code.state_bits, seed.memory) == (14, 7)


def test_a_self_reciprocal_factor_of_high_degree_is_solved_for():
    """Only 2^20 + 1 of the 2^40 + 1 lines qualify, too few to be met by trial."""
    rng = Random(5)
    while True:
        code = Code.from_gf4_rows([tuple(rng.getrandbits(21) * (j % 2 == 0) for j in range(6))])
        if [p.degree() for p, _ in code.omega[0][1].numerator.factor()[1]] == [40]:
            break
    seed = build_seed(code)
    assert (seed.memory, seed.least) == (20, True)
    assert same_span(seed.to_code(), code)
