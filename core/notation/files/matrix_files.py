"""The conversion of MatrixMarket and .npy files to text, and messages for formats that are not read."""

import io
import re
from collections.abc import Sequence

from ...errors import InputError
from ...system.text_encoding import decode
from ..limits import MAX_COLUMNS, MAX_ROWS
from ..reading import ReadingOptions, excerpt

_BANNER = re.compile(
    r"\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+(integer|real|pattern|complex)\s+(general|symmetric)\b",
    re.IGNORECASE,
)
_WHOLE = re.compile(r"(-1|[0-9]{1,9})(?:\.0*(?:[eE][-+]?0+)?)?")
_ALIST = re.compile(r"\s*(\d{1,9})[ \t]+(\d{1,9})\s*\n\s*\d+[ \t]+\d+\s*\n([\d \t]+)\n\s*([\d \t]+)\n")
_SPARSE_PAULI = re.compile(r"[XYZ]_?\{?[0-9₀-₉]+\}?(?:[\s*⊗;,]|\\otimes)*+[XYZ]_?\{?[0-9₀-₉]")


def foreign_format(text: str) -> str | None:
    """An error message if the text is in a known format that eaqcc does not read, and otherwise None."""
    found = _ALIST.match(text)
    if found and [len(line.split()) for line in found.groups()[2:]] == [int(found[1]), int(found[2])]:
        return "this is an alist file, which is not read; give rows of 0 and 1, MatrixMarket or .npy"
    if re.search(r"\+-xz-|\bstim\.Tableau\b", text):
        return (
            "this is a stim.Tableau, which is a Clifford and does not say which inputs are ancillas; in "
            "Python, use Seed.from_tableau(tableau, memory, information, ancillas, ebits), "
            "or give the stabilizer generators"
        )
    # Above rows of bits, X1 X2 Z1 Z2 is a header.
    if (found := _SPARSE_PAULI.search(text, 0, 1000)) and not re.search(r"\n\W*[01]", text):
        return (
            f"{found[0]!r} is sparse Pauli notation, which is not read; "
            "write a letter for every qubit, as ZZI; IZZ for Z1 Z2; Z2 Z3"
        )
    return None


def file_text(data: bytes, source: str, options: ReadingOptions) -> str:
    """The text of a file, or the rows of the matrix in an .npy file. `source` names the file in errors."""
    if data.startswith(b"PK\3\4"):
        raise InputError(
            f"{source} is a ZIP archive, as .npz and .xlsx files are, and those are not read; "
            "save the matrix as .npy, with numpy.save, or as text or CSV"
        )
    if not data.startswith(b"\x93NUMPY"):
        return decode(data, source)
    try:
        return npy_text(data, options)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def npy_text(data: bytes, options: ReadingOptions) -> str:
    """The matrix in a file that `numpy.save` wrote, as text with a line for each row.

    Nothing is unpickled.
    """
    import numpy as np

    stream = io.BytesIO(data)
    try:
        is_first = np.lib.format.read_magic(stream) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
        shape, by_columns, dtype = read_header(stream)
    except Exception:  # A damaged header fails in many ways, inside NumPy and Python's own parser.
        raise InputError("the header of this .npy file is damaged; save it again") from None
    if dtype.kind not in "biuf" or len(shape) not in (1, 2):
        raise InputError(f"the array has shape {shape} and type {dtype}; save a matrix of whole numbers")
    height, width = (1, *shape)[-2:]
    _check_size(height, width)
    if len(data) - stream.tell() != height * width * dtype.itemsize:
        raise InputError(f"this .npy file does not hold just one {height} by {width} matrix; save it again")
    matrix = np.frombuffer(stream.read(), dtype).reshape((height, width), order="F" if by_columns else "C")
    with np.errstate(invalid="ignore"):
        whole = matrix.astype(np.int64)
    if (wrong := matrix[(whole != matrix) | (whole < 0)]).size:
        raise InputError(f"the array holds {wrong[0]}; give whole numbers, from 0 up")
    return _rows_text(whole.tolist(), options)


def matrix_market_text(text: str, options: ReadingOptions) -> tuple[str, tuple[str, ...]]:
    """The matrix in a MatrixMarket file as text, and the notes on how it was read.

    As in QDistRnd, a complex entry x + iz is a Pauli letter.
    """
    if not (banner := _BANNER.match(text)):
        raise InputError(
            f"the MatrixMarket banner {excerpt(text.strip().splitlines()[0])!r} is not known; "
            "give a general matrix of type integer, real, pattern or complex"
        )
    storage, kind, symmetry = (word.lower() for word in banner.groups())
    # Over larger fields QDistRnd stores logarithms, which cannot be told from the elements.
    if (field := re.search(r"% *Field: *(\S+)", text)) and field[1] != "GF(2)":
        raise InputError(f"the MatrixMarket file is over {excerpt(field[1])}; give one over GF(2)")
    matrix = _entries(text, storage == "coordinate", {"pattern": 0, "complex": 2}.get(kind, 1), symmetry)
    if kind != "complex":
        may_alternate = (
            len(matrix[0]) % 2 == 0 and options.order in (None, "zx", "xz") and not options.generator
        )
        note = "if the columns are x1, z1, x2, z2, …, as QDistRnd writes with pair = 1, use --order xzxz"
        return _rows_text([[entry[0] for entry in row] for row in matrix], options), (note,) * may_alternate
    if (largest := max(max(map(max, row)) for row in matrix)) > 1:
        raise InputError(f"the MatrixMarket file holds {largest}; give the X and Z parts as 0 or 1")
    bobs = re.search(r"% Columns 1 to (\d{1,9}) are Bob's", text)
    ebits = int(bobs[1]) if bobs else 0
    rows = "\n".join("".join("IXZY"[x + 2 * z] for x, z in row[ebits:]) for row in matrix)
    return rows, (f"Bob's qubits, the first {ebits}, were left out",) * bool(ebits)


def _entries(text: str, is_sparse: bool, parts: int, symmetry: str) -> list[list[tuple[int, ...]]]:
    """The matrix in a MatrixMarket file, with each entry as a tuple of `parts` numbers.

    −1 is read as 1, as the field has characteristic 2.
    """
    lines = (
        (number, line.split())
        for number, line in enumerate(text.splitlines(), 1)
        if line.strip() and not line.lstrip().startswith("%")
    )
    height, width, *stated = _numbers(*next(lines, (1, [])), 2 + is_sparse)
    _check_size(height, width)
    mirrors = symmetry == "symmetric"
    if mirrors and height != width:
        raise InputError(f"a symmetric matrix cannot be {height} by {width}; check the MatrixMarket banner")
    by_columns = ((row, column) for column in range(width) for row in range(column * mirrors, height))
    found: dict[tuple[int, int], tuple[int, ...]] = {}
    for number, words in lines:
        values = _numbers(number, words, 2 * is_sparse + parts)
        row, column = (values[0] - 1, values[1] - 1) if is_sparse else next(by_columns, (-1, -1))
        place = (max(row, column), min(row, column)) if mirrors else (row, column)
        if place in found or not (0 <= row < height and 0 <= column < width):
            raise InputError(
                f"line {number}: this entry is given twice, or lies outside the {height} by {width} matrix; "
                "count rows and columns from 1"
            )
        found[place] = tuple(map(abs, values[2 * is_sparse :])) or (1,)
    if len(found) != (stated[0] if is_sparse else len(found) + sum(1 for _ in by_columns)):
        raise InputError(f"the MatrixMarket file has {len(found)} entries, not as many as its sizes promise")
    if mirrors:
        found |= {(column, row): entry for (row, column), entry in found.items()}
    zero = (0,) * max(parts, 1)
    return [[found.get((row, column), zero) for column in range(width)] for row in range(height)]


def _numbers(line: int, words: list[str], length: int) -> list[int]:
    """The `length` whole numbers on one line of a MatrixMarket file. Raises InputError for anything else."""
    numbers = [int(found[1]) for word in words[: length + 1] if (found := _WHOLE.fullmatch(word))]
    if not len(numbers) == len(words) == length:
        raise InputError(
            f"line {line}: MatrixMarket needs {length} whole numbers here, from -1 up, "
            f"but the line is {excerpt(' '.join(words))!r}"
        )
    return numbers


def _check_size(height: int, width: int) -> None:
    if not (0 < height <= MAX_ROWS and 0 < width <= 2 * MAX_COLUMNS):
        raise InputError(
            f"the matrix is {height} by {width}; give at least one entry, within the limit of "
            f"{MAX_ROWS} rows and {MAX_COLUMNS} qubits"
        )


def _rows_text(matrix: Sequence[Sequence[int]], options: ReadingOptions) -> str:
    """The matrix as text. Bits get no spaces, which keeps a large matrix within the limit on text."""
    are_bits = max(map(max, matrix)) < 2 and not options.octal and options.format != "polynomial"
    return "\n".join(("" if are_bits else " ").join(map(str, row)) for row in matrix)
