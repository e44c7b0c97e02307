"""The search for the states of the joint trellis that give a seed the least memory.

A *choice* is a space of `state_bits` dimensions that holds every finite state, is closed under `step`, and
in which each state has the product 0 with itself. The memory needs one more dimension for each that the
choice misses in either trellis, and a qubit for every two dimensions. docs/methods/circuits.md proves that no
seed does better than the best choice.

The search is a branch and bound. It adds one *piece* at a time: a subspace that is irreducible under `step`,
modulo the states chosen so far. A piece can only add to the dimensions that are missed. A poor early piece
may not show until the end, so the search first makes many short attempts in random orders, and then one long
attempt to finish.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from flint import nmod_poly

from ..algebra.bit_vectors import Span, combine, dots, kernel
from ..algebra.packing import swap_planes
from ..rational import poly_to_bits
from .joint_trellis import JointTrellis

MAX_STATE_BITS = 128
# The short attempts together, and the long one, each get this many tries, divided by state_bits + 8. A count,
# unlike a time limit, gives the same seed on every machine.
_BUDGET = 100_000


@dataclass(frozen=True)
class Choice:
    """The result of the search for a seed's memory.

    Attributes:
        states: A basis of the chosen states of the joint trellis.
        memory: The number of memory qubits in the seed that is built from those states.
        memory_limit: A proved lower bound on the memory of every seed for the code.
    """

    states: list[int]
    memory: int
    memory_limit: int


@dataclass(frozen=True)
class _Factor:
    """An irreducible factor p of the joint trellis's characteristic polynomial.

    `images` holds the value of the linear map p(step) at each of the trellis's endless states.
    """

    degree: int
    self_reciprocal: bool
    images: list[int]


def choose(joint: JointTrellis) -> Choice:
    """The choice of states with the least memory that the search finds within its budget.

    If the search ends within the budget, that memory is proved least, and equals `memory_limit`.
    """
    return _Search(joint).run()


class _Search:
    """The branch and bound of `choose`, with the best choice so far and the tries that are left."""

    def __init__(self, joint: JointTrellis) -> None:
        self._joint, self._factors = joint, _factors(joint)
        self._rng, self._tries_left = Random(0), 0
        # The spaces whose choices have all been tried, each by the residues of the endless states.
        self._finished: set[tuple[int, ...]] = set()
        # The best choice so far, and the dimensions that it misses in each trellis.
        self._best: tuple[list[int], list[int]] | None = None
        # Two choices differ by pieces of the factors' degrees. If all those are even, the choices lie in one
        # family of maximal singular subspaces, and what they miss in a trellis has the same parity.
        self._same_parity = all(group[0].degree % 2 == 0 for group in self._factors)

    def run(self) -> Choice:
        finite, size = self._joint.finite, self._joint.state_bits + 8
        long, short = _BUDGET // size, 2 * size
        for tries in [short] * (long // short) + [long]:
            self._tries_left = tries
            self._extend(finite, self._factors)
            if self._tries_left >= 0:
                break
        assert self._best
        states, missed = self._best
        at_least = missed if self._tries_left >= 0 else self._missed(finite)
        return Choice(states, self._least_memory(missed), self._least_memory(at_least))

    def _extend(self, states: list[int], factors: Sequence[Sequence[_Factor]]) -> None:
        """Try every choice that contains these states, and keep the best.

        Only `factors` can still have pieces to add.
        """
        missed = self._missed(states)
        if not self._can_improve(missed):
            return
        if len(states) == self._joint.state_bits:
            self._best = states, missed
            return
        span = Span(states)
        if (key := tuple(map(span.residue, self._joint.endless))) in self._finished:
            return
        # Every choice has a piece for p or for its reciprocal if there is any, so one such pair is enough.
        while not any(orbits := [self._orbits(states, span, factor) for factor in factors[0]]):
            factors = factors[1:]
        for factor, found in zip(factors[0], orbits, strict=True):
            for piece in self._pieces(found, factor):
                self._extend(states + piece, factors)
                if self._tries_left < 0 or not self._can_improve(missed):
                    return
        if self._tries_left >= 0:
            self._finished.add(key)

    def _missed(self, states: Sequence[int]) -> list[int]:
        """For each of the two trellises, the dimension of the given states that are zero in that trellis.

        A choice that contains these states misses at least that many dimensions of the trellis.
        """
        trellises = self._joint.trellises
        return [len(states) - len(Span(state & trellis.mask for state in states)) for trellis in trellises]

    def _least_memory(self, missed: Sequence[int]) -> int:
        """A lower bound on the memory of the choices that miss at least these dimensions.

        For a whole choice, the bound is its memory.
        """
        if self._best and self._same_parity:
            missed = [own + (own + best) % 2 for own, best in zip(missed, self._best[1], strict=True)]
        return (self._joint.state_bits + sum(missed) + 1) // 2

    def _can_improve(self, missed: Sequence[int]) -> bool:
        """Whether a choice that misses at least these dimensions could beat the best so far."""
        return not self._best or self._least_memory(missed) < self._least_memory(self._best[1])

    def _orbits(self, states: Sequence[int], span: Span, factor: _Factor) -> list[list[int]]:
        """A basis of the space in which the next piece for the factor p must lie, as orbits under `step`.

        That space holds the states that commute with `states` and that p(step) maps into their span, taken
        modulo that span. It is a vector space over the field GF(2)[step]/p. Each list is the orbit of one
        basis vector.
        """
        joint = self._joint
        partners = [swap_planes(state) for state in states[len(joint.finite) :]]
        conditions = (
            span.residue(image) << len(partners) | dots(state, partners)
            for state, image in zip(joint.endless, factor.images, strict=True)
        )
        orbits, span, basis = [], span.copy(), kernel(joint.endless, conditions)
        self._rng.shuffle(basis)
        for index, state in enumerate(basis):
            state ^= combine(basis, self._rng.getrandbits(index))
            if state not in span:
                orbits.append(_orbit(joint, state, factor.degree))
                for later in orbits[-1]:
                    span.add(later)
        return orbits

    def _pieces(self, orbits: Sequence[Sequence[int]], factor: _Factor) -> Iterator[list[int]]:
        """Yield a basis of each piece that can be added from the space that `orbits` span.

        A piece is a line over GF(2)[step]/p in which every state has the product 0 with itself.

        A line holds one vector of the basis plus multiples of the earlier ones. If p is self-reciprocal, few
        lines qualify. But the self-products are then affine in the multiples of the first vector by the
        subfield that time reversal fixes, so that part of a line is solved for.
        """
        if not orbits:
            return
        first, half = list(orbits[0]), factor.degree // 2
        free, solved = first, []
        if factor.self_reciprocal:
            free = first[:half]
            solved = [first[half], *(first[half + i] ^ first[half - i] for i in range(1, half))]
        if not self._self_products(first[0], factor):
            yield first
        for orbit in orbits[1:]:
            for chosen in range(1 << len(free)):
                if not self._may_try():
                    return
                state = orbit[0] ^ combine(free, chosen)
                offset = self._self_products(state, factor)
                changes = [self._self_products(state ^ other, factor) ^ offset for other in solved]
                unsolved, solution = Span(changes, solved).reduce(offset, state)
                others = kernel(solved, changes)
                for added in range(0 if unsolved else 1 << len(others)):
                    if added and not self._may_try():
                        return
                    yield _orbit(self._joint, solution ^ combine(others, added), factor.degree)
            free = [*free, *orbit]

    def _self_products(self, state: int, factor: _Factor) -> int:
        """An integer that is 0 exactly when each state on the line of `state` has the self-product 0."""
        if not factor.self_reciprocal:
            return 0
        later = _orbit(self._joint, state, factor.degree // 2 + 1)[1:]
        return self._joint.product(state, state) | dots(swap_planes(state), later) << 1

    def _may_try(self) -> bool:
        """Count one try, and return whether the attempt may go on.

        Tries are not counted until the first choice has been found.
        """
        self._tries_left -= bool(self._best)
        return self._tries_left >= 0


def _factors(joint: JointTrellis) -> list[list[_Factor]]:
    """The irreducible factors of the characteristic polynomial, each in a group with its reciprocal.

    The search revises its last steps first, so those of odd degree, which can change a parity, come last.
    """
    primes: list[nmod_poly] = [p for p, _ in joint.characteristic_polynomial().factor()[1]]
    primes.sort(key=lambda p: (p.degree() % 2, -poly_to_bits(p)))
    orbits = [_orbit(joint, state, max(map(len, primes))) for state in joint.endless]
    groups: dict[int, list[_Factor]] = {}
    for p in primes:
        bits, reciprocal = poly_to_bits(p), poly_to_bits(p.reverse())
        factor = _Factor(p.degree(), bits == reciprocal, [combine(orbit, bits) for orbit in orbits])
        groups.setdefault(min(bits, reciprocal), []).append(factor)
    return list(groups.values())


def _orbit(joint: JointTrellis, state: int, length: int) -> list[int]:
    """The first `length` states on the path from `state`, beginning with `state` itself."""
    orbit = [state]
    while len(orbit) < length:
        orbit.append(joint.step(orbit[-1]))
    return orbit
