"""Tables keep every entry in its column, whatever is left blank or stands round them."""

import csv
import io
import random
from fractions import Fraction

import pytest
from support import random_rows

from eaqcc.core import Code, InputError, analyze, parse, read_codes
from eaqcc.core.notation.tables.cells import SPACER_NOTE

FIVE_QUBIT = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


def latex(rng, table, labelled):
    width = len(table[-1])
    columns = "c" + "|" * (labelled and rng.random() < 0.7) + "c" * (width - 1)
    if rng.random() < 0.2:
        columns = "|".join("c" * width)
    opening, closing = rng.choice(
        [
            (f"\\begin{{array}}{{{columns}}}", "\\end{array}"),
            (f"\\begin{{tabular}}{{|{columns}|}}\\toprule", "\\\\ \\bottomrule\n\\end{tabular}"),
            ("\\begin{pmatrix}", "\\end{pmatrix}"),
        ]
    )
    dollar = "$" * ("tabular" in opening)
    between = rng.choice(["&", " & "])
    lines = [
        between.join(dollar + cell + dollar if cell else "" for cell in row)
        .replace("W", "\\bar{\\omega}")
        .replace("w", "\\omega ")
        for row in table
    ]
    return "\n".join(
        [opening, rng.choice([" \\\\\n", "\\\\ \\hline\n", " \\\\ ", "\\\\"]).join(lines), closing]
    )


def separated(delimiter):
    def write(rng, table, labelled):
        stream = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows(table)
        return stream.getvalue()

    return write


def markdown(rng, table, labelled):
    pad = rng.choice([0, 1, 5])
    lines = ["|" + "|".join(cell.center(pad) for cell in row) + "|" for row in table]
    return "\n".join([lines[0], "|" + rng.choice(["---|", ":-:|", " --- |"]) * len(table[0]), *lines[1:]])


WRITERS = {
    "LaTeX": latex,
    "CSV": separated(","),
    "CSV with semicolons": separated(";"),
    "TSV": separated("\t"),
    "Markdown": markdown,
}


def polynomial(a, b):
    terms = [
        ["", "w*", "W*"][symbol - 1] + ["1", "D", "D^2"][t]
        for t in range(3)
        if (symbol := a >> t & 1 | (b >> t & 1) << 1)
    ]
    return "+".join(terms).replace("*1", "") or "0"


def random_table(rng):
    """A code, its cells, what they write for zero, and the options that read them."""
    kind = rng.choice(["pauli", "gf4", "polynomial", "binary"])
    n = rng.randint(3, 6)
    rows = random_rows(rng, n, rng.randint(2, n - 1), 2 if kind == "polynomial" else 0)
    if kind == "pauli":
        cells = [["IXZY"[x + 2 * z] for z, x in zip(row[:n], row[n:], strict=True)] for row in rows]
        return Code.from_pauli_rows(rows), cells, "I", {}
    if kind == "binary":
        cells = [[str(bit) for bit in row[n:] + row[:n]] for row in rows]
        return Code.from_pauli_rows(rows), cells, "0", {"order": "xz"}
    return Code.from_gf4_rows(rows), [list(map(polynomial, row[::2], row[1::2])) for row in rows], "0", {}


def decorated(rng, cells):
    """The cells with or without a label for each row, and a header."""
    width = len(cells[0])
    label = rng.choice([None, "M_{}", "S{}", "h_{{{}}}", "Check {}"])
    header = rng.choice([None, "q{}", "Qubit {}", "{}" if label else "c_{}"])
    table = [[label.format(index), *row] if label else row for index, row in enumerate(cells, 1)]
    corner = [rng.choice(["", "Name"])] if label else []
    top = [corner + [header.format(index + 1) for index in range(width)]] if header else []
    return top + table, label is not None


@pytest.mark.parametrize("writer", WRITERS)
def test_random_codes_printed_as_tables_read_back(writer):
    rng = random.Random(writer)
    read = with_blanks = 0
    for _ in range(250):
        code, cells, zero, options = random_table(rng)
        has_idle_qubit = any(set(column) == {zero} for column in zip(*cells, strict=True))
        if rng.random() < 0.7:
            with_blanks += any(zero in row for row in cells)
            cells = [["" if cell == zero else cell for cell in row] for row in cells]
        text = WRITERS[writer](rng, *decorated(rng, cells))
        try:
            [reading] = read_codes(text, **options)
        except InputError as error:
            # Tabs that line entries up look the same, and so do a spacer column and a table of X alone.
            assert has_idle_qubit or "wider gaps" in str(error) or "x is the variable" in str(error), text
            continue
        if not (has_idle_qubit and SPACER_NOTE in reading.notes):
            assert reading.code == code, text
            read += 1
    assert read > 200
    assert with_blanks > 60


def test_blanks_give_the_right_parameters():
    code = parse(r"\begin{array}{ccc} X&X& \\ &Z&Z \end{array}")
    assert (code.rate, code.entanglement) == (Fraction(2, 3), Fraction(1, 3))
    record = analyze("1\tw\t\t1\n\t1\tW\t1")
    assert (record.n, record.entanglement * record.n, record.distance) == (4, 1, 3)


@pytest.mark.parametrize("writer", WRITERS)
def test_the_five_qubit_code_with_blanks(writer):
    text = WRITERS[writer](random.Random(0), [[cell.strip("I") for cell in row] for row in FIVE_QUBIT], False)
    [reading] = read_codes(text)
    record = analyze(reading.code)
    assert (record.code, record.n, record.distance) == ("; ".join(FIVE_QUBIT), 5, 3)
    assert "blank cells were read as I or 0" in reading.notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\begin{array}{ccc} X&X& \\ &Z&Z \end{array}", "XXI; IZZ"),
        (r"\begin{array}{ccc} X&X \\ &Z&Z \end{array}", "XXI; IZZ"),
        (r"X&X& \\ &Z&Z", "XXI; IZZ"),
        (r"\begin{array}{ccc} X&&X \\ Z&&Z \end{array}", "XIX; ZIZ"),
        (r"\begin{array}{ccc} &X&X \\ &Z&Z \end{array}", "IXX; IZZ"),
        (r"\begin{array}{ccc} {X}&& \\ &&{Z} \end{array}", "XII; IIZ"),
        (r"\begin{array}{cc|cc} X&&&Z \\ &Z&X \end{array}", "XI|IZ; IZ|XI"),
        (
            r"\left|\begin{array}{cc} &X \\ &Z \end{array}\right|\begin{array}{cc} Z& \\ Y& \end{array}",
            "IX|ZI; IZ|YI",
        ),
        (r"\begin{bmatrix} 1&&|&&D \\ &1&|&1& \end{bmatrix}", "ZI|IX; XZ"),
        (r"\begin{align} g_1 &= X & X & \\ g_2 &= & Z & Z \end{align}", "XXI; IZZ"),
        ("X,Z,Z,X\n,X,Z,Z,X\nX,,X,Z,Z\nZ,X,,X,Z", "; ".join(FIVE_QUBIT)),
        ("X,X,\nZ,Z,Z", "XXI; ZZZ"),
        ("X\t\t\n\t\tZ\n\tY\t", "XII; IIZ; IYI"),
        ("X\tX\t\n\n\tZ\tZ", "XXI; IZZ"),
        ("1\tw\t\t1\n\t1\tW\t1", "1w01; 01W1"),
        ("[1\tw\t\t1]\n[\t1\tW\t1]", "1w01; 01W1"),
        ("1+D,,1\n,D,w", "101|100; 00w|010"),
        ("sep=;\nX;X;\n;Z;Z", "XXI; IZZ"),
        ("X | X |  | Y\n--|--|--|--\nZ | Z | Z | Y", "XXIY; ZZZY"),
        ("+---+---+---+\n| X | X |   |\n+---+---+---+\n|   | Z | Z |\n+---+---+---+", "XXI; IZZ"),
        (",X,Z,\n-,,Z,X", "XZI; IZX"),
        ("X,,X,\n,,Z,Z", "XIXI; IIZZ"),
        (r"\begin{array}{|c|c|c|} X&X&X \\ Z&Z&Z \end{array}", "XXX; ZZZ"),
        (r"\begin{array}{c|c|c|c} S_1&X&Z&Y \end{array}", "XZY"),
        # Frames, not cells
        (r"\begin{array}{c|c|c} XX&XZ&XY \\ ZZ&ZY&ZX \end{array}", "XX|XZ|XY; ZZ|ZY|ZX"),
        (r"\begin{array}{c|c|c} X&Z&Y \end{array}", "X|Z|Y"),
        # Room, not qubits
        ("1    D    w\n1+D    1    1", "10w|010; 111|100"),
        (r"\begin{array}{cccc} X&I&&X \\ Z&Z&&Z \end{array}", "XIX; ZZZ"),
        (r"\begin{array}{cccc} X&X&X& \\ Z&Z&Z \end{array}", "XXX; ZZZ"),
        (r"\begin{array}{ll} & XX|XZ \\ & ZZ|ZY \end{array}", "XX|XZ; ZZ|ZY"),
        (r"\begin{array}{lcc} g_1 = & X & X \\ g_2 = & Z & Z \end{array}", "XX; ZZ"),
        (r"H &= 1 & w & 1 \\ & w & 1 & 1", "1w1; w11"),
        (",X,X,\n,Z,Z,", "XX; ZZ"),
        ("\tX\t\tX\n\tZ\t\tZ", "XX; ZZ"),
        ("1+D\t\tD\t1\n1+D+D^2+D^3\tD\tD", "101|110; 100|111|100|100"),
        ("H = [1\tw\t1\n\tw\t1\t1]", "1w1; w11"),
        ("X X I\n    I Z Z", "XXI; IZZ"),
        ("XXXX\n    ZZZZ", "XXXX; ZZZZ"),
        ("|XX|XZ|, |ZZ|ZY|", "XX|XZ; ZZ|ZY"),
        ("1, 0, | 0, 1\n0, 1 | 1, 1", "ZX; XY"),
        ("[1\tw\t1;\n\tw\t1\t1]", "1w1; w11"),
        (r"\begin{align} & h_1 = XX \\ & h_2 = ZZ \end{align}", "XX; ZZ"),
        # Labels and headers
        (r"\begin{array}{c|cccc} M_1 & X&X&X&X \\ M_2 & Z&Z&Z&Z \end{array}", "XXXX; ZZZZ"),
        (r"\begin{array}{c|cc|cc} S_1 & X&X&X&Z \\ S_2 & Z&Z&Z&Y \end{array}", "XX|XZ; ZZ|ZY"),
        (r"\begin{array}{c|ccc} 1 & 1&0&1 \\ 2 & 0&1&1 \end{array}", "101; 011"),
        (
            r"\begin{array}{c|c} \text{Name} & \text{Operator} \\ "
            r"\mathbf{g}_1 & XZZ \\ \mathbf{g}_2 & ZXI \end{array}",
            "XZZ; ZXI",
        ),
        (
            "\\begin{table}[h]\\centering\n"
            "\\begin{tabular}{cc} X&X \\\\ Z&Z \\end{tabular}\n\\caption{Bell}\\end{table}",
            "XX; ZZ",
        ),
        ("S_X XXXX\nS_Z ZZZZ", "XXXX; ZZZZ"),
        ("Row 1: XX|XZ\nRow 2: ZZ|ZY", "XX|XZ; ZZ|ZY"),
        ("1,X,Z\n2,Z,Z", "XZ; ZZ"),
        ("1\t2\t3\n1\tw\tW", "1wW"),
        (",0,1,2\n0,1,0,1\n1,0,1,1", "101; 011"),
        ("row,q1,q2,q3\n1,1,0,1\n2,0,1,1", "101; 011"),
        ("| Name | Generator |\n|---|---|\n| **g1** | `XX\\|XZ` |\n| **g2** | `ZZ\\|ZY` |", "XX|XZ; ZZ|ZY"),
        ("Four-qubit code\n\nXXXX\nZZZZ", "XXXX; ZZZZ"),
        ("NAME,Q1,Q2,Q3\ng1,X,X,\ng2,Z,Z,", "XXI; ZZI"),
        ("c1\tc2\tc3\n1E+00\tw\t\n0\t1\t", "1w0; 010"),
        ("| q1 | q2 | |\n|-|-|-|\n| X | X | |\n| Z | Z | |", "XX; ZZ"),
        # Numbers that are entries
        (",q1,q2\n,0,w\n,1,1", "0w; 11"),
        ("0, 1, w\n1, 1, 1", "01w; 111"),
        ("1, 2\nD, 1", "1w; 01|10"),
        ("0, X\n1, X", "00|01; 10|01"),
    ],
)
def test_tables(text, expected):
    assert str(parse(text)) == expected


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (",X,X\n,Z,Z", "only blank cells was skipped"),
        ("X\tX\t\nZ\tZ\t", "only blank cells was skipped"),
        ("X X\n    Z Z", "the indent was skipped"),
        ("M1,X,X\nM2,Z,Z", "'M1 M2', was read as the rows' labels"),
        ("q1,q2\nX,X\nZ,Z", "the header 'q1 q2' was skipped"),
        ("Bell pair\nXX\nZZ", "the heading 'Bell pair' was skipped"),
    ],
)
def test_what_is_skipped_is_noted(text, note):
    [reading] = read_codes(text)
    assert str(reading.code) == "XX; ZZ"
    assert any(note in line for line in reading.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n".join(" ".join(row).replace("I", " ") for row in FIVE_QUBIT), "wider gaps are blank cells"),
        ("\n".join(row.replace("I", " ") for row in ["XXIZ", "ZIZX"]), "wider gaps are blank cells"),
        ("X X\n  Z Z", "wider gaps are blank cells"),
        ("X\tX\n\tZ\tZ", "wider gaps are blank cells"),
        ("X\tX\n\n\tZ\tZ", "wider gaps are blank cells"),
        ("X,X\n,Z,Z", "starts with a blank cell"),
        ("X,,X\nZ,,Z", "column 2, which is empty in every row"),
        ("X,X,,\n,Z,Z,", "column 4, which is empty in every row"),
        ("1+D      1\n     D   w", "wider gaps are blank cells"),
        ("[[1, 0, 1\n, 1]]", "ragged rows"),
        (",1+D,w", "column 1, which is empty"),
        ("X,Z,\n,X,Z,Z", "ragged rows"),
        (r"\begin{array}{ccc} XX|XZ & \\ & ZZ|ZY \end{array}", "among whole frames"),
        ("| X | Z | |\n| | X | Z |", "cell is blank"),
        ("| X | Z |\n| Z | X |", r"put a line \|---\|"),
        ("0, D | 1, 1\n-----+-----\nD, 0 | 1, D", "has a comma"),
        (r"\begin{array}{c|cc} M_1 & X&X \\ \bar{X} & X&I \end{array}", "logical operator"),
        ("g1,X,X\nL1,X,I", "two kinds"),
        ("g1,X,X\nZ,Z,Z", "unknown word 'g1'"),
        ("#NAME?\nZZ", "spreadsheet's error"),
        ("M_1;X;X;Z", "unknown word 'M_1'"),
        ("omega, 1, 1", "unknown word 'omega'"),
        ("XZZXO\nIXZZX", "'O' is not a Pauli letter"),
        ("g1,1,w,1\ng2,w,1,1", "use --generator"),
    ],
)
def test_a_table_that_is_not_clear_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)
