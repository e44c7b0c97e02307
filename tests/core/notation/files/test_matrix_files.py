"""MatrixMarket and NumPy files, against the programs that write them."""

import io
import random
from fractions import Fraction

import numpy as np
import pytest
from support import random_pauli_code

from eaqcc.core import InputError, analyze, block_code, parse, read_codes
from eaqcc.core.notation.files.matrix_files import npy_text
from eaqcc.core.notation.reading import ReadingOptions

HAMMING = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
HAMMING_CODE = parse("1010101; 0110011; 0001111")
SPARSE = "%%MatrixMarket matrix coordinate"


def test_a_tail_biting_block_reads_back():
    record = analyze(parse(block_code("111|1wW", 3, tail_biting=True).to_matrix_market()))
    assert (record.n, record.rate, record.distance) == (9, Fraction(1, 3), 3)


def test_random_blocks_read_back_without_bobs_qubits():
    rng = random.Random(1)
    for _ in range(20):
        block = block_code(random_pauli_code(rng, 3, 2, 1), 3)
        [reading] = read_codes(block.to_matrix_market())
        code = reading.code
        assert (code.n, code.rate * code.n, code.entanglement * code.n) == (block.n, block.k, block.ebits)
        assert str(code) == "; ".join(row[1 + block.ebits :] for row in block.stabilizers).replace("_", "I")
        assert any("Bob's" in note for note in reading.notes) == bool(block.ebits)


@pytest.mark.parametrize(("kind", "value"), [("integer", " 1"), ("pattern", ""), ("real", " 1.000e+00")])
def test_sparse_check_matrices(kind, value):
    entries = [f"{row + 1} {column + 1}{value}" for row, column in np.argwhere(HAMMING)]
    assert (
        parse("\r\n".join([f"{SPARSE} {kind} general", "% Hamming", "", "3 7 12", *entries])) == HAMMING_CODE
    )


def test_the_five_qubit_code_with_alternating_columns():
    rows = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
    entries = [
        f"{row} {2 * qubit + 1 + (letter == 'Z')} 1"
        for row, letters in enumerate(rows, 1)
        for qubit, letter in enumerate(letters)
        if letter != "I"
    ]
    text = "\n".join([f"{SPARSE} integer general", "4 10 16", *entries])
    for order in None, "xz":
        assert "use --order xzxz" in read_codes(text, order=order)[0].notes[0]
    [reading] = read_codes(text, order="xzxz")
    assert (str(reading.code), reading.notes) == ("; ".join(rows), ())


def test_minus_one_is_one():
    assert str(parse(f"{SPARSE} complex general\n1 3 3\n1 1 -1 0\n1 2 1 -1\n1 3 0 -1")) == "XYZ"
    assert str(parse(f"{SPARSE} integer general\n1 3 2\n1 1 -1\n1 2 1")) == "110"


def test_dense_and_symmetric_matrices():
    dense = "\n".join(["%%MatrixMarket matrix array integer general", "3 7", *map(str, HAMMING.T.flat)])
    assert parse(dense) == HAMMING_CODE
    assert parse(f"{SPARSE} pattern symmetric\n3 3 2\n2 1\n3 1") == parse("011; 100")
    assert str(parse(f"{SPARSE} pattern general\n1 4 2\n1 1\n1 2", order="xz")) == "XX"


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("integer general\n2 2 3\n1 1 1\n2 2 1", "has 2 entries"),
        ("integer general\n2 2 2\n1 1 1\n1 1 1", "line 4: this entry is given twice"),
        ("integer general\n2 2 1\n0 1 1", "count rows and columns from 1"),
        ("integer general\n2 2 1\n1 1 -2", "line 3: .*'1 1 -2'"),
        ("real general\n2 2 1\n1 1 0.5", "whole numbers"),
        ("complex general\n2 2 1\n1 1 2 0", "holds 2"),
        ("complex general\n% Field: GF(4)\n2 2 1\n1 1 1 0", r"over GF\(4\)"),
        ("complex hermitian\n2 2 1\n1 1 1 0", "banner"),
        ("pattern general\n999999999 999999999 0", "limit of 1024"),
        ("pattern general", "3 whole numbers"),
    ],
)
def test_a_bad_matrix_market_file(rest, message):
    with pytest.raises(InputError, match=message):
        parse(f"{SPARSE} {rest}")


@pytest.mark.parametrize(
    "options", [{}, {"delimiter": ","}, {"fmt": "%.1f", "header": "H"}, {"delimiter": "\t"}]
)
def test_savetxt(options):
    np.savetxt(stream := io.StringIO(), HAMMING, **options)
    assert parse(stream.getvalue()) == HAMMING_CODE


def test_printed_floats():
    assert parse(str(HAMMING * 1.0)) == parse(repr(HAMMING * 1.0)) == HAMMING_CODE
    for text in "1.5 1 0", "1.0e+01 1 0", "1. 1w1":
        with pytest.raises(InputError):
            parse(text)


def saved(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


@pytest.mark.parametrize("dtype", [bool, np.uint8, ">i4", float])
@pytest.mark.parametrize("order", "CF")
def test_npy(dtype, order):
    assert parse(npy_text(saved(HAMMING.astype(dtype, order)), ReadingOptions())) == HAMMING_CODE


def test_npy_digits_above_one_need_a_flag():
    text = npy_text(saved(np.array([1, 2, 3])), ReadingOptions())
    assert str(parse(text, format="gf4")) == "1wW"
    with pytest.raises(InputError, match="--octal"):
        parse(text)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (saved(np.array([[1, None]])), "type object"),
        (saved(np.ones((2, 2, 2))), "shape"),
        (saved(np.array([[1, 0.5]])), "holds 0.5"),
        (saved(np.array([[1, np.nan]])), "holds nan"),
        (saved(np.array([[1, -1]])), "holds -1"),
        (saved(np.ones((0, 3))), "0 by 3"),
        (saved(HAMMING)[:-1], "save it again"),
        (saved(HAMMING)[:20], "damaged"),
    ],
    ids=range(8),
)
def test_a_bad_npy_file(data, message):
    with pytest.raises(InputError, match=message):
        npy_text(data, ReadingOptions())
