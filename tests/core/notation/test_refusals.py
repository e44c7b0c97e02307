"""Ambiguous text is refused with its readings, and bad or huge text with its place."""

import pytest
from support import ROOT

from eaqcc.core import InputError, parse
from eaqcc.core.notation import limits


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        parse(text, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        (
            "133, 171",
            "1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6: use --octal msb",
            "1+D+D^3+D^4+D^6, 1+D^3+D^4+D^5+D^6",
        ),
        ("[5 7]", "--octal msb", "--octal lsb"),
        ("11, 10", "1+D^3, 1: use --octal msb", "GF(4) frames"),
        ("1, 2, 3", "--octal msb", "1wW: use --format gf4"),
        ("1 0 | 1 1", "10|11: use --format gf4", "YX: use --format binary"),
        ("[10|11]", "10|11: use --format gf4", "YX: use --format binary"),
        ("10,01|01,10", "ends a row", "inside a frame"),
        ("1 + D 2 1", "a power", "two entries"),
        ("X, X", "--format polynomial", "--format pauli"),
        ("x, x | x, x", "--format binary", "--format pauli"),
        ("X, Z", "one generator, XZ", "X; Z"),
        ("XXX XZY", "XXXXZY: use --format pauli", "XXX|XZY"),
        ("111 1wW", "1111wW: use --format gf4", "111|1wW"),
        ("1W10, 1101", "1W10|1101", "1W10; 1101"),
        ("1w210|11011", "power", "digit 2"),
        ("1w^22|110", "power", "digit 2"),
        ("1+W*D, W^2", "W is ω,", "W is ω²"),
        ("w+2*D, 1", "galois's digit", "0 modulo 2"),
        ("-iXZ", "phase", "identity"),
        ("1 + D−1, 1", "D^-1", "difference"),
        ("D-2, 1", "D^-2", "difference"),
        ("1+z^-1, 1", "z^-1 is the delay", "z is the delay"),
        ("1+z+z2, 1", "z^2", "Sage"),
        ("1/wD, 1", "a/(b*c)", "(a/b)*c"),
        ("D/1+D, 1", "a/(1+", "drop the /1"),
        ("[1+w D 1]", "one product", "two entries"),
        ("[1 -D D]", "a sum", "two entries"),
        ("1, D,\nD, 1", "goes on", "ends"),
        ("XXX|XZY|\nZZZ|ZYX", "goes on", "ends"),
        ("ω¯ω1|111", "Ww", "wW"),
        ("G = [1+D, 1]", "--generator", "check matrix"),
        ("Matrix(P, 2, [1, D, D, 1, 0, 1])", "Magma", "Sage"),
    ],
)
def test_ambiguous_text_gets_both_readings(text, first, second):
    heading, *readings = refusal(text).split("\n")
    assert "more than one way" in heading
    assert any(first in reading for reading in readings)
    assert any(second in reading for reading in readings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no code"),
        ("# only a comment\n", "no code"),
        ("[]", "empty"),
        ("H1 =\nH2 = XZ", "empty"),
        ("III|III", "every row of the code is zero"),
        ("XXX|XZ", "column 5: ragged frames"),
        ("XX||ZZ", "ragged frames"),
        ("XXX\nZZ", "line 2, column 1: ragged rows"),
        ("1, D; 1, D, 1", "column 7: ragged rows"),
        ("XQZ|XXX", "column 2: 'Q' is not a Pauli letter"),
        ("1W1X|1101", "column 4: 'X' is not a GF(4) symbol"),
        ("1W14|1101", "'4' is not a GF(4) symbol"),
        ("1+D,\u00a01+q", "column 8: unknown symbol 'q'"),
        ("1, 1+D\n1, D?", "line 2, column 5: unknown symbol '?'"),
        ("1+D, 1+x", "both D and x"),
        ("1+D, 5*D", "5 is not in GF(4)"),
        ("1+D,, 1", "empty"),
        ("1+, D", "ends too soon"),
        ("1+D D, 1", "side by side"),
        ("1+D 2, 1", "side by side"),
        ("D1 D2 + 1, 1", "side by side"),
        ("1, 1/(D+D)", "divides by zero"),
        ("1, D^2^3", "cannot stand here"),
        ("1, D^0.5", "unknown symbol '.'"),
        ("1+D+...+D^5, 1", "dots"),
        ("...IIXXXXZYII...", "size of a frame"),
        ("(1+D, 1", "never closed"),
        ("[1+D, 1)", "closes nothing"),
        ("1, D | 1", "two halves"),
        ("1, w | 0, 1", "--format gf4"),
        ("D, 1 | 1, 0 | D, D", "one bar"),
        ("| 1+D | D |", "one bar"),
        ("1+D; 1+D^2", "each row has one entry"),
        ("[1, D; D, 1]'", "transpose"),
        ("D*[1, D]", "outside the brackets"),
        ("Matrix(P, 2, 2, [1, D, 1])", "2 by 2 matrix is given 3"),
        ("F<w> := GF(8); H := [1, w*D]", "order 8"),
        ("[[Z(3), 1]]", "order 3"),
        ("Z = [1, D]\nX = [D, 1]", "cannot name a code"),
        (r"\begin{array}{cc|c} 1 & D \end{array}", "does not fit"),
        (r"\begin{pmatrix} 1 & w \ D & 1 \end{pmatrix}", "single quotes"),
        ("poly2trellis(7, [171 133])", "--generator --octal msb"),
        ("139, 171", "neither octal"),
        ("__import__('os').system('true')", "column"),
        ("X|Z\n---\nZ|X", "holds 2 codes"),
    ],
)
def test_bad_text_gets_its_cause(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("XZ|ZZ", {"generator": True}, "Pauli generators"),
        ("1, 0; 0, D", {"generator": True}, "no checks"),
        ("1+D, 7", {"octal": "msb"}, "digits 0 to 7"),
        ("1+D, 1", {"format": "pauli"}, "not a Pauli letter"),
        ("1, D", {"format": "latex"}, "pauli, gf4, polynomial, binary"),
        ("5, 7", {"format": "gf4", "octal": "msb"}, "drop one"),
        ("poly2trellis(5, [37 33], 37, 1)", {"generator": True, "octal": "msb"}, "not poly2trellis"),
        ("1w, 1", {"generator": True, "additive": True}, "drop one"),
        ("1 | 0", {"order": "x"}, "zx, xz"),
    ],
)
def test_options_that_do_not_fit(text, options, message):
    assert message in refusal(text, **options)


HUGE = {
    "power": ("D^999999999, 1", limits.MAX_DEGREE),
    "power of many digits": ("D^" + "9" * 900 + ", 1", limits.MAX_DEGREE),
    "negative power": ("D^-999999999, 1", limits.MAX_DEGREE),
    "tower": ("(((1+D)^99)^99)^99, 1", limits.MAX_DEGREE),
    "product": ("*".join(["D^1000"] * 100) + ", 1", limits.MAX_DEGREE),
    "span": ("D^-1000, D^1000", limits.MAX_DEGREE),
    "denominators": ("1/(1+D^999), 1/(1+D+D^1000)", limits.MAX_DEGREE),
    "frames": ("X|" * (limits.MAX_DEGREE + 1) + "Z", limits.MAX_DEGREE),
    "frame": ("X" * (limits.MAX_COLUMNS + 1), limits.MAX_COLUMNS),
    "long frame": ("X" * 500_000, limits.MAX_COLUMNS),
    "long number": ("7" * 5000 + ", 1", limits.MAX_COLUMNS),
    "entries": ("D," * limits.MAX_COLUMNS + "1", limits.MAX_COLUMNS),
    "rows": ("XZ\n" * (limits.MAX_ROWS + 1), limits.MAX_ROWS),
    "nesting": ("(" * 10_000 + "D" + ")" * 10_000, limits.MAX_NESTING),
    "symbols": ("\n".join([",".join(["D^1000"] + ["1"] * 499)] * 5), limits.MAX_SYMBOLS),
    "one code": ("1+D, " * 300_000, "1 MB"),
    "file": (" " * (limits.MAX_FILE_BYTES + 1), "16 MB"),
}


@pytest.mark.parametrize("name", HUGE)
def test_sizes_past_a_limit_are_refused_with_it(name):
    text, limit = HUGE[name]
    assert f"limit of {limit}" in refusal(text)


def test_sizes_at_the_limits_are_read():
    assert parse(f"1, D^{limits.MAX_DEGREE}").gf4_rows == ((1, 0, 1 << limits.MAX_DEGREE, 0),)
    assert parse("X" * limits.MAX_COLUMNS).n == limits.MAX_COLUMNS
    assert str(parse("XZ\n" * limits.MAX_ROWS)) == "XZ"
    assert str(parse("1, " + "(" * limits.MAX_NESTING + "D" + ")" * limits.MAX_NESTING)) == "10|01"


def test_the_manual_states_the_limits():
    stated = (ROOT / "docs/guide/notations.md").read_text(encoding="utf-8").partition("## Limits")[2]
    for name in "COLUMNS", "ROWS", "DEGREE", "SYMBOLS", "NESTING":
        assert f"| {getattr(limits, f'MAX_{name}'):,} |" in stated
    assert all(
        f"| {size >> 20} MB |" in stated for size in (limits.MAX_CODE_CHARACTERS, limits.MAX_FILE_BYTES)
    )
