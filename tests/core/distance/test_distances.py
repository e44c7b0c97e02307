import random
from fractions import Fraction

import pytest
from brute_distance import (
    as_text,
    count_logical,
    errors_of_weight,
    is_logical,
    random_degenerate_code,
    weight_of,
)
from support import REFERENCE_CODES, ROOT, random_gf4_code, random_pauli_code, random_rows, read_jsonl

from eaqcc.core import Code, InputError, JobError, parse
from eaqcc.core.distance.distances import Distances, distances, weight_spectrum
from eaqcc.core.distance.trellis import Budget
from eaqcc.core.rational import poly_from_bits, poly_to_bits

PUBLISHED = ROOT.parent / "shared/reference/published.jsonl"
SHOR = "ZZIIIIIII; IZZIIIIII; IIIZZIIII; IIIIZZIII; IIIIIIZZI; IIIIIIIZZ; XXXXXXIII; IIIXXXXXX"
DEGENERATE = "XXXXXX|XXZIYX; ZIZIZI|ZIYXXX; ZZIIII; IIZZII; IIIIZZ"


def numbers(code):
    """The three numbers, once the witness has been checked."""
    found = distances(code)
    assert found.free_distance_bounds is None and found.distance_bounds is None
    if found.distance is None:
        assert found.witness is None and code.rate == 0
    else:
        assert is_logical(code, found.witness) and weight_of(found.witness) == found.distance
    return found.free_distance, found.multiplicity, found.distance


def binary_code(rows):
    return Code.from_gf4_rows([tuple(part for entry in row for part in (entry, 0)) for row in rows])


def surface_code(side):
    """The rotated surface code, which has distance `side` and checks of weight 2 on its edges."""
    rows = []
    for i in range(-1, side):
        for j in range(-1, side):
            letter = "XZ"[(i + j) % 2]
            if 0 <= (j if letter == "X" else i) < side - 1:
                square = {(i, j), (i, j + 1), (i + 1, j), (i + 1, j + 1)}
                rows.append("".join(letter if divmod(q, side) in square else "I" for q in range(side**2)))
    return parse("; ".join(rows))


@pytest.mark.parametrize("line", REFERENCE_CODES, ids=lambda line: line["code"][:30])
def test_reference_codes(line):
    assert numbers(parse(line["code"])) == (line["free_distance"], line["multiplicity"], line["distance"])


@pytest.mark.skipif(not PUBLISHED.exists(), reason="the published values are not part of this checkout")
def test_published_codes():
    lines = read_jsonl(PUBLISHED)
    assert len(lines) >= 101
    for line in lines:
        code = parse(line["code"], generator=line["generator"])
        free_distance, _, distance = numbers(code)
        spectrum = {int(weight): count for weight, count in line.get("binary_spectrum", {}).items()}
        found = {
            "free_distance": free_distance,
            "distance": distance,
            "rate": str(code.rate),
            "entanglement": str(code.entanglement),
        }
        if spectrum:
            terms = weight_spectrum(code, max(spectrum) - free_distance + 1, binary=True)
            found["binary_spectrum"] = {str(weight): count for weight, count in terms if count}
        expected = {key: line[key] for key in line.keys() - {"name", "code", "generator", "source"}}
        assert {key: found[key] for key in expected} == expected, line["name"]


@pytest.mark.parametrize(
    "line", read_jsonl(ROOT / "tests/data/distance.jsonl"), ids=lambda line: line["example"]
)
def test_reference_logical_multiplicities(line):
    code = parse(line["example"])
    for found in (distances(code), distances(Code.from_pauli_rows(code.rows))):
        assert (found.distance, found.logical_multiplicity) == (
            line["distance"],
            line["logical_multiplicity"],
        )


def test_the_papers_example_has_distance_two():
    code = parse("1W10|1101")
    assert distances(code) == Distances(2, 3, 2, "IIXI|IIIX", logical_multiplicity=3)
    assert weight_spectrum(code, 3) == ((2, 3), (3, 36), (4, 156))


def test_a_code_on_which_a_published_algorithm_gets_nine():
    assert numbers(parse("1+D^4+D^6, 1+D+D^3+D^4+D^5+D^6", generator=True))[0] == 8


def test_the_133_171_code_has_its_textbook_spectrum():
    code = parse("1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6", generator=True)
    binary = dict(weight_spectrum(code, 9, binary=True))
    assert list(binary.values()) == [11, 0, 38, 0, 193, 0, 1331, 0, 7275]
    pauli = dict(weight_spectrum(code, 9))
    assert all(pauli[weight] == 3 * binary[weight] for weight in range(10, 15))
    assert pauli[18] > 3 * binary[18]


SMALL_SHAPES = [(1, 1, 3), (2, 1, 1), (2, 2, 1), (2, 3, 1), (3, 2, 1), (3, 4, 1), (5, 4, 0), (5, 7, 0)]


@pytest.mark.parametrize("shape", SMALL_SHAPES, ids=str)
def test_small_codes_agree_with_brute_force(shape):
    rng = random.Random(str(shape))
    n, rows, memory = shape
    codes = [random_pauli_code(rng, *shape) for _ in range(8)]
    if n > 1:
        checks = min((rows + 1) // 2, n - 1)
        codes += [random_gf4_code(rng, n, checks, memory) for _ in range(3)]
        planes = ([row[:n] for row in random_rows(rng, n, checks, memory)] for _ in range(4))
        codes += [binary_code(plane) for plane in planes if any(map(any, plane))]
    counted = 0
    for code in codes:
        errors = {weight: list(errors_of_weight(code, weight)) for weight in range(1, 5)}
        free_distance, multiplicity, distance = numbers(code)
        spectrum = dict(weight_spectrum(code, 4))
        assert {weight: spectrum.get(weight, 0) for weight in errors} == {w: len(errors[w]) for w in errors}
        assert (free_distance, multiplicity) == min(spectrum.items())
        logical = (w for w in errors if any(is_logical(code, as_text(code, error)) for error in errors[w]))
        assert next(logical, 5) == min(distance or 5, 5), code
        if distance is None or distance in errors:
            assert distances(code).logical_multiplicity == (distance and count_logical(code, distance)), code
            counted += 1
    assert counted >= 8


@pytest.mark.parametrize(("n", "memory"), [(5, 0), (2, 1)])
def test_degenerate_codes_agree_with_brute_force(n, memory):
    rng = random.Random(memory)
    degenerate = counted = 0
    for _ in range(30):
        code = random_degenerate_code(rng, n, n + 1, memory)
        free_distance, _, distance = numbers(code)
        degenerate += distance is not None and distance > free_distance
        for weight in range(free_distance, min(distance or 4, 4)):
            assert not any(is_logical(code, as_text(code, error)) for error in errors_of_weight(code, weight))
        if distance and distance < 4:
            assert distances(code).logical_multiplicity == count_logical(code, distance), code
            counted += 1
    assert counted >= 1
    assert degenerate


def test_a_light_logical_is_found_among_light_checks():
    assert numbers(parse("ZIII; IZII; IIZZ")) == (1, 4, 1)
    assert distances(parse("ZIII; IZII; IIZZ")).logical_multiplicity == 2


@pytest.mark.parametrize("side", [3, 5, 7, 9])
def test_surface_codes_have_the_distance_of_their_side(side):
    code = surface_code(side)
    assert code.rate == Fraction(1, side**2)
    assert numbers(code) == (2, 2 * (side - 1), side)


def test_a_binary_matrix_agrees_with_the_same_code_over_gf4():
    rng = random.Random(4)
    for n, checks, memory in [(2, 1, 5), (3, 1, 4), (3, 2, 2), (4, 2, 2), (7, 4, 0)] * 4:
        code = binary_code([row[:n] for row in random_rows(rng, n, checks, memory)])
        general = Code.from_pauli_rows(code.rows)
        assert numbers(code) == numbers(general)
        assert distances(code).logical_multiplicity == distances(general).logical_multiplicity
        assert weight_spectrum(code, 7) == weight_spectrum(general, 7)


def test_a_degenerate_binary_matrix():
    hamming_and_a_pair = "111100000; 110011000; 101010100; 000000011; 000000010"
    assert numbers(parse(hamming_and_a_pair)) == (3, 21, 3)
    assert numbers(parse("1100; 0011; 1000")) == (2, 3, None)


def test_a_code_that_the_quick_test_for_ancillas_misses_gets_the_same_numbers():
    """A common factor with the test's point as a root makes Ω vanish there."""
    for text in ("1W10|1101", "Y|Z|I|Z|X", "1+D+D^3, 1+D^2+D^3, 1+D"):
        factor = poly_from_bits(0x11D)
        wider = with_entries(
            parse(text), lambda entry, factor=factor: poly_to_bits(poly_from_bits(entry) * factor)
        )
        assert distances(wider) == distances(parse(text))


def test_rate_zero_has_no_distance_and_full_rank_has_no_errors():
    assert numbers(parse("XX; ZZ")) == (2, 3, None)
    assert numbers(parse("X|Z; Z")) == (None, None, None)
    assert weight_spectrum(parse("X|Z; Z"), 3) == ()


def test_a_block_codes_spectrum_is_its_weight_enumerator():
    five_qubits = parse("XZZXI; IXZZX; XIXZZ; ZXIXZ")
    assert weight_spectrum(five_qubits, 5) == ((3, 30), (4, 15), (5, 18), (6, 0), (7, 0))


def test_y_weighs_one():
    found = distances(parse("YY"))
    assert (found.free_distance, found.multiplicity, found.distance) == (1, 2, 1)
    assert found.witness in ("YI", "IY")


def test_redundant_rows_change_nothing():
    assert numbers(parse("XXX|XZY; ZZZ|ZYX; YYY|YXZ; III|XXX|XZY; III")) == (3, 3, 3)


def test_time_runs_the_way_the_frames_are_written():
    """The checks (1+D+D^3, 1) leave the multiples of (D^3, 1+D^2+D^3), which is no palindrome."""
    assert distances(parse("1+D+D^3, 1")).witness == "IX|II|IX|XX"


def with_entries(code, change):
    if code.gf4_rows:
        return Code.from_gf4_rows([tuple(map(change, row)) for row in code.gf4_rows])
    return Code.from_pauli_rows([tuple(map(change, row)) for row in code.rows])


@pytest.mark.parametrize("text", ["1+D+D^3, 1+D^2+D^3, 1+D", "1w0|1w1|0wW|1W0", "Y|Z|I|Z|X", DEGENERATE])
def test_a_common_factor_moves_the_state_across_word_boundaries(text):
    code = parse(text)
    expected = numbers(code), weight_spectrum(code, 3)
    for degree in [*range(9, 14), *range(26, 32), *range(56, 67), *range(121, 130)]:
        factor = poly_from_bits(1 << degree | 0b1011)
        wider = with_entries(code, lambda entry, factor=factor: poly_to_bits(poly_from_bits(entry) * factor))
        assert (numbers(wider), weight_spectrum(wider, 3)) == expected, degree


@pytest.mark.parametrize("depth", [21, 22, 43])
def test_interleaving_keeps_the_numbers_with_more_than_64_bits_of_state(depth):
    code = parse("wW1|110|1ww|111")
    assert numbers(with_entries(code, lambda entry: int(("0" * (depth - 1)).join(f"{entry:b}"), 2))) == (
        5,
        6,
        5,
    )


@pytest.mark.parametrize("copies", [7, 8, 15])
def test_many_shor_codes_side_by_side(copies):
    rows = ["I" * 9 * j + row + "I" * 9 * (copies - 1 - j) for j in range(copies) for row in SHOR.split("; ")]
    assert numbers(parse("; ".join(rows))) == (2, 9 * copies, 3)
    # A Z in each block of three, or one block of X with an even number of them turned to Y.
    assert distances(parse("; ".join(rows))).logical_multiplicity == (27 + 3 * 4) * copies


@pytest.mark.parametrize("text", ["Www|01W; 11w|ww1", "1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6", DEGENERATE, SHOR])
def test_every_budget_gives_the_truth_or_bounds_around_it(text):
    code = parse(text)
    truth = distances(code)
    budgets = [Budget(steps=2**power) for power in range(14)] + [
        Budget(memory=2**power) for power in range(20)
    ]
    results = [distances(code, budget=budget) for budget in budgets]
    for found in results:
        for name in ("free_distance", "distance"):
            value, bounds = getattr(found, name), getattr(found, f"{name}_bounds")
            if bounds:
                assert value is None and bounds[0] <= getattr(truth, name) <= bounds[1] > bounds[0]
            else:
                assert value == getattr(truth, name)
        assert found.multiplicity in (None, truth.multiplicity)
        assert found.logical_multiplicity in (None, found.distance and truth.logical_multiplicity)
        assert (found.witness is None) == (found.distance is None)
        assert not found.witness or (
            is_logical(code, found.witness) and weight_of(found.witness) == found.distance
        )
    assert results[0].distance_bounds and results[14].distance_bounds
    assert results[13] == results[-1] == truth


def test_a_large_code_gets_bounds():
    found = distances(random_gf4_code(random.Random(1), 20, 2, 100), budget=Budget(steps=100_000))
    assert (found.free_distance, found.multiplicity, found.distance, found.witness) == (None,) * 4
    assert 2 <= found.free_distance_bounds[0] < found.free_distance_bounds[1] <= found.distance_bounds[1]


def test_counts_are_exact_or_refused():
    code = parse("1+D^2, 1+D+D^2", generator=True)
    assert weight_spectrum(code, 61, binary=True) == tuple((5 + k, 2**k) for k in range(61))
    with pytest.raises(JobError, match="at most 61"):
        weight_spectrum(code, 70, binary=True)


def test_a_spectrum_past_the_budget_says_how_much_can_be_had():
    code = parse("Www|01W; 11w|ww1")
    with pytest.raises(JobError, match=r"at most (\d+)") as refusal:
        weight_spectrum(code, 20, budget=Budget(steps=500))
    terms = int(str(refusal.value).split()[-1])
    assert weight_spectrum(code, terms, budget=Budget(steps=500)) == weight_spectrum(code, 20)[:terms]


@pytest.mark.parametrize(("terms", "binary"), [(0, False), (-1, False), (10**9, False), (3, True)])
def test_a_bad_spectrum_request_is_refused(terms, binary):
    with pytest.raises(InputError):
        weight_spectrum(parse("1W10|1101"), terms, binary=binary)


@pytest.mark.parametrize("limits", [{"steps": 0}, {"steps": 1e9}, {"memory": 2**64}])
def test_a_bad_budget_is_refused(limits):
    with pytest.raises(InputError, match="budget"):
        Budget(**limits)
