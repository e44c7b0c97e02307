"""Refusing at once a code that would take minutes. docs/notations.md lists the same numbers."""

from .algebra.minimal_basis import row_degree
from .code import Code
from .errors import JobError

# det Ω must be factored, and has up to twice this degree.
MAX_MEMORY = 4096
# Bounds on an unproved distance need a basis of the errors with no syndrome, which has about this many bits.
MAX_MEMORY_TIMES_N = 1 << 17


def total_memory(code: Code) -> int:
    """The memories of the Pauli generators, added up, each counted from the code's first frame.

    >>> from eaqcc.core import parse
    >>> total_memory(parse("XX|ZZ|XI; II|ZX|XX"))
    4
    """
    return sum(map(row_degree, code.rows))


def check_memory(code: Code) -> None:
    """Raise JobError unless the code is small enough to work on."""
    memory, limit = total_memory(code), min(MAX_MEMORY, MAX_MEMORY_TIMES_N // code.n)
    if memory > limit:
        raise JobError(
            f"the memories of the Pauli generators add up to {memory} frames, and the limit for n = {code.n} "
            f"is {limit}; give fewer or shorter generators"
        )
