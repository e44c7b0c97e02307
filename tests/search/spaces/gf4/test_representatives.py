"""Any matrix of a GF(4) class gets the name that the exhaustive search gives the class."""

from random import Random

import pytest

from eaqcc.core.algebra import gf4
from eaqcc.core.code import Code, read_frames
from eaqcc.search import Family
from eaqcc.search.family import space_of
from eaqcc.search.run.run_shard import run_shard


def disguised(code, rng):
    """The code with its rows mixed and made catastrophic, and its columns shuffled and delayed."""
    first, *others = code.gf4_rows
    rows = [
        tuple(a ^ b << 1 for a, b in zip(row, gf4.times_w(first), strict=True)) for row in [first, *others]
    ]
    columns = [(j, rng.randrange(3)) for j in rng.sample(range(code.n), code.n)]
    return Code.from_gf4_rows(
        [tuple(row[2 * j + plane] << delay for j, delay in columns for plane in (0, 1)) for row in rows]
    )


@pytest.mark.parametrize(("n", "k", "degree"), [(3, 2, 2), (4, 2, 2), (3, 1, 2), (5, 2, 1)])
def test_a_disguised_code_gets_its_stored_matrix(n, k, degree):
    family, rng = Family(n=n, k=k, degree=degree), Random(0)
    codes = [read_frames(record.code) for record in run_shard(family, 0)]
    assert len(codes) >= 10
    for code in codes:
        assert space_of(family).representatives(disguised(code, rng))[0] == code
