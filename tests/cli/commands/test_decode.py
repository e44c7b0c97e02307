import json

import brute_decoding as brute
import numpy as np
import pytest
import stim
from in_process import run

from eaqcc.cli.arguments import decoding_options, syndrome_file
from eaqcc.core import Noise, ObservableDecoder, build_circuit, build_seed, parse
from eaqcc.core.decoding import decoder


def test_one_error_is_padded_decoded_and_judged():
    [light] = run("decode", "111|1wW", "--frames", 3, "--error", "III|IY", "--json").json
    assert light == {"syndrome": "00101100", "correction": "III|IYI|III", "weight": 1, "failed": False}
    heavy = run("decode", "1W10|1101", "--frames", 2, "--error", "IIXI|IIIX")
    assert "Correction  IIII|IIII  weight 0" in heavy.out
    assert "Failed: that is a logical error." in heavy.out


def test_a_stabilizer_that_is_left_over_is_no_failure():
    shown = run("decode", "W1w1; 1Ww0|1110|Ww10", "--frames", 2, "--error", "YXZX").out
    assert "Corrected: that is a stabilizer." in shown


def test_the_bias_changes_the_correction():
    flags = "decode", "XXI; IXX", "--frames", 1, "--error", "ZZI", "--json", "--noise", 0.1
    assert run(*flags, "--bias", "1:100:1").json[0]["correction"] == "IIY"
    assert run(*flags, "--bias", "inf").json[0]["correction"] == "IIZ"


def test_stim_detect_on_an_expanded_circuit_decodes_to_errors_with_the_same_syndromes(tmp_path, monkeypatch):
    monkeypatch.setattr(syndrome_file, "_BYTES_PER_BATCH", 1)
    circuit, shots = tmp_path / "code.stim", tmp_path / "shots.01"
    [built] = run("circuit", "WW|0w|1w", "--stim", circuit, "--frames", 3, "--noise", 0.1, "--json").json
    assert built["expansion"] > 1
    assert not stim.main(command_line_args=["detect", f"--in={circuit}", f"--out={shots}", "--shots=70"])
    refused = run("decode", "WW|0w|1w", "--frames", 3, "--syndromes", shots, status=2)
    assert f"it would fit --frames {3 * built['expansion']}" in refused.err

    flags = "decode", "WW|0w|1w", "--frames", 3 * built["expansion"], "--syndromes", shots
    found = run(*flags, "--json")
    assert found.out == "".join(json.dumps(line) + "\n" for line in found.json)
    corrections = np.array([brute.letters(line["correction"]) for line in found.json])
    fired = ["".join(map(str, bits)) for bits in brute.syndromes(parse("WW|0w|1w"), corrections)]
    assert fired == [line["syndrome"] for line in found.json] == shots.read_text().split()
    assert [line["weight"] for line in found.json] == [np.count_nonzero(each) for each in corrections]
    assert run(*flags).out.splitlines()[1:] == [line["correction"] for line in found.json]


@pytest.mark.parametrize(
    ("code", "flags"), [("1ww|wwW|0WW|111", "--basis X --expansion 2"), ("WW|0w|1w", "--basis z")]
)
def test_the_observables_of_stims_shots_are_predicted(tmp_path, code, flags):
    circuit, shots, flips = (tmp_path / name for name in ("code.stim", "shots.01", "flips.01"))
    shared = code, "--frames", 4, *flags.split()
    run("circuit", *shared, "--stim", circuit, "--noise", 0.01)
    detect = ["detect", f"--in={circuit}", f"--out={shots}", "--shots=300", "--seed=1"]
    assert not stim.main(command_line_args=[*detect, f"--obs_out={flips}"])
    lines, actual = run("decode", *shared, "--syndromes", shots, "--json").json, flips.read_text().split()
    wrong = sum(line["observables"] != flipped for line, flipped in zip(lines, actual, strict=True))
    assert wrong < 3 < 20 < sum("1" in flipped for flipped in actual)
    plain = run("decode", *shared, "--syndromes", shots).out.splitlines()[1:]
    assert plain == [f"{line['correction']} {line['observables']}" for line in lines]
    [one] = run("decode", *shared, "--error", lines[0]["correction"], "--json").json
    assert one == lines[0] | {"failed": False}

    assert "any --expansion" in run("decode", *shared[:3], "--syndromes", shots, status=2).err
    assert not stim.main(command_line_args=[*detect, "--append_observables"])
    refusal = run("decode", *shared, "--syndromes", shots, status=2).err
    assert "as many as the circuit's observables" in refusal
    assert "would fit" not in refusal


def test_the_bit_of_a_dependent_row_is_named(tmp_path):
    (path := tmp_path / "shots.01").write_text("110\n")
    refusal = run("decode", "ZZI; IZZ; ZIZ", "--frames", 1, "--syndromes", path, status=2).err
    assert "dropped as dependent, its bits were dropped with it" in refusal


def test_a_file_from_windows_is_read(tmp_path):
    (path := tmp_path / "shots.01").write_bytes(b"\xef\xbb\xbf1100\r\n0000\r\n\r\n")
    found = run("decode", "XX|XX", "--frames", 3, "--syndromes", path, "--json").json
    assert [line["weight"] for line in found] == [1, 0]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"0000\n\n0010\n", "line 3: no error within the frames has this syndrome"),
        (b"0000\n000\n", "line 2: the syndrome has 3 bits, but 3 frames of this code have 4"),
        (b"00000000\n", "dropped as dependent"),
        (b"0\xff00\n", r"line 1: it holds '\xff'"),
        (b"shot D4\n", "Stim cannot read it as dets"),
        (b"", "holds no syndrome"),
        (None, "cannot read"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, content, complaint):
    if content is not None:
        (tmp_path / "shots").write_bytes(content)
    assert complaint in run("decode", "XX|XX", "--frames", 3, "--syndromes", tmp_path / "shots", status=2).err


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--frames 3", "either --error FRAMES or --syndromes FILE"),
        ("--frames 3 --error X --syndromes f", "either --error"),
        ("--frames 3 --error X --heralds", "describe a file"),
        ("--frames 3 --error X --erasures 012", "the erasure pattern holds '2'"),
        ("--frames 3 --syndromes f --erasures g --heralds", "give one of them"),
        ("--frames 3 --syndromes - --erasures -", "both on standard input"),
        ("--frames 3 --error X --bias 10", "add --noise P"),
        ("--frames 3 --error X --noise 1.5", "the noise is 1.5"),
        ("--frames 3 --error X --noise 2%", "the noise is '2%'"),
        ("--frames 3 --error X --noise 0.1 --bias 1:2", "three finite ratios"),
        ("--frames 1000000000000 --error X", "from 1 to 333333"),
        ("--frames 300000 --error X --max-megabytes 50", "past the memory limit of 50 MB"),
    ],
)
def test_bad_flags_are_refused(flags, complaint):
    assert complaint in run("decode", "111|1wW", *flags.split(), status=2).err


def test_the_help_gives_the_decoders_own_limit():
    assert decoding_options.DEFAULT_MEGABYTES == decoder.DEFAULT_MEGABYTES


def test_erasures_as_text_let_a_heavier_error_be_corrected():
    flags = "decode", "111|1wW", "--frames", 2, "--error", "III|XXI", "--json"
    assert run(*flags).json[0]["failed"]
    assert run(*flags, "--erasures", "000|110").json[0]["correction"] == "III|XXI"


LOSSY = "111|1wW", "--frames", 4, "--basis", "X", "--noise", 0.03, "--bias", 10


@pytest.fixture(scope="module")
def lossy():
    """Stim's shots with heralds and observables, and what the decoder predicts for them in Python."""
    noise, circuit = Noise(0.03, 10), build_circuit("111|1wW")
    experiment = circuit.to_stim(4, noise=noise, erasure=0.2, basis="X")
    shots = experiment.compile_detector_sampler(seed=1).sample(128, append_observables=True)
    decoder = ObservableDecoder(circuit, 4, noise, basis="X")
    predicted = decoder.predict(shots[:, :22])
    assert (predicted != decoder.predict(shots[:, :10])).any()
    return shots, ["".join(map(str, flips)) for flips in predicted]


def written(path, bits):
    stim.write_shot_data_file(data=bits, path=path, format=path.suffix[1:], num_detectors=bits.shape[1])
    return path


def predictions(*flags):
    return [line["observables"] for line in run("decode", *LOSSY, "--syndromes", *flags, "--json").json]


@pytest.mark.parametrize("format", ["01", "b8", "ptb64", "r8", "hits", "dets"])
def test_erasures_come_from_heralds_or_from_a_file_of_their_own(tmp_path, monkeypatch, lossy, format):
    monkeypatch.setattr(syndrome_file, "_BYTES_PER_BATCH", 1)
    shots, wanted = lossy
    heralded = written(tmp_path / f"heralded.{format}", shots[:, :22])
    assert predictions(heralded, "--heralds") == wanted
    assert "add --heralds" in run("decode", *LOSSY, "--syndromes", heralded, status=2).err
    syndromes = written(tmp_path / "syndromes.01", shots[:, :10])
    erasures = written(tmp_path / f"erasures.{format}", shots[:, 10:22])
    assert predictions(syndromes, "--erasures", erasures) == wanted
    unnamed = erasures.rename(tmp_path / "unnamed")
    assert predictions(syndromes, "--erasures", unnamed, "--erasure-format", format) == wanted


def test_heralds_before_observables_and_erasures_by_frame(tmp_path, lossy):
    shots, wanted = lossy
    assert predictions(written(tmp_path / "all.b8", shots), "--heralds", "--appended-observables") == wanted
    np.save(path := tmp_path / "erasures.npy", shots[:, 10:22].reshape(-1, 4, 3))
    assert predictions(written(tmp_path / "syndromes.01", shots[:, :10]), "--erasures", path) == wanted


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("000000\n", "the erasures end after 1 shots"),
        ("000000\n" * 3, "the syndromes end after 2 shots"),
        ("000000\n0000\n", "erasures: line 2: the shot has 4 flags, but the frames have 6 qubits"),
        ("00000E\n", "--erasure-format"),
        ("", "holds no erasures"),
    ],
)
def test_a_bad_file_of_erasures_is_refused(tmp_path, content, complaint):
    (syndromes := tmp_path / "syndromes").write_text("0000\n1100\n")
    (erasures := tmp_path / "erasures").write_text(content)
    refusal = run(
        "decode", "XX|XX", "--frames", 3, "--syndromes", syndromes, "--erasures", erasures, status=2
    )
    assert complaint in refusal.err


@pytest.mark.parametrize(("command", "build"), [("circuit", build_circuit), ("seed", build_seed)])
def test_the_exports_take_the_bias_and_the_erasures(tmp_path, command, build):
    run(command, *LOSSY, "--erasure", 0.2, "--stim", path := tmp_path / "code.stim")
    wanted = build("111|1wW").to_stim(4, noise=Noise(0.03, 10), erasure=0.2, basis="X")
    assert stim.Circuit.from_file(path).approx_equals(wanted, atol=1e-7)
    assert "add --noise P" in run(command, "111|1wW", "--stim", path, "--bias", 10, status=2).err
    assert "from 0 to 1" in run(command, "111|1wW", "--stim", path, "--erasure", 2, status=2).err
    assert "add --stim FILE" in run(command, "111|1wW", "--erasure", 0.1, status=2).err
