"""Class names against the orbits that plain enumeration finds."""

import random

import pytest
from brute_additive import class_of, every_code, random_equivalent

from eaqcc.core import Code, parse
from eaqcc.core.algebra.minimal_basis import minimal_basic
from eaqcc.search.classes.additive import canonical_code


@pytest.mark.parametrize("shape", [(1, 1, 4), (2, 1, 2), (2, 2, 1), (2, 3, 1), (3, 2, 0)], ids=str)
def test_a_name_is_in_its_class_and_is_that_of_the_whole_class(shape):
    names = {}
    for code in every_code(*shape):
        name = canonical_code(code)
        if code.rows not in names:
            members = class_of(code.rows, shape[2])
            assert name.rows in members and name.degree == min(Code(rows).degree for rows in members)
            names |= dict.fromkeys(members, name)
        assert names[code.rows] == name
    assert len(set(names.values())) > 1


@pytest.mark.parametrize("css", [False, True])
@pytest.mark.parametrize(
    "shape", [(3, 2, 3), (5, 1, 3), (4, 4, 1), (5, 3, 2), (4, 6, 1), (12, 6, 1)], ids=str
)
def test_random_equivalent_codes_get_one_name(shape, css):
    n, generators, memory = shape
    rng = random.Random(n)
    for _ in range(8):
        rows = []
        for index in range(generators):
            row = [rng.getrandbits(rng.randint(1, memory + 1)) | (j % n == index % n) for j in range(2 * n)]
            rows.append(tuple(entry * (not css or j // n == index % 2) for j, entry in enumerate(row)))
        code = Code.from_pauli_rows(rows)
        name = canonical_code(code, css=css)
        assert name.rows == minimal_basic(name.rows) and name.degree <= code.degree
        assert (name.rate, name.entanglement) == (code.rate, code.entanglement) and name.css >= css
        assert {canonical_code(random_equivalent(rng, code, css), css=css) for _ in range(3)} == {name}


@pytest.mark.parametrize("text", ["XZZXI; IXZZX; XIXZZ; ZXIXZ", "111|1wW", "ZIII; IXXX|IXZI; IZZZ|IZYI"])
def test_symmetric_and_split_codes_get_one_name(text):
    rng, code = random.Random(0), parse(text)
    assert {canonical_code(random_equivalent(rng, code)) for _ in range(6)} == {canonical_code(code)}
