"""The sizes that an exploration can take, and the work of one round. Importing this loads no kernel."""

from ..spaces.space import Space

# A word holds a syndrome, which has a symbol for each row and each degree, and also a product of two rows.
MAX_SYNDROME_SYMBOLS, MAX_ROW_DEGREE = 29, 15
# Raise this with any change to what a round finds, so that older explorations are not resumed with it.
VERSION = 2
# In the units that the kernels count, each of about three nanoseconds.
ROUND_WORK = 3 * 10**8


def field_bits(space: Space) -> int:
    """The generators that one row of the explorer's matrices stands for."""
    return 2 if space.among == "gf4" else 1


def past_limits(space: Space) -> str | None:
    """The limit that forbids exploring the space, if one does."""
    if _symbols(space) <= MAX_SYNDROME_SYMBOLS:
        return None
    rows = "n - k" if space.among == "gf4" else "the generators"
    return f"the degree plus {rows} may be at most {MAX_SYNDROME_SYMBOLS}"


def round_work(space: Space) -> int:
    """The work of one round. A space of few matrices gets less, as its best codes are soon met."""
    return min(ROUND_WORK, 1 << 14 + space.n * _symbols(space))


def _symbols(space: Space) -> int:
    return (space.generator_count + space.state_bits) // field_bits(space)
