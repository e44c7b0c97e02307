"""Taking stretches of a family, of either alphabet, through a selection."""

from collections.abc import Iterable
from fractions import Fraction

from ...core.analysis import analyze
from ..family import Family
from . import pauli_codes
from .selection import Selection
from .sharding import Stretch, stretches


def sweep(work: Iterable[Stretch], selection: Selection) -> None:
    family = selection.family
    if family.alphabet == "gf4":
        from .gf4_codes import scan

        scan(work, selection)
        return
    for stretch in work:
        for code in pauli_codes.codes(
            family, stretch.of(stretch.part.draws or range(pauli_codes.matrix_count(family)))
        ):
            selection.consider(code)


def warm_up(family: Family) -> None:
    """Compile or load the kernels that the family needs, by searching a tiny one of its kind."""
    for text in ("X|Z", "ZIIII; IXXXX; IZZZZ"):  # Degenerate codes have a kernel of their own.
        analyze(text)
    if family.alphabet == "gf4":
        tiny = Family(n=2, k=1, degree=1, sample=family.sample and 16)
        sweep(stretches(tiny, Fraction(0), Fraction(1)), Selection(tiny))
