"""The full analysis of one code."""

from functools import partial

from .algebra.rational_matrix import to_text
from .as_code import as_code
from .code import Code, check_memory
from .distance.distances import distances, weight_spectrum
from .distance.trellis import Budget, Trellis, lightest_paths
from .jit.helpers import Example, compiling_ahead
from .record import DEFAULT_MAX_FRAME, Record
from .reduction.finite_depth import has_finite_depth
from .reduction.least_expansion import least_frame
from .reduction.paper_outcome import paper_result

_X_Z = Code(((0b10, 0b01),))
PROCEDURE_EXAMPLE: Example = partial(paper_result, _X_Z, DEFAULT_MAX_FRAME)


def analyze(code: Code | str, *, max_frame: int = DEFAULT_MAX_FRAME, spectrum: int = 0) -> Record:
    """The `Record` of a code: its rate pair, its distances, and the frames that an encoder needs.

    For m independent generators on n qubits, whose shifted symplectic products form the matrix Ω, the
    entanglement is E = rank Ω / 2n and the rate is 1 − m/n + E. `distances` defines the distances. The frames
    are the least one that has a standard form, and the one in which the paper's procedure finds that form.

    Args:
        code: The code, or text that `parse` reads.
        max_frame: The largest frame, in qubits, at which the paper's procedure is tried.
        spectrum: The number of terms of the weight spectrum to count, or 0 for none.

    >>> record = analyze("1W10|1101")
    >>> print(record.rate, record.entanglement, record.distance, record.paper.frame, record.least.frame)
    3/4 1/4 2 8 4
    """
    code = as_code(code)
    check_memory(code)
    # Finding the least frame may refuse the code, so it comes before the long searches.
    least = least_frame(code)
    with compiling_ahead(kernel_examples(degenerate=least.ancillas > 0)[1:]):
        found = distances(code)
    return Record(
        id=code.id,
        code=str(code),
        pauli=code.pauli,
        n=code.n,
        k=code.k,
        degree=code.degree,
        rate=code.rate,
        entanglement=code.entanglement,
        omega=to_text(code.omega),
        free_distance=found.free_distance,
        multiplicity=found.multiplicity,
        distance=found.distance,
        witness=found.witness,
        paper=paper_result(code, max_frame),
        least=least,
        free_distance_bounds=found.free_distance_bounds,
        distance_bounds=found.distance_bounds,
        spectrum=weight_spectrum(code, spectrum) if spectrum else None,
        logical_multiplicity=found.logical_multiplicity,
        # A code that needs expansion never has finite depth, so most codes skip the test.
        finite_depth=least.expansion == 1 and has_finite_depth(code),
        css=code.css,
    )


def kernel_examples(*, degenerate: bool) -> list[Example]:
    """Small calls that make numba compile each kernel that `analyze` may need.

    The first call compiles the kernels for the free distance.

    Args:
        degenerate: Whether the codes may have ancillas, and so need the search for logical errors.
    """
    examples: list[Example] = [partial(distances, _X_Z), PROCEDURE_EXAMPLE]
    if degenerate:
        # With logical rows the state has more than one word, and that search is compiled separately.
        examples.append(partial(lightest_paths, Trellis(_X_Z.rows, 2, 1), Budget(steps=1), logicals=[1]))
    return examples
