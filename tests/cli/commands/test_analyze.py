"""`eaqcc analyze`, the CODE argument and the view of a record."""

import io
import sys
from dataclasses import replace

import pytest
from catalogs import finish, made_up
from in_process import eaqcc
from support import json_lines

from eaqcc.cli.arguments.code_sources import read_argument
from eaqcc.cli.views.record import print_record
from eaqcc.core import InputError, PaperResult, parse
from eaqcc.core.analysis import analyze
from eaqcc.core.notation.reading import ReadingOptions
from eaqcc.storage import Catalog

EXAMPLE = "1W10|1101"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def read(argument, **options):
    return [
        str(reading.code) for reading in read_argument(argument, ReadingOptions(**options), "eaqcc.db", False)
    ]


def test_people_see_how_the_code_was_read():
    result = eaqcc("analyze", "1+D, W+D, 1, D; 0, 0, 0, 0", "--spectrum", 3)
    lines = result.stdout.splitlines()
    assert lines[0] == f"Read as a check matrix in polynomials: {EXAMPLE}"
    assert {"distance       2, logical multiplicity 3", "spectrum       A2=3, A3=36, A4=156"} <= set(lines)
    assert max(map(len, lines)) <= 80
    assert "dropped 1 of 2 rows" in result.stderr


def test_inline_file_and_standard_input_together(folder):
    (folder / "two.txt").write_text("H1 = 111|1wW\r\n\r\nH2 = [1+D, ω]\r\n", encoding="utf-16")
    printed = eaqcc("analyze", "-XXX|XZY", "two.txt", "-", "--json", stdin=EXAMPLE)
    records = json_lines(printed)
    assert [record["code"] for record in records] == ["XXX|XZY", "111|1wW", "1w|10", EXAMPLE]
    assert [record.pop("name", None) for record in records] == [None, "H1", "H2", None]
    (folder / "records.jsonl").write_text(printed.stdout)
    assert read("records.jsonl") == [record["code"] for record in records]
    assert not (folder / "eaqcc.db").exists()


def test_octal_generators():
    [record] = json_lines(eaqcc("analyze", "133, 171", "--octal", "msb", "--generator", "--json"))
    assert record["free_distance"] == 10


def test_one_bad_code_stops_all_output():
    result = eaqcc("analyze", EXAMPLE, "133, 171", "--json")
    assert (result.returncode, result.stdout) == (2, "")
    assert "--octal msb" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_command_on_one_code_refuses_many():
    result = eaqcc("reduce", "-", stdin="X|Z\n---\nZ|X")
    assert (result.returncode, result.stdout) == (2, "")
    assert "holds 2 codes" in result.stderr


def test_catalog_ids():
    record = analyze(EXAMPLE)
    with pytest.raises(InputError, match="taken for a catalog id"):
        read(record.id[:6])
    assert read("1203") == ["1w0W"]
    with Catalog("eaqcc.db", write=True) as catalog:
        finish(catalog, [record, replace(analyze("111|1wW"), id="1203" + "f" * 16)])
    assert read(record.id[:6]) == read(record.id.upper()) == [EXAMPLE]
    assert read("1203f") == ["111|1wW"]
    assert read("1203;") == read("1203", format="gf4") == ["1w0W"]
    for argument in "1203", "1":
        with pytest.raises(InputError, match="both a code and the start of the id 1203f"):
            read(argument)
    with pytest.raises(InputError, match="drop --generator"):
        read(record.id, generator=True)


def test_a_code_that_starts_several_ids():
    with Catalog("eaqcc.db", write=True) as catalog:
        finish(catalog, [made_up(name, id=f"101{name}".ljust(20, "0")) for name in "ab"])
    with pytest.raises(InputError, match="both a code and the start of several ids"):
        read("101")
    assert read("110") == ["110"]


def test_a_file_named_like_a_code(folder):
    (folder / "xz").write_text(EXAMPLE)
    with pytest.raises(InputError, match="both a file and a code"):
        read("xz")
    assert (read("./xz"), read("xz;")) == ([EXAMPLE], ["XZ"])


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("cods.txt", "no file cods.txt; did you mean codes.txt"),
        ("data/other", "no file data/other; check the path"),
        ("mycode", "no file mycode, and it is not a code"),
        ("codes.txt", "codes.txt: line 2, column 2"),
        ("XQZ", "^column 2: 'Q' is not a Pauli letter"),
        (".", "cannot read .: Is a directory"),
        ("huge", "limit of 16 MB"),
        ("X" * 5000, "limit of 512"),
    ],
    ids=lambda value: value[:12],
)
def test_arguments_that_cannot_be_read(folder, argument, message):
    (folder / "codes.txt").write_text("XX\nXQ")
    with (folder / "huge").open("wb") as file:
        file.truncate(100 * 2**20)
    with pytest.raises(InputError, match=message):
        read(argument)


def test_empty_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    with pytest.raises(InputError, match="standard input: there is no code"):
        read("-")


def view(record, capsys):
    print_record(record)
    return capsys.readouterr().out


def test_bounds_are_shown_as_bounds(capsys):
    shown = view(made_up("1w1", free=None, free_distance_bounds=(6, 9), distance_bounds=(7, 9)), capsys)
    assert "\nfree distance  not proved within the budget; bounds 6 to 9\n" in shown
    assert "\ndistance       not proved within the budget; bounds 7 to 9\n" in shown


def test_each_multiplicity_stands_beside_its_own_distance(capsys):
    shown = view(made_up("1w1", free=4, multiplicity=3, distance=5, logical_multiplicity=81), capsys)
    assert "\nfree distance  4, multiplicity 3\n" in shown
    assert "\ndistance       5 (degenerate), logical multiplicity 81\n" in shown
    uncounted = view(made_up("1w1", logical_multiplicity=None), capsys)
    assert "\ndistance       3, logical multiplicity not counted\n" in uncounted


def test_the_encoders_depth_is_shown_where_it_is_known(capsys):
    assert "\nencoder        finite depth (class 1)\n" in view(analyze("111|1wW"), capsys)
    assert "\nencoder        infinite depth (class 2)\n" in view(analyze(EXAMPLE), capsys)
    assert "encoder" not in view(made_up("1w1", finite_depth=None), capsys)


def test_only_a_frame_past_the_cap_points_to_blocks(capsys):
    assert "eaqcc block" not in view(made_up("1w1", frame=63), capsys)
    assert "eaqcc block '1w1' --frames" in view(made_up("1w1", frame=66), capsys)


def test_never_and_cap_are_told_apart(capsys):
    never = made_up("1w1", paper=PaperResult("never", 64))
    assert "never converges with pairs taken in row order (proved)" in view(never, capsys)
    assert "unknown: not converged" in view(made_up("1w1"), capsys)


def test_long_rows_are_printed_whole_and_read_back(capsys):
    code = parse("X" * 40 + "|" + "Z" * 40 + ";" + "XY" * 20)
    shown = view(made_up(code, k=None, pauli=code.pauli), capsys)
    assert parse(shown.partition("generators")[2].partition("size")[0]) == code
