"""The size limits of an exploration, and the work of one round. Importing this module loads no kernel."""

from ..spaces.space import Space

# A word holds a syndrome, which has a symbol for each row and each degree, and also a product of two rows.
MAX_SYNDROME_SYMBOLS, MAX_ROW_DEGREE = 29, 15
# Raise this with any change to what a round finds, so that older explorations are not resumed with it.
VERSION = 2
# The work of a full round, in the units that the kernels count. A unit takes about three nanoseconds.
ROUND_WORK = 3 * 10**8


def field_bits(space: Space) -> int:
    """The number of Pauli generators that one row of a climber's matrix stands for: 2 over GF(4), else 1."""
    return 2 if space.among == "gf4" else 1


def past_limits(space: Space) -> str | None:
    """A sentence on the limit that forbids exploring the space, or None if it can be explored."""
    if _symbols(space) <= MAX_SYNDROME_SYMBOLS:
        return None
    rows = "n - k" if space.among == "gf4" else "the generators"
    return f"the degree plus {rows} may be at most {MAX_SYNDROME_SYMBOLS}"


def round_work(space: Space) -> int:
    """The work of one round in this space. A small space gets less, because its best codes are soon met."""
    return min(ROUND_WORK, 1 << 14 + space.n * _symbols(space))


def _symbols(space: Space) -> int:
    """The number of symbols in a syndrome: the rows plus the degree, both over the space's field."""
    return (space.generator_count + space.state_bits) // field_bits(space)
