"""Shots as NumPy and Stim write them give the same syndromes as Stim's 01 format."""

import csv
import io
import sys

import numpy as np
import pytest
import stim
from in_process import run

from eaqcc.core import build_circuit

CODE = "111|1wW", "--frames", 4


@pytest.fixture(scope="module")
def detect(tmp_path_factory):
    """Writes the same 64 shots of a circuit, with the given flags of `stim detect`."""
    folder = tmp_path_factory.mktemp("shots")
    run("circuit", *CODE, "--stim", folder / "code.stim", "--noise", 0.05)

    def detect(name, *flags):
        files = [f"--in={folder / 'code.stim'}", f"--out={folder / name}"]
        assert not stim.main(command_line_args=["detect", *files, "--shots=64", "--seed=1", *flags])
        return folder / name

    return detect


@pytest.fixture(scope="module")
def shots(detect):
    lines = detect("shots.01").read_text().split()
    assert "0" * 10 in lines
    assert len(set(lines)) > 10
    return lines


def bits(lines):
    return np.array([list(map(int, line)) for line in lines])


def decoded(path, *flags):
    return [line["syndrome"] for line in run("decode", *CODE, "--syndromes", path, *flags, "--json").json]


def refusal(path, *flags):
    return run("decode", *CODE, "--syndromes", path, *flags, status=2).err


@pytest.mark.parametrize("format", ["b8", "ptb64", "r8", "hits", "dets"])
def test_stims_formats(detect, shots, format, monkeypatch):
    path = detect(f"shots.{format}", f"--out_format={format}")
    assert decoded(path) == shots
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    assert decoded("-", "--syndrome-format", format) == shots


def test_dets_need_no_suffix_and_may_be_utf_16(detect, shots):
    path = detect("events.txt", "--out_format=dets")
    assert " L" in path.read_text()
    path.write_text(path.read_text(), "utf-16", newline="\r\n")
    assert decoded(path) == shots


@pytest.mark.parametrize("format", ["b8", "ptb64", "hits"])
def test_stims_formats_are_not_guessed(detect, format):
    advice = refusal(detect("unnamed", f"--out_format={format}"))
    assert "--syndrome-format" in advice
    assert format in advice


@pytest.mark.parametrize("format", ["01", "b8", "ptb64", "r8", "hits"])
def test_appended_observables_are_named_and_then_skipped(detect, shots, format):
    appended = detect(f"appended.{format}", f"--out_format={format}", "--append_observables")
    assert "add --appended-observables" in refusal(appended)
    assert decoded(appended, "--appended-observables") == shots


def test_the_flag_needs_observables_wherever_they_would_show(detect, shots):
    assert "not 10 detectors and 4 observables" in refusal(detect("shots.01"), "--appended-observables")
    assert decoded(detect("shots.dets", "--out_format=dets"), "--appended-observables") == shots


def test_b8_says_what_was_assumed_where_observables_fill_a_byte_of_their_own(tmp_path):
    circuit, path = build_circuit("111|1wW").to_stim(3, noise=0.1), tmp_path / "shots.b8"
    sampled = circuit.compile_detector_sampler(seed=1).sample(64, append_observables=True)
    np.packbits(sampled, axis=1, bitorder="little").tofile(path)
    flags = "decode", "111|1wW", "--frames", 3, "--syndromes", path, "--json"
    assumed = run(*flags).err
    assert "Read 128 shots of 8 bits" in assumed
    assert "add --appended-observables" in assumed
    told = run(*flags, "--appended-observables")
    assert "Read 64 shots of 11 bits" in told.err
    assert np.array_equal(bits(line["syndrome"] for line in told.json), sampled[:, :8])


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("cells", [list, lambda shot: [shot], lambda shot: [f"{bit}.0" for bit in shot]])
def test_csv_with_quotes_empty_rows_and_an_empty_last_column(tmp_path, shots, delimiter, quoting, cells):
    rows = [[*cells(shot), ""] for shot in shots]
    with (tmp_path / "shots.csv").open("w", newline="") as file:
        file.write(f"sep={delimiter}\r\n")
        writer = csv.writer(file, delimiter=delimiter, quoting=quoting)
        writer.writerows([[""] * 11, *rows[:5], [""] * 11, *rows[5:], [""] * 11])
    assert decoded(tmp_path / "shots.csv") == shots


@pytest.mark.parametrize("line", ["1,0,0,0,0,,0,0,0,0,0", '"1","","0",0,0,0,0,0,0,0,0', "1,0,0,0,0,0,0,0,0,"])
def test_an_empty_cell_is_no_bit(tmp_path, line):
    (tmp_path / "shots.csv").write_text(line)
    assert "line 1: " in refusal(tmp_path / "shots.csv")


@pytest.mark.parametrize("value", ["#N/A", "#DIV/0!", "#REF!", "#NAME?"])
def test_a_spreadsheets_error_value_does_not_make_its_shot_a_comment(tmp_path, value):
    (tmp_path / "shots.csv").write_text(f"#shots\n{value}{',0' * 9}\n{'0' * 10}")
    assert "line 2: it holds '#'" in refusal(tmp_path / "shots.csv")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"fmt": "%d"},
        {"fmt": "%d", "delimiter": ",", "header": "syndromes"},
        {"fmt": "%.1f", "delimiter": ", "},
        {"fmt": "%d", "delimiter": "", "encoding": "utf-16"},
        {"delimiter": "\t", "encoding": "utf-16-le", "newline": "\r\n"},
    ],
)
def test_savetxt(tmp_path, shots, options):
    np.savetxt(tmp_path / "shots.txt", bits(shots), **options)
    assert decoded(tmp_path / "shots.txt") == shots


@pytest.mark.parametrize("dtype", [bool, np.uint8, float])
def test_npy(tmp_path, shots, dtype):
    np.save(tmp_path / "shots.npy", bits(shots).astype(dtype, "F"))
    assert decoded(tmp_path / "shots.npy") == shots


@pytest.mark.parametrize("save", [np.save, np.savetxt])
def test_one_shot_as_a_vector(tmp_path, shots, save):
    with (tmp_path / "shot").open("wb") as file:
        save(file, bits([max(shots)])[0])
    assert decoded(tmp_path / "shot") == [max(shots)]


@pytest.mark.parametrize(
    ("save", "array", "complaint"),
    [
        (np.savez, np.zeros((2, 10)), "as .npz files are, which is not read; save the shots as .npy"),
        (np.save, np.zeros((2, 9)), "shot 1: the syndrome has 9 bits"),
        (np.save, np.full((2, 2), 130), "unpack any packed bits"),
        (np.save, np.zeros((2, 2, 5)), "shape (2, 2, 5)"),
        (np.save, np.array([None]), "holds objects"),
        (np.savetxt, np.zeros((2, 9)), "line 1: the syndrome has 9 bits"),
        (np.savetxt, np.full((2, 10), 0.1), "only 0 and 1"),
        (np.savetxt, np.full((2, 10), 10), "only 0 and 1"),
        (np.savetxt, np.zeros(20), "line 1: the syndrome has 1 bits"),
    ],
)
def test_arrays_that_are_no_syndromes(tmp_path, save, array, complaint):
    with (tmp_path / "shots").open("wb") as file:
        save(file, array)
    assert complaint in refusal(tmp_path / "shots")
