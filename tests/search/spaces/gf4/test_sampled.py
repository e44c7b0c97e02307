"""Sampled families, and through them the kernels at sizes that no exhaustive test reaches."""

import random
from collections import Counter

import numpy as np
import pytest
from brute_search import mirrors, recolumned, searched, standings

from eaqcc.core import Code, parse
from eaqcc.core.algebra import gf4
from eaqcc.core.algebra.minimal_basis import row_degree
from eaqcc.search import Family
from eaqcc.search.classes.kernels.gf4_form import new_key_memory
from eaqcc.search.classes.kernels.gf4_text import canonical_texts
from eaqcc.search.spaces.gf4.kind import LINEAR
from eaqcc.search.walk import range_search
from eaqcc.search.walk.kernels.workspace import new_minors, new_walk_memory

SHAPES = [(2, 1, 9), (3, 2, 7), (9, 8, 4), (4, 2, 5), (7, 4, 3), (8, 4, 2), (3, 1, 6), (8, 1, 3), (5, 2, 4)]


@pytest.mark.parametrize("shape", [*SHAPES, (30, 29, 15), (30, 1, 2), (3, 1, 11), (10, 5, 1)], ids=str)
def test_kernels_agree_with_the_analysis(shape):
    """A shard fails if the analysis finds another distance, multiplicity, ebit count, frame or id."""
    n, k, degree = shape
    draws = 2 if degree > 10 or n > 9 else 25
    records = searched(Family(n=n, k=k, degree=degree, keep="all", sample=draws, max_frame=n))
    assert len(records) >= 0.8 * draws
    assert {(record.n, record.k) for record in records} == {(n, k)}
    assert max(record.degree for record in records) == degree


@pytest.mark.parametrize("shape", [(3, 2, 2), (3, 1, 2), (4, 2, 1)], ids=str)
def test_a_large_sample_is_the_census(shape):
    n, k, degree = shape
    census = standings(Family(n=n, k=k, degree=degree, keep="all"))
    assert standings(Family(n=n, k=k, degree=degree, keep="all", sample=60_000)) == census != []


def test_the_best_of_a_sample_head_its_census():
    sample = {"n": 4, "k": 2, "degree": 4, "sample": 2000, "seed": 3, "ebits": 2}
    assert standings(Family(top=5, **sample)) == standings(Family(keep="all", **sample))[:5]
    assert standings(Family(top=5, **sample)) != standings(Family(top=5, **sample | {"seed": 4}))


def test_a_kernel_out_of_memory_hands_over_to_the_analysis(monkeypatch):
    family = Family(n=3, k=2, degree=2, top=5)
    expected = standings(family)
    monkeypatch.setattr(range_search, "thread_memory", lambda shape, minors: new_walk_memory(shape, 40))
    assert standings(family) == expected != []


def name_of(code):
    """The name of the class of a code of least degree."""
    generator = 2 * len(code.gf4_rows) > code.n
    rows = (gf4.dual if generator else gf4.minimal_basic)(code.gf4_rows)[::-1]
    packed = [
        [int(f"{a:b}", 4) + 2 * int(f"{b:b}", 4) for a, b in zip(row[::2], row[1::2], strict=True)]
        for row in rows
    ]
    shape = LINEAR.shape_of(code.n, tuple(map(row_degree, rows)), generator)
    return (
        canonical_texts(np.array([packed]), shape, new_minors(code.n, len(rows)), new_key_memory(shape))
        .tobytes()
        .decode()
        .strip()
    )


@pytest.mark.parametrize("shape", [*SHAPES, (4, 2, 1), (5, 3, 2), (6, 3, 1), (6, 3, 0)], ids=str)
def test_equivalent_codes_get_one_name(shape):
    n, k, degree = shape
    rng, tried = random.Random(n * k), Counter()
    for record in searched(Family(n=n, k=k, degree=degree, keep="all", sample=10, max_frame=n)):
        for _ in range(12):
            delays = [rng.random() < 0.3 and tried["all"] % 2 for _ in range(n)]
            rows = rng.choice(mirrors(parse(record.code).gf4_rows))
            other = Code.from_gf4_rows(
                recolumned(rows, rng.sample(range(n), n), rng.choices(range(3), k=n), list(map(int, delays)))
            )
            tried["all"] += 1
            assert other.degree >= record.degree
            if other.degree == record.degree:
                tried["named"] += 1
                assert name_of(other) == record.code
    assert tried["named"] >= tried["all"] / 2 > 0
