"""The `Code` of a matrix of packed polynomials, as the kernels hold it, and a test for idle qubits."""

from ...core.algebra import gf4
from ...core.code import Code


def code_of(matrix: list[list[int]], *, linear: bool = True) -> Code:
    """The code whose check matrix this is. Unless `linear`, a symbol is the Pauli letter numbered z + 2x."""
    rows = []
    for row in matrix:
        shifts = range(0, max(row).bit_length(), 2)
        rows.append(gf4.from_symbols([[entry >> shift & 3 for entry in row] for shift in shifts]))
    if linear:
        return Code.from_gf4_rows(rows)
    return Code.from_pauli_rows([row[::2] + row[1::2] for row in rows])


def has_idle_qubit(code: Code) -> bool:
    """Whether the code has a qubit on which no generator acts."""
    return not all(any(row[j] | row[code.n + j] for row in code.rows) for j in range(code.n))
