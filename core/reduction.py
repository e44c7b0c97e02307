"""Reducing a code to the standard form, at its least expansion or by the paper's procedure."""

from typing import Literal

from .code import Code
from .construction import construct
from .errors import JobError
from .gram_schmidt import gram_schmidt
from .least import least_frame
from .matrix import expand
from .paper import paper_result
from .record import DEFAULT_MAX_FRAME
from .standard_form import StandardForm, standard_form

Method = Literal["least", "paper"]


def reduce(code: Code, *, method: Method = "least", max_frame: int = DEFAULT_MAX_FRAME) -> StandardForm:
    """The checked standard form."""
    found = least_frame(code) if method == "least" else paper_result(code, max_frame)
    if found.expansion is None or found.expansion * code.n > max_frame:
        raise JobError(f"the code has no standard form by the method {method} within {max_frame} qubits")
    rows = (construct if method == "least" else gram_schmidt)(expand(code.omega, found.expansion))
    return standard_form(code, found.expansion, tuple(rows.transform[i] for i in rows.standard_order()))
