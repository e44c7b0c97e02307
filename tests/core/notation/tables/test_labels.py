"""A header is never taken for a row in silence, nor a row for a header."""

import pytest

from eaqcc.core import InputError, analyze, parse, read_codes

ROW = ["1+D+D^2", "1+D^2", "1"]


@pytest.mark.parametrize("header", ["123", "012"])
@pytest.mark.parametrize(
    ("layout", "separator"),
    [
        ("| {} |\n|---|---|---|\n| {} |", " | "),
        (r"\begin{{array}}{{ccc}} {} \\ \hline {} \end{{array}}", " & "),
        (r"\begin{{tabular}}{{|c|c|c|}} \toprule {} \\ \midrule {} \\ \bottomrule \end{{tabular}}", "&"),
    ],
)
def test_numbers_above_a_rule_are_a_header(layout, separator, header):
    [reading] = read_codes(layout.format(separator.join(header), separator.join(ROW)))
    assert (str(reading.code), analyze(reading.code).distance) == ("111|100|110", 3)
    assert f"the header '{' '.join(header)}' was skipped" in reading.notes


@pytest.mark.parametrize(
    "text",
    [
        *(f"{gap.join('012')}\n{gap.join(ROW)}" for gap in [",", ", ", ";", "\t", " "]),
        "0,1\n1+D^2,1+D+D^2",
        "1,2,3\n\n1+D,1,D",
        "Table 1\n1,2,3\n1+D,1,D",
        r"\begin{array}{ccc} 1&2&3 \\ 1+D&1&D \end{array}",
    ],
)
def test_numbers_with_no_rule_get_both_readings(text):
    with pytest.raises(InputError, match=r"(?s)header that numbers the columns.*square brackets"):
        read_codes(text)


@pytest.mark.parametrize(
    ("text", "expected", "is_noted"),
    [
        ("[1,2,3\n1+D,1,D]", "1wW; 110|101", False),
        ("1,2,3; 1+D,1,D", "1wW; 110|101", False),
        ("h1,1,2,3\nh2,1+D,1,D", "1wW; 110|101", False),
        ("q1,q2,q3\n1,2,3\n1+D,1,D", "1wW; 110|101", False),
        (r"\begin{array}{c|c} 0&1 \\ \hline 1&D \end{array}", "X; Z|X", False),
        ("1,2,3\n2*D,1,1", "1wW; 011|w00", True),
        ("H = 1,2,3\n1+D,1,D", "1wW; 110|101", True),
        ("0, 1\n1+D, D", "01; 10|11", True),
    ],
)
def test_numbers_that_are_a_row(text, expected, is_noted):
    [reading] = read_codes(text)
    assert str(reading.code) == expected
    assert any("if it is a header" in note for note in reading.notes) == is_noted


@pytest.mark.parametrize("case", [str.lower, str.upper])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("x1,x2,x3,x4,z1,z2,z3,z4", "1,1,1,1,0,0,0,0\n0,0,0,0,1,1,0,0", "XXXX; ZZII"),
        ("z_0,z_1,x_0,x_1", "1,1,0,0\n0,0,1,0", "ZZ; XI"),
        ("x1,z1,x2,z2", "1,0,1,1", "XY"),
        ("row,z1,x1,z2,x2", "1,1,0,1,1", "ZY"),
        ("x1,x2,x3", "1,1,0\n0,1,1", "110; 011"),
        ("generator,q1,q2", "g1,X,X\ng2,Z,Z", "XX; ZZ"),
        ("id,operator", "1,XX\n2,ZZ", "XX; ZZ"),
    ],
)
def test_named_columns_in_any_letter_case(header, rows, expected, separator, case):
    assert str(parse(f"{case(header)}\n{rows}".replace(",", separator))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("D2, D3\n1, 0", "00|00|10|01; 10"),
        ("w0|w1\n11|10", "w0|w1; 11|10"),
        ("h1,D2,1\nh2,1,0", "01|00|10; 10"),
    ],
)
def test_entries_that_look_like_names(text, expected):
    assert str(parse(text)) == expected


@pytest.mark.parametrize("row", ["XXEE", "ZZSS", "XQZS", "XXABC"])
def test_a_mistyped_row_in_capitals_is_no_heading(row):
    with pytest.raises(InputError, match="not a Pauli letter"):
        parse(f"{row}\n{'Z' * len(row)}")


@pytest.mark.parametrize("text", ["\tq1\tq2\n0\t1+D\t1\n1\tD\tD", '"q1","q2"\n"1",1+D,1\n"2",D,D'])
def test_an_index_column_with_no_cell_in_the_header(text):
    assert parse(text) == parse("1+D, 1; D, D")


def test_numbered_rows_under_numbered_columns():
    assert parse("row,1,2,3\n1,1+D,1,D") == parse("1+D, 1, D")
    with pytest.raises(InputError, match="unknown word 'omega'"):
        parse("omega, 0, 1\n1, 1, 1")


@pytest.mark.parametrize("text", ["x1,x2,z1\n1,1,0", "x1,x2,z2,z1\n1,1,0,1", "x1,z1,z2,x2\n1,1,0,1"])
def test_x_and_z_columns_that_do_not_pair_up(text):
    with pytest.raises(InputError, match="do not pair up"):
        parse(text)


def test_a_header_and_a_flag_that_disagree():
    with pytest.raises(InputError, match="puts X first"):
        parse("x1,x2,z1,z2\n1,1,0,0", order="zx")
