"""The full analysis of one code."""

from functools import partial

from .algebra.rational_matrix import to_text
from .code import Code, check_memory
from .distance.distances import distances, weight_spectrum
from .distance.trellis import Budget, Trellis, lightest_path, short_error_basis
from .jit.helpers import Example, compiling_ahead
from .record import DEFAULT_MAX_FRAME, Record
from .reduction.finite_depth import has_finite_depth
from .reduction.least_expansion import least_frame
from .reduction.paper_outcome import paper_result

_X_Z = Code(((0b10, 0b01),))
PROCEDURE_EXAMPLE: Example = partial(paper_result, _X_Z, DEFAULT_MAX_FRAME)


def analyze(code: Code | str, *, max_frame: int = DEFAULT_MAX_FRAME, spectrum: int = 0) -> Record:
    """Compute a code's rate pair, distances and frames, and the first `spectrum` terms of its spectrum.

    >>> record = analyze("1W10|1101")
    >>> print(record.rate, record.entanglement, record.distance, record.paper.frame, record.least.frame)
    3/4 1/4 2 8 4
    """
    if isinstance(code, str):
        from .notation import parse

        code = parse(code)
    check_memory(code)
    # This may refuse the code, so it comes before the long searches.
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
        # A code that needs expansion never has finite depth, and most codes are spared the test.
        finite_depth=least.expansion == 1 and has_finite_depth(code),
        css=code.css,
    )


def kernel_examples(*, degenerate: bool) -> list[Example]:
    """A tiny call of each kernel that `analyze` may need, the first for the free distance."""
    examples: list[Example] = [partial(distances, _X_Z), PROCEDURE_EXAMPLE]
    if degenerate:
        trellis = Trellis(_X_Z.rows, 2, 1)
        examples += [
            partial(lightest_path, trellis, Budget(steps=1), _X_Z.rows),
            partial(short_error_basis, trellis),
        ]
    return examples
