"""Taking stretches of a family, of either alphabet, through a selection."""

from collections.abc import Iterable
from fractions import Fraction

from . import pauli
from .family import Family
from .plan import Stretch, stretches
from .selection import Selection


def sweep(work: Iterable[Stretch], selection: Selection) -> None:
    family = selection.family
    for stretch in work:
        if family.alphabet == "pauli":
            for code in pauli.codes(
                family, stretch.of(stretch.part.draws or range(pauli.matrix_count(family)))
            ):
                selection.consider(code)
        else:
            from .scan import scan

            scan(stretch, selection)


def warm_up(family: Family) -> None:
    """Compile or load the kernels that the family needs, by searching a tiny one of its kind."""
    sample = None if family.sample is None else 4
    if family.alphabet == "pauli":
        tiny = Family(alphabet="pauli", n=1, generators=1, memory=1)
    else:
        tiny = Family(n=2, k=1, degree=1, sample=sample)
    selection = Selection(tiny)
    sweep(stretches(tiny, Fraction(0), Fraction(1)), selection)
    selection.records()
