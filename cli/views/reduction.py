"""A standard form and the steps to it, for people and as JSON. People count rows from 1, and JSON from 0."""

from ...core.algebra.rational_matrix import Matrix, to_text
from ...core.code import Code
from ...core.frame_text import pauli_text
from ...core.rational import ONE, Rational
from ...core.reduction.least_expansion import Obstruction, least_frame, obstruction
from ...core.reduction.reduce import Attempt
from ...core.reduction.row_operations import SHOWN_ROWS, Step
from ...core.reduction.standard_form import StandardForm, pauli_rows
from ..output import plural, wrapped


def print_form(form: StandardForm, code: Code, *, by_paper: bool, chosen: bool) -> None:
    """Print a standard form: its frame, how that compares with the least frame, and its matrices.

    `by_paper` says that the paper's procedure found the form, and `chosen` that the user gave the expansion.
    """
    blocked = obstruction(code.omega)
    source = "The standard form is" if chosen else "The least frame is"
    source = "The paper's procedure converges" if by_paper else source
    print(f"\n{source} at expansion l = {form.expansion}.")
    print(
        f"Frame: {form.frame}. Ebits: {form.ebits}. Ancillas: {form.ancillas}. "
        f"Information qubits: {form.information}."
    )
    if form.added and form.completed:
        print_completion(code, form.completed)
    elif (least := blocked.least_expansion) < form.expansion:
        subject = "The code" if chosen else "--method least"
        _say(f"{subject} needs only expansion {least}, a frame of {least * code.n}.")
    else:
        _say(_why_no_smaller(blocked))
    roles = [f"ebit {i // 2 + 1}" for i in range(2 * form.ebits)] + ["ancilla"] * form.ancillas
    _print_matrix("Row transform R", form.transform)
    _print_matrix("Generators R·H, as [Z | X]", form.generators, halves=True, labels=roles)
    bob = ", with his halves of the ebits first in each frame" if form.ebits else ""
    print(f"\nBob measures{bob}:")
    for row in pauli_rows(form.measured):
        print(f"  {pauli_text([row])}")


def print_completion(code: Code, completed: Code) -> None:
    """Print why generators were added to a code, what they cost in rate, and the completed code."""
    l = completed.n // code.n
    own, least = l * len(code.rows), least_frame(code)
    _say(
        f"The code's own generators have no standard form here: {obstruction(code.omega).expanded(l)}. "
        f"With {plural(len(completed.rows) - own, 'added generator')} the rate pair is ({completed.rate}, "
        f"{completed.entanglement}). The code's own, ({code.rate}, {code.entanglement}), needs a frame of "
        f"{least.frame}."
    )
    print("\nCompleted code:")
    for index, row in enumerate(completed.rows):
        print(f"  {pauli_text([row])}{'  # added' if index >= own else ''}")


def print_attempt(attempt: Attempt) -> None:
    """Print the reduction at one expansion: its matrices if they are small, and every row operation."""
    if attempt.obstruction:
        _say(f"\nExpansion {attempt.expansion} has no standard form: {attempt.obstruction}.")
        return
    start = ", of the minimal basic rows" if attempt.rebased else ""
    added = f" with {plural(attempt.added, 'added generator')}" if attempt.added else ""
    print(f"\nExpansion {attempt.expansion}{added}{start}.")
    if len(attempt.omega) <= SHOWN_ROWS:
        names = [_name(i) for i in range(len(attempt.omega))]
        _print_matrix("Check matrix H, as [Z | X]", attempt.checks, halves=True, labels=names)
        _print_matrix("Products Ω", attempt.omega, labels=names)
    print()
    for step in attempt.steps:
        if step.products:
            _print_matrix("Products of the rows left", step.products, labels=list(map(_name, step.rows)))
            print()
        else:
            print(_step_text(step))
    if not attempt.form:
        print("No two rows have zero self-products and a non-zero product.")


def attempt_json(attempt: Attempt) -> dict[str, object]:
    return {
        "expansion": attempt.expansion,
        "obstruction": attempt.obstruction and obstruction_json(attempt.obstruction),
        "rebased": attempt.rebased,
        "added": attempt.added,
        "checks": to_text(attempt.checks),
        "omega": to_text(attempt.omega),
        "operations": [
            {"action": step.action, "rows": step.rows, "factor": step.factor and str(step.factor)}
            for step in attempt.steps
            if step.action != "show"
        ],
        "finished": attempt.form is not None,
    }


def obstruction_json(blocked: Obstruction) -> dict[str, object]:
    return {
        "odd_rank": blocked.odd_rank,
        "factors": list(map(str, blocked.factors)),
        "periods": blocked.periods,
    }


def _why_no_smaller(blocked: Obstruction) -> str:
    """The sentences that say why no smaller expansion has a standard form."""
    if not blocked:
        return "There is no obstruction, so the code needs no expansion."
    remedies = ["l must be even"] if blocked.odd_rank else []
    if len(blocked.factors) == 1:
        remedies.append(f"l must be a multiple of its period, {blocked.periods[0]}")
    elif blocked.factors:
        remedies.append(
            f"each factor's period ({', '.join(map(str, blocked.periods))}) must divide l, unless the l-th "
            "powers of its roots are those of another factor"
        )
    return f"No smaller frame works. The obstruction: {blocked}. So {', and '.join(remedies)}."


def _step_text(step: Step) -> str:
    first, *others = map(_name, step.rows)
    if step.action == "add":
        return f"{first} ← {first} + {_multiple(step.factor, others[0])}"
    if step.action == "scale":
        return f"{first} ← {_multiple(step.factor, first)}"
    if step.action == "ebit":
        return f"{first} and {others[0]} are an ebit."
    return f"{', '.join([first, *others])} {'are ancillas' if others else 'is an ancilla'}."


def _multiple(factor: Rational | None, name: str) -> str:
    """The text of the row called `name` times `factor`."""
    if factor is None or factor == ONE:
        return name
    return f"({factor})·{name}" if factor.is_laurent and not factor.is_monomial else f"{factor}·{name}"


def _name(row: int) -> str:
    return f"h{row + 1}"


def _print_matrix(
    title: str, matrix: Matrix, *, halves: bool = False, labels: list[str] | None = None
) -> None:
    """Print a matrix with one row to a line, never folded, so that a check matrix can be pasted back.

    With `halves`, a bar parts the Z half from the X half. `labels` are comments for the ends of the rows.
    """
    cells = [[f"{entry}," for entry in row[:-1]] + [row[-1]] for row in to_text(matrix)]
    if halves:
        middle = len(cells[0]) // 2
        cells = [[*row[: middle - 1], row[middle - 1][:-1], "|", *row[middle:]] for row in cells]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligned = sum(widths) + len(widths) <= 66
    print(f"\n{title}:")
    for index, row in enumerate(cells):
        line = " ".join(
            cell.ljust(width) if aligned else cell for cell, width in zip(row, widths, strict=True)
        )
        print(f"  {line}  # {labels[index]}" if labels else f"  {line}".rstrip())


def _say(text: str) -> None:
    print(wrapped(text))
