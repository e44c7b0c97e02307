"""Files with many codes, and files as editors save them."""

import codecs
import json

import pytest

from eaqcc.core import InputError, parse
from eaqcc.core.notation import read_codes
from eaqcc.core.system.text_encoding import decode


def codes(text, **options):
    return [str(reading.code) for reading in read_codes(text, **options)]


@pytest.mark.parametrize(
    ("text", "split", "expected"),
    [
        ("1w0|011\n10W|110", "auto", ["1w0|011; 10W|110"]),
        ("1w0|011\n10W|110", "lines", ["1w0|011", "10W|110"]),
        ("1w0|011\n\n10W|110", "auto", ["1w0|011; 10W|110"]),
        ("1w0|011\n\n10W|110", "blank", ["1w0|011", "10W|110"]),
        ("1w0|011\n# a comment\n10W|110", "blank", ["1w0|011; 10W|110"]),
        ("1w0|011\n---\n10W|110\n", "auto", ["1w0|011", "10W|110"]),
        ("H1 = 1w0|011\nH2 = 10W|110", "auto", ["1w0|011", "10W|110"]),
        ("h1 = 1w0|011\nh2 = 10W|110", "auto", ["1w0|011; 10W|110"]),
        ("1w0|011\n\nXZ|ZZ\nZI|XX\n\n1+D, w", "auto", ["1w0|011", "XZ|ZZ; ZI|XX", "1w|10"]),
        ("XZ|ZZ; ZI|XX\n1w0|011", "auto", ["XZ|ZZ; ZI|XX", "1w0|011"]),
        ("XZI; ZIX\nZZZ; XYX", "none", ["XZI; ZIX; ZZZ; XYX"]),
        ("XZZXI\nIXZZX\n\nXIXZZ\nZXIXZ", "auto", ["XZZXI; IXZZX; XIXZZ; ZXIXZ"]),
        ("```x\nX|Z\n```", "auto", ["X|Z"]),
        ("XZI;\nZIX;\nZZZ;\n", "auto", ["XZI; ZIX; ZZZ"]),
        ("[1, D, 0\n\n D, 1, 1\n 0, 0, 0]", "auto", ["100|010; 011|100"]),
    ],
)
def test_rows_and_codes_are_told_apart(text, split, expected):
    assert codes(text, split=split) == expected


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("XZ\nZI\n\nZZ\nXY", "--split blank"),
        ("XZI; ZIX\n\nZZZ; XYX", "--split blank"),
        ("1w|01\n\n1W|11", "--split blank"),
        ("XZI; ZIX\nZZZ; XYX", "--split lines"),
        ("[[1, D, 0], [0, 1, D]];\n[[D, D, 1], [1, 1, 1]];", "--split lines"),
    ],
)
def test_text_that_is_one_code_or_many_is_refused(text, flag):
    with pytest.raises(InputError, match=f"(?s)one code.*--split none.*2 codes.*{flag}"):
        read_codes(text)


def test_an_error_names_its_line_in_the_whole_file():
    with pytest.raises(InputError, match="line 5, column 2"):
        read_codes("# codes\nXZ|ZZ\n---\nXX\nXQ\n")


def test_json_lines_keep_their_names_and_generator_flags():
    records = [{"code": "1, 1+D+D^3", "generator": True, "name": "first"}, {"code": "XZ|ZZ", "n": 2}]
    for text in "\n".join(map(json.dumps, records)), json.dumps(records, indent=2):
        first, second = read_codes(text)
        assert (first.name, first.code) == ("first", parse("1, 1+D+D^3", generator=True))
        assert (second.name, str(second.code)) == (None, "XZ|ZZ")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"code": "XZ', "not valid JSON"),
        ('{"n": 2}', 'no "code" field'),
        ('{"code": "XQ"}', "not a Pauli letter"),
        ('{"code": "1, D", "generator": "no"}', "true or false"),
        ('{"code": ' + "[" * 100_000, "not valid JSON"),
    ],
    ids=range(5),
)
def test_a_bad_record_is_named_by_its_line(line, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        read_codes('{"code": "XZ"}\n' + line)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(encoding, line_end):
    text = "# é\n1+D, ω̄\n"
    assert decode(text.replace("\n", line_end).encode(encoding), "f") == text


def test_a_code_page_passes_only_in_comments():
    assert decode("1, D # Rötteler\n".encode("cp1252"), "f") == "1, D # R\ufffdtteler\n"
    with pytest.raises(InputError, match=r"f\.txt, line 2: the byte 0xB2"):
        decode("# ö\n1, D²".encode("cp1252"), "f.txt")


@pytest.mark.parametrize("data", [b"SQLite format 3\0\x10\0\x01", codecs.BOM_UTF16_LE + b"X"])
def test_bytes_that_are_not_text(data):
    with pytest.raises(InputError, match=r"f\.txt"):
        decode(data, "f.txt")


@pytest.mark.parametrize(
    "text",
    [
        'name,code\na,1W10|1101\n   \nb,"1+D, w"\n',
        "CODE ; NAME\r\n1W10|1101;a\r\n1+D, w;b\r\n",
        "```tsv\nname\tcode\tgenerator\na\t1W10|1101\tFALSE\nb\t1+D, w\tfalse\n```",
    ],
)
def test_a_spreadsheet_with_a_code_in_each_row(text):
    assert [(one.name, str(one.code)) for one in read_codes(text)] == [("a", "1W10|1101"), ("b", "1w|10")]


def test_a_code_that_spills_into_the_next_cell():
    with pytest.raises(InputError, match="line 2 has more cells"):
        read_codes("name,code\na,1+D,w")
