"""The decoder beside tesseract-decoder and libfec, and how its cost grows with the frames and the shots.

Every time is CPU time on one core and, but for the whole command's, that of a decoder that is already built.
The quantum decoders get the same syndromes, and the same test judges their corrections. libfec decodes binary
codes, one block at a time, so it is compared by the time for one branch of a trellis.
"""

import importlib.util
import math
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from whole_command import measure

from eaqcc.core import Decoder, Noise, ObservableDecoder, build_circuit
from eaqcc.search import simulate

CODE, FRAMES, P = "1ww|wwW|0WW|111", 20, 0.04
SHOTS = 10_000
# A code, an expansion, the circuit's frames, p and the basis.
STIM_CASES = [
    ("111|1wW", None, 20, 0.02, "Z"),
    ("1W10|1101", None, 10, 0.02, "Z"),
    ("W1w1; 1Ww0|1110|Ww10", None, 10, 0.1, "Z"),
    (CODE, None, 2, 0.04, "Z"),
    (CODE, 3, 6, 0.04, "X"),
]


def timed(call, *arguments, rounds=5):
    """The result, and the least time that it took."""
    best = math.inf
    for _ in range(rounds):
        start = time.process_time()
        result = call(*arguments)
        best = min(best, time.process_time() - start)
    return result, best


def random_errors(decoder, shots):
    probabilities = list(map(float, decoder.noise.probabilities))
    shape = shots, decoder.frames, decoder.code.n
    return np.random.default_rng(1).choice(np.arange(4, dtype=np.uint8), shape, p=probabilities)


def tesseracts(decoder):
    """Its two interfaces, which have different defaults, as functions from syndromes to corrections' bits.

    Each letter on each qubit is an error mechanism, and the observables spell out the correction.
    """
    import stim
    from tesseract_decoder import TesseractSinterDecoder, tesseract

    qubits, lines = decoder.frames * decoder.code.n, []
    for letter in (1, 2, 3):
        singles = letter * np.eye(qubits, dtype=np.uint8).reshape(qubits, decoder.frames, -1)
        for qubit, syndrome in enumerate(decoder.syndromes(singles)):
            targets = [f"D{index}" for index in np.flatnonzero(syndrome)]
            targets += [f"L{2 * qubit + bit}" for bit in (0, 1) if letter >> bit & 1]
            lines.append(f"error({P / 3}) {' '.join(targets)}")
    model = stim.DetectorErrorModel("\n".join(lines))
    for_sinter = TesseractSinterDecoder().compile_decoder_for_dem(dem=model)

    def through_sinter(syndromes):
        packed = np.packbits(syndromes, axis=1, bitorder="little")
        found = for_sinter.decode_shots_bit_packed(bit_packed_detection_event_data=packed)
        return np.unpackbits(found, axis=1, count=2 * qubits, bitorder="little")

    return {
        "TesseractSinterDecoder": through_sinter,
        "TesseractConfig": tesseract.TesseractConfig(dem=model).compile_decoder().decode_batch,
    }


def compare_with_tesseract():
    decoder = Decoder(CODE, FRAMES, P)
    errors = random_errors(decoder, SHOTS)
    syndromes = decoder.syndromes(errors).astype(bool)
    corrections, own = timed(decoder.decode, syndromes, rounds=15)
    print(f"{CODE} on {FRAMES} frames at p = {P}, {SHOTS:,} shots")
    print(f"  {'eaqcc':23} {SHOTS / own:9,.0f} shots/s, {decoder.failed(errors, corrections).sum()} failures")
    if not importlib.util.find_spec("tesseract_decoder"):
        print("  tesseract-decoder is skipped: it is not installed.")
        return
    for name, decode in tesseracts(decoder).items():
        bits, theirs = timed(decode, syndromes, rounds=1)
        failures = decoder.failed(errors, (bits[:, ::2] + 2 * bits[:, 1::2]).reshape(errors.shape)).sum()
        ratio = f"{theirs / own:,.0f} times as long"
        print(f"  {name:23} {SHOTS / theirs:9,.0f} shots/s, {failures} failures, {ratio}")


def compare_on_stims_shots():
    """Both decoders get the detectors of an exported circuit, and Stim's own observables judge them."""
    if not importlib.util.find_spec("tesseract_decoder"):
        return
    from tesseract_decoder import TesseractSinterDecoder, tesseract

    print(f"Shots of Stim's with a wrong observable, of {SHOTS:,}")
    for code, expansion, frames, p, basis in STIM_CASES:
        circuit = build_circuit(code, expansion=expansion)
        experiment = circuit.to_stim(frames, noise=p, basis=basis)
        model, sampler = experiment.detector_error_model(), experiment.compile_detector_sampler(seed=1)
        fired, flipped = sampler.sample(SHOTS, separate_observables=True)
        packed = {"bit_packed_detection_event_data": np.packbits(fired, axis=1, bitorder="little")}
        short_beam = (
            TesseractSinterDecoder().compile_decoder_for_dem(dem=model).decode_shots_bit_packed(**packed)
        )
        predictions = {
            "eaqcc": ObservableDecoder(circuit, frames, basis=basis).predict(fired),
            "TesseractSinterDecoder": np.unpackbits(
                short_beam, axis=1, count=flipped.shape[1], bitorder="little"
            ),
            "TesseractConfig": tesseract.TesseractConfig(dem=model).compile_decoder().decode_batch(fired),
        }
        wrong = ", ".join(
            f"{name} {(found != flipped).any(axis=1).sum()}" for name, found in predictions.items()
        )
        print(f"  {code} at l = {circuit.expansion}, {frames} frames, p = {p}, basis {basis}: {wrong}")


def libfec_nanoseconds():
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("libfec_viterbi.c"), f"{folder}/viterbi"
        command = ["gcc", "-O2", source, "-o", program, "-lfec"]
        if not shutil.which("gcc") or subprocess.run(command, capture_output=True, check=False).returncode:
            print("  libfec is skipped: it needs gcc and Debian's libfec-dev.")
            return {}
        lines = subprocess.check_output([program], text=True).splitlines()
    return {name: float(nanoseconds) for name, nanoseconds in map(str.split, lines)}


def seconds_per_shot(decoder, shots):
    return timed(decoder.decode, decoder.syndromes(random_errors(decoder, shots)))[1] / shots


def compare_with_libfec():
    print("Nanoseconds for a branch")
    theirs = libfec_nanoseconds()
    for name, nanoseconds in theirs.items():
        print(f"  libfec {name:24} {nanoseconds:.3f}")
    for noise in Noise(P), Noise(P, 10), Noise(P, (1, 2, 4)):
        decoder = Decoder(CODE, FRAMES, noise)
        own = seconds_per_shot(decoder, SHOTS) / decoder.branches * 1e9
        ratio = f": {own / min(theirs.values()):.2f} times libfec's best" if theirs else ""
        print(f"  eaqcc, {noise.kind:24} {own:.3f}{ratio}")


def show_growth():
    print("Nanoseconds for a frame of a shot")
    for frames, shots in (20, 3200), (20, 320_000), (200, 3200), (2000, 320), (20_000, 32):
        seconds = seconds_per_shot(Decoder(CODE, frames, P), shots)
        print(f"  {frames:6,} frames, {shots:7,} shots  {seconds / frames * 1e9:.0f}")


def compare_stream_with_window():
    """Drawing the errors, decoding, judging and the catalog are all included."""

    def run(frames):
        with tempfile.TemporaryDirectory() as folder:
            limits = {"max_shots": 10**7 // (frames or 1), "engine": "inline"}
            [rate] = simulate(CODE, f"{folder}/bench.db", noise=P, frames=frames, **limits)
        return rate.counted * (frames or 1)

    (counted, stream), (frames, window) = (timed(run, length, rounds=3) for length in (None, 2000))
    stream, window = stream / counted * 1e9, window / frames * 1e9
    print("Nanoseconds for a counted frame of `simulate`")
    print(f"  stream {stream:.0f}, window of 2,000 frames {window:.0f}: {stream / window:.2f} times as long")


def show_whole_command():
    """Start-up, drawing the errors, judging the corrections and the catalog are all included."""
    print("eaqcc simulate, inline")
    for shots in 10**5, 10**6, 10**7:
        with tempfile.TemporaryDirectory() as folder:
            flags = [f"--frames={FRAMES}", f"--noise={P}", f"--max-shots={shots}", "--engine=inline"]
            _, seconds, megabytes = measure(["simulate", CODE, *flags, f"--db={folder}/bench.db"])
        print(f"  {shots:10,} shots  {seconds:5.1f} s, {shots / seconds:7,.0f} shots/s, {megabytes:.0f} MB")


if __name__ == "__main__":
    show_whole_command()
    compare_with_tesseract()
    compare_on_stims_shots()
    compare_with_libfec()
    show_growth()
    compare_stream_with_window()
