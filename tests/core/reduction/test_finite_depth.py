import random

from support import ROOT, random_gf4_code, random_pauli_code, read_jsonl

from eaqcc.core import Code, analyze, build_circuit, parse
from eaqcc.core.reduction.finite_depth import has_finite_depth


def test_the_test_agrees_with_the_circuit_that_is_built():
    rng = random.Random(11)
    codes = [random_pauli_code(rng, *shape) for shape in [(1, 1, 1), (2, 2, 1), (2, 3, 1), (3, 3, 1)] * 25]
    codes += [random_gf4_code(rng, *shape) for shape in [(2, 1, 1), (3, 1, 2), (3, 2, 1)] * 15]
    kinds = set()
    for code in codes:
        record = analyze(code)
        if record.least.frame <= 12:
            assert has_finite_depth(code) == record.finite_depth == build_circuit(code).finite_depth, code
            kinds.add((record.finite_depth, bool(record.least.ebits), bool(record.least.ancillas)))
    assert kinds >= {(depth, True, ancillas) for depth in (True, False) for ancillas in (True, False)}


def test_the_reference_codes_of_finite_depth_have_it():
    lines = [line for line in read_jsonl(ROOT / "tests/data/distance.jsonl") if line["finite_depth"]]
    assert len(lines) == 18
    assert all(analyze(line["example"]).finite_depth for line in lines)


def test_a_factor_common_to_a_row_is_no_part_of_the_code():
    for text, expected in [("11|W1|w1|W0|11", True), ("1W10|1101", False)]:
        first, *rest = parse(text).rows
        wider = Code.from_pauli_rows([tuple(entry ^ entry << 1 ^ entry << 3 for entry in first), *rest])
        assert has_finite_depth(wider) == expected
