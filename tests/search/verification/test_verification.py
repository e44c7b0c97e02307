import ast
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from brute_distance import random_degenerate_code
from support import REFERENCE_CODES, ROOT, random_gf4_code, random_pauli_code

from eaqcc.core import Frame, InputError, PaperResult, parse
from eaqcc.core.analysis import analyze
from eaqcc.core.code import code_id
from eaqcc.core.reduction import nonconvergence
from eaqcc.search.verification.recheck import fields as recheck_fields
from eaqcc.search.verification.recheck import paper as recheck_paper
from eaqcc.search.verification.recheck.algebra import WorkLimit, products, read_rows
from eaqcc.search.verification.verdict import Mismatch, verify

EXAMPLE = "1W10|1101"
NEVER = "YX|XX; ZZ|ZI"
DEGENERATE = "XXXXXX|XXZIYX; ZIZIZI|ZIYXXX; ZZIIII; IIZZII; IIIIZZ"


def fields(findings):
    return {finding.field for finding in findings}


def planted(text, **changes):
    return fields(verify(replace(analyze(text), **changes)).mismatches)


def test_there_are_reference_codes_to_recheck():
    assert len(REFERENCE_CODES) > 10


@pytest.mark.parametrize("line", REFERENCE_CODES, ids=lambda line: line["code"][:30])
def test_reference_codes_are_rechecked_in_full(line):
    verdict = verify(analyze(line["code"], max_frame=24))
    assert verdict.mismatches == ()
    assert fields(verdict.unchecked) <= {"paper"}
    assert not verdict.unchecked or line["paper_outcome"] == "cap"


def test_both_routes_agree_on_random_codes():
    rng = random.Random(1)
    for _ in range(40):
        n = rng.randint(1, 4)
        for code in (
            random_pauli_code(rng, n, rng.randint(1, min(2 * n, 5)), rng.randint(0, 2)),
            random_gf4_code(rng, n + 1, rng.randint(1, min(n, 2)), rng.randint(0, 2)),
            random_degenerate_code(rng, n, n + rng.randint(0, 1), rng.randint(0, 1)),
        ):
            verdict = verify(analyze(code, max_frame=3 * code.n))
            assert verdict.mismatches == (), code
            assert fields(verdict.unchecked) <= {"paper"}, code


def test_a_large_code_with_a_huge_least_expansion_is_rechecked_in_full():
    records = (analyze(random_gf4_code(random.Random(seed), 3, 1, 10)) for seed in range(100))
    verdict = verify(next(record for record in records if record.least.expansion > 1000))
    assert verdict.mismatches == verdict.unchecked == ()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("id", "0" * 20),
        ("n", 5),
        ("k", 2),
        ("pauli", "ZXZI|ZZIZ; XYXI|XXIX"),
        ("css", True),
        ("rate", Fraction(1, 2)),
        ("entanglement", Fraction(1, 2)),
        ("omega", (("D^-1+D", "D^-1"), ("D", "D^-1+D"))),
        ("free_distance", 1),
        ("free_distance", 3),
        ("free_distance", 99),
        ("free_distance", None),
        ("free_distance_bounds", (1, 3)),
        ("multiplicity", 6),
        ("multiplicity", None),
        ("witness", "IIXI|IIXI"),
        ("witness", "IIXI|IIIX|IIXI|IIIX"),
        ("witness", "IIXI|IIX"),
        ("witness", None),
        ("logical_multiplicity", 6),
        ("finite_depth", True),
        ("least", Frame(2, 8, 2, 0, 6)),
        ("least", Frame(1, 4, 2, 0, 3)),
        ("least", Frame(1, 8, 1, 0, 3)),
        ("paper", PaperResult("converged", 64, 1, 4, 1, 0, 3)),
        ("paper", PaperResult("converged", 64, 4, 16, 4, 0, 12)),
        ("paper", PaperResult("converged", 64, 2, 8, 1, 0, 6)),
        ("paper", PaperResult("converged", 4, 2, 8, 2, 0, 6)),
        ("paper", PaperResult("converged", 64)),
        ("paper", PaperResult("cap", 64)),
        ("paper", PaperResult("never", 64)),
    ],
    ids=str,
)
def test_a_planted_value_is_caught_and_nothing_else(field, value):
    assert planted(EXAMPLE, **{field: value}) == {field}


def test_a_planted_degree_is_caught_with_the_state_bits_that_follow_from_it():
    assert planted(EXAMPLE, degree=2) == planted(NEVER, degree=1) == {"degree", "state_bits"}


@pytest.mark.parametrize(
    ("text", "css"),
    [
        ("111|101", True),
        ("XXI|IXX; YYZ|IXX", True),
        ("XXI|ZYX; ZIZ", False),
        ("YY|YI", False),
        (NEVER, False),
    ],
)
def test_css_is_rechecked_on_the_span_and_not_on_the_rows_as_written(text, css):
    assert planted(text, css=css) == set()
    assert planted(text, css=not css) == {"css"}


def test_the_distance_that_the_paper_prints_is_caught_even_with_a_witness():
    heavier = replace(analyze(EXAMPLE), distance=4, witness="IIXI|IIIX|IIXI|IIIX")
    assert verify(heavier).mismatches == (Mismatch("distance", "4", "2"),)


def test_a_check_is_no_witness():
    assert planted(DEGENERATE, distance=2, witness="ZZIIII") == {"distance", "witness"}
    assert planted("XX; ZZ", distance=2, witness="XX") == {"distance", "witness"}
    assert planted(DEGENERATE, distance=None, witness=None) == {"distance"}


def test_only_logical_errors_count_towards_the_logical_multiplicity():
    record = analyze("ZIII; IZII; IIZZ")
    assert (record.free_distance, record.multiplicity, record.distance) == (1, 4, 1)
    assert verify(replace(record, logical_multiplicity=4)).mismatches == (
        Mismatch("logical_multiplicity", "4", "2"),
    )
    assert planted("XX; ZZ", logical_multiplicity=3) == {"logical_multiplicity"}


@pytest.mark.parametrize("text", ["W1w1; 1Ww0|1110|Ww10", "W1w1; WWW0|1Ww0|1110|Ww10", "11|W1|w1|W0|11"])
def test_very_degenerate_and_finite_depth_codes_are_rechecked(text):
    record = analyze(text, max_frame=8)
    assert verify(record).mismatches == ()
    changes = {
        "logical_multiplicity": record.logical_multiplicity + 3,
        "finite_depth": not record.finite_depth,
    }
    assert fields(verify(replace(record, **changes)).mismatches) == set(changes)


def test_a_field_that_an_old_record_lacks_is_named_but_is_no_mismatch():
    verdict = verify(replace(analyze(EXAMPLE), logical_multiplicity=None, finite_depth=None))
    assert (verdict.mismatches, fields(verdict.unchecked)) == ((), {"logical_multiplicity", "finite_depth"})


def test_a_frame_too_small_for_the_obstruction_is_caught():
    assert planted("1w0|1w1|0wW|1W0", least=Frame(1, 3, 1, 0, 2)) == {"least"}


def test_the_proof_of_never_is_redone():
    assert verify(analyze(NEVER)).unchecked == ()
    assert planted(NEVER, paper=PaperResult("converged", 64, 1, 2, 1, 0, 1)) == {"paper"}


def test_the_last_pair_proof_is_redone_for_singular_and_split_products():
    rng, proved = random.Random(3), set()
    beside = parse("YXI|XXI; ZZI|ZII; IIX|IIZ")
    sparse = (
        "; ".join("|".join("".join(rng.choices("IIIXYZ", k=3)) for _ in "12") for _ in "123")
        for _ in range(150)
    )
    for code in beside, parse("YXI|XXI; ZZI|ZII; IIZ"), *map(parse, sparse):
        rows, _ = read_rows(code.pauli)
        found = recheck_paper.has_no_last_pair(*products(rows, rows), WorkLimit(10**6, ""))
        assert found == nonconvergence.has_no_last_pair(code.omega), code
        if found:
            proved.add(2 * code.n * code.entanglement < len(rows))
    assert proved == {False, True}
    assert verify(analyze(beside)).unchecked == ()


def test_a_never_without_its_proof_is_not_passed():
    record = replace(analyze(EXAMPLE), paper=PaperResult("never", 4))
    assert fields(verify(record).unchecked) == {"paper"}


def test_bounds_must_hold_the_distance():
    unknown = dict.fromkeys(["free_distance", "multiplicity", "distance", "witness", "logical_multiplicity"])
    assert planted(EXAMPLE, **unknown, free_distance_bounds=(1, 3), distance_bounds=(2, 4)) == set()
    assert planted(EXAMPLE, **unknown, free_distance_bounds=(3, 4), distance_bounds=(1, 1)) == {
        "free_distance_bounds",
        "distance_bounds",
    }


@pytest.mark.parametrize("text", ["", "XX|Z", "1X", "XZ; XZ", "II", "1+D, 1"])
def test_a_damaged_matrix_is_a_mismatch(text):
    assert planted(EXAMPLE, code=text, id=code_id(text)) == {"code"}


def test_what_is_too_large_is_named_and_effort_buys_more(monkeypatch):
    for limit in ("_TRELLIS_STEPS", "_FACTORING_STEPS", "_EUCLID_STEPS", "_PAPER_STEPS"):
        monkeypatch.setattr(recheck_fields, limit, 10)
    record = analyze(parse("W0w|W1W|W00"))
    verdict = verify(replace(record, rate=Fraction(1), witness="XII"))
    assert fields(verdict.unchecked) == {
        "free_distance",
        "multiplicity",
        "distance",
        "logical_multiplicity",
        "finite_depth",
        "least",
        "paper",
    }
    assert fields(verdict.mismatches) == {"rate", "witness"}
    assert verify(record, effort=10_000).unchecked == ()
    with pytest.raises(InputError, match="effort"):
        verify(record, effort=0)


def test_the_recheck_imports_none_of_the_products_arithmetic():
    sources = list(ROOT.glob("search/verification/recheck/*.py"))
    assert len(sources) >= 7
    for source in sources:
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                assert node.module == "core.record" or node.level == 1, source
            elif isinstance(node, ast.Import | ast.ImportFrom):
                assert not any(name in ast.unparse(node) for name in ("eaqcc", "flint", "numba")), source
