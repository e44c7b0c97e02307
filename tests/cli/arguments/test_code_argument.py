"""The reading flags on the command line, and eaqcc's own output as its input."""

import io
import json

import numpy as np
import pytest
from in_process import eaqcc, run
from support import json_lines

from eaqcc.cli.arguments.code_sources import read_argument
from eaqcc.cli.export import table_formats
from eaqcc.cli.export.origin import Origin
from eaqcc.cli.views.entries import Entry
from eaqcc.cli.views.record import print_record
from eaqcc.cli.views.reduction import print_attempt
from eaqcc.core import InputError, analyze, block_code, parse, read_codes, reduction_steps
from eaqcc.core.notation.reading import ReadingOptions

CODES = ["1W10|1101", "W1w1; 1Ww0|1110|Ww10", "YX|XX; ZZ|ZI", "10|11"]
ORIGIN = Origin("0.4.0", "eaqcc export --n 3")


def test_order_additive_and_npy(tmp_path):
    np.save(tmp_path / "rows.npy", np.array([[1, 1, 0, 0]]))
    result = eaqcc("analyze", tmp_path / "rows.npy", "1111; ww00", "--order", "xz", "--additive", "--json")
    assert [record["code"] for record in json_lines(result)] == ["XX", "YYYY; XXII"]


def test_a_bad_npy_file_is_named(tmp_path):
    np.save(tmp_path / "rows.npy", np.array([[1, {}]]))
    with pytest.raises(InputError, match=r"rows\.npy: .*type object"):
        read_argument(str(tmp_path / "rows.npy"), ReadingOptions(), "eaqcc.db", False)


def test_an_npz_file_is_named_as_one(tmp_path):
    np.savez(tmp_path / "rows.npz", np.eye(2))
    complaint = run("analyze", tmp_path / "rows.npz", status=2).err
    assert "ZIP archive, as .npz" in complaint
    assert "as .npy" in complaint


@pytest.mark.parametrize("levels", ["0.01 0.02", "0.01, 0.02", "1e-3 2e-3,3e-3"])
def test_a_list_with_spaces_is_told_to_take_commas(levels):
    refused = run("simulate", "111|1wW", "--frames", 2, "--noise", *levels.split(), status=2)
    assert "Lists take commas" in refused.err


def exported(write):
    stream = io.StringIO()
    write(
        table_formats.CodeTable(
            [Entry(analyze(text), None) for text in CODES], False, "distance", None, ORIGIN
        ),
        stream,
    )
    return stream.getvalue()


@pytest.mark.parametrize("write", [table_formats.write_csv, table_formats.write_jsonl])
def test_exported_records_read_back(write):
    assert [str(reading.code) for reading in read_codes(exported(write))] == CODES
    with pytest.raises(InputError, match="drop --additive"):
        read_codes(exported(write), additive=True)


def test_the_matrices_of_exported_tables_read_back():
    latex = [line for line in exported(table_formats.write_latex).splitlines() if "\\\\ % " in line]
    assert [str(parse(line.rpartition("&")[2])) for line in latex] == CODES
    markdown = [line for line in exported(table_formats.write_markdown).splitlines() if line.endswith("` |")]
    assert [str(parse(line.split("`")[-2])) for line in markdown] == CODES


@pytest.mark.parametrize("text", CODES)
def test_printed_matrices_read_back(text, capsys):
    code = parse(text)
    print_attempt(next(iter(reduction_steps(code, method="paper"))))
    [checks] = [part for part in capsys.readouterr().out.split("\n\n") if part.startswith("Check matrix")]
    assert parse(checks).rows == code.rows
    print_record(analyze(code))
    assert parse(capsys.readouterr().out.partition("generators")[2].partition("size")[0]).rows == code.rows


def test_a_blocks_json_reads_back_with_a_note_on_bobs_qubits():
    block = block_code("X|Z", 6)
    [reading] = read_codes(json.dumps(block.to_json()))
    assert reading.code.n == block.n + block.ebits
    assert "Bob's qubits, the first 3" in reading.notes[0]
