"""Reference seeds and random ones."""

from support import ROOT, read_jsonl

from eaqcc.core import Seed
from eaqcc.core.algebra.minimal_basis import minimal_basic

REFERENCE_SEEDS = read_jsonl(ROOT / "tests/data/seeds.jsonl")


def random_seed(rng, m, k, a, c):
    """A product of transvections. Half are dense; the others act on few qubits, which gives rarer codes."""
    size = m + k + a + c
    order = rng.sample(range(size), size)
    integers = [1 << qubit + shift for shift in (size, 0) for qubit in order]
    dense = rng.random() < 0.5
    for _ in range(6 * size if dense else rng.randint(3, 25)):
        support = sum(1 << qubit for qubit in (order if dense else rng.sample(order, min(size, 2))))
        z, x = rng.getrandbits(size) & support, rng.getrandbits(size) & support
        integers = [i ^ (z << size | x) * ((i & (x << size | z)).bit_count() % 2) for i in integers]
    return Seed(m, k, a, c, tuple(integers))


def same_span(code, other):
    return minimal_basic(code.rows) == minimal_basic(other.rows)
