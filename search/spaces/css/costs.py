"""The rough cost, in nanoseconds, of searching each pairing of a CSS space.

The cost turns on how many halves meet the final threshold, which is not known beforehand. So a model of
random binary codes guesses the best distance first. Its constants are fitted to timings. Counts are held as
exact logarithms to base 2, in *bits*, since every machine must cut a family into the same shards.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import factorial

from ...selection.wanted import Wanted
from ...walk.dimensions import Profile, row_operation_count
from ...walk.multisets import multiset_count
from ...walk.parts import Draws, Part
from .pairings import Pairing, Splits

# The costs of setting up one pairing, of one random draw, and of analysing one code of a census.
SETUP_COST, DRAW_COST, CENSUS_COST = 5 * 10**6, 2000, 10**6
# Logarithms of the costs of walking one matrix, of trying one pair in one order of the qubits, of one
# solution for a Z half, and of finding one pair's distances.
WALK_BITS, ORDER_BITS, SOLUTION_BITS, MEASURE_BITS = 11, 7, 10, 16
# The logarithm of how many times quicker the rule on short inputs makes a walk on two qubits.
INPUTS_BITS = 2
# With pruning, the walk visits about its number of matrices raised to this power.
WALKED_SHARE = Fraction(19, 20)
# Logarithms of how many halves just reach a distance, and of how many pairs meet the final threshold.
BEST_HALVES, BEST_PAIRS = 3, 8
# Each further degree multiplies the number of good halves by 2^(n + GROWTH).
GROWTH = 3
# What one light stabilizer does for a half's distance, as a share of what one more row does.
STABILIZER_SHARE = Fraction(2, 5)


def costed_parts(size: Splits, ebits: int, wanted: Wanted, draws: Draws | None) -> list[Part]:
    """The parts of a CSS space that have so many ebits, each with its cost.

    The most promising parts come first, so that their codes raise the threshold for the others.
    """
    model = _Model(size, ebits, wanted.finite_depth)
    shares: list[tuple[Pairing, Draws | None]] = []
    if draws:
        shares += size.drawn_pairings(ebits, wanted, draws)
    else:
        shares += ((pairing, None) for pairing in size.pairings(ebits, wanted.finite_depth))
    shares.sort(key=lambda share: -model.promise(share[0]))
    return [Part(pairing, share, model.cost(pairing, wanted, share)) for pairing, share in shares]


@dataclass(frozen=True)
class _Model:
    """A model of the cost of searching the CSS codes that have so many ebits, and perhaps finite depth."""

    size: Splits
    ebits: int
    finite_depth: bool

    def cost(self, pairing: Pairing, wanted: Wanted, draws: Draws | None) -> int:
        """The rough cost, in nanoseconds, of searching one pairing, or these draws from it."""
        walked, partners = pairing.walked, pairing.partners
        if draws:
            rarity = 0 if pairing.is_solved else self._equations(walked, partners[0])
            return len(draws.numbers) * (DRAW_COST + (CENSUS_COST >> rarity) * (wanted.keep == "all"))
        # A census, like a half with no partner, has no threshold that prunes.
        has_threshold = wanted.keep == "best" and self.size.generators > 1
        distance = _best_distance(self) if has_threshold else Fraction(wanted.min_distance or 0)
        walk = (
            WALK_BITS
            + WALKED_SHARE * _halves(self.size.n, walked, undelayed=True)
            - INPUTS_BITS * (self.size.n == 2)
        )
        pairs, chance = 0, Fraction(-99)
        for partner in partners:
            firsts, seconds = self.good(walked, partner, distance), self.good(partner, walked, distance)
            equations, chance = self._equations(walked, partner), max(chance, seconds)
            if pairing.is_solved:
                pairs += _count(
                    firsts + _halves(self.size.n, partner) + self.orders - equations + SOLUTION_BITS
                )
            else:
                pairs += _count(firsts + seconds + self.orders + ORDER_BITS)
            pairs += _count(firsts + seconds + self.orders - equations + MEASURE_BITS)
            if wanted.keep == "all":
                pairs += _count(firsts + seconds - equations + 2) * CENSUS_COST
        # With no good partner to list, the walk never starts.
        return SETUP_COST + pairs + _count(walk if pairing.is_solved else walk + min(chance, Fraction(0)))

    def promise(self, pairing: Pairing) -> Fraction:
        """The logarithm of the expected number of the pairing's codes that are about as good as the best."""
        return max(
            self.good_pairs(pairing.walked, partner, _best_distance(self)) for partner in pairing.partners
        )

    @property
    def orders(self) -> int:
        """The logarithm of the number of ways to align two halves, by qubit order and direction of time."""
        return factorial(self.size.n).bit_length()

    def good(self, half: Profile, other: Profile, distance: Fraction) -> Fraction:
        """The logarithm of the number of halves that reach a distance, if their partner is `other`."""
        stabilizers = (len(other) - self.ebits) * (len(other) > 1)
        return _good_halves(self.size.n, half, stabilizers, *distance.as_integer_ratio())

    def good_pairs(self, x: Profile, z: Profile, distance: Fraction) -> Fraction:
        """The logarithm of the expected number of wanted codes, with halves x and z, that reach a distance.

        If either half is unlikely to exist the result is low, however many partners that half would have.
        """
        firsts, seconds = self.good(x, z, distance), self.good(z, x, distance)
        pairs = firsts + seconds + self.orders - self._equations(x, z)
        return min(pairs, BEST_PAIRS + firsts, BEST_PAIRS + seconds)

    def _equations(self, x: Profile, z: Profile) -> int:
        """The number of binary coefficients of H_X·H̄_Zᵀ that the wanted rank and depth fix."""
        x_free, z_free = len(x) - self.ebits, len(z) - self.ebits
        if self.finite_depth and not x_free and not z_free:
            return sum(x + z) - sum(x + z).bit_length()
        return (z_free * sum(x) + x_free * sum(z) + x_free * z_free) * bool(x_free and z_free)


@lru_cache(maxsize=1 << 14)
def _good_halves(n: int, half: Profile, stabilizers: int, numerator: int, denominator: int) -> Fraction:
    """The logarithm of the expected number of halves that reach the distance numerator / denominator.

    Each degree halves a random code's codewords of a given weight, and each unit of weight multiplies them by
    1 / (2^(rows/n) − 1). `slope` is close to the logarithm of that.
    """
    rows = len(half) + STABILIZER_SHARE * stabilizers
    slope = 50 * (n - rows) / (11 * n + 17 * rows)
    needed = (slope * numerator / denominator - 5) * 4 / 5
    # Rows of unequal degrees waste some of them.
    surplus = sum(half) - needed - Fraction(max(half, default=0) - min(half, default=0), 8)
    return min(Fraction(_halves(n, half)), BEST_HALVES + (n + GROWTH) * surplus)


@lru_cache(maxsize=1 << 12)
def _halves(n: int, half: Profile, *, undelayed: bool = False) -> int:
    """The logarithm of the number of halves of a profile, up to row operations, column order and reversal.

    With `undelayed`, only halves whose non-zero columns all start in frame 0 are counted, as in the walk.
    """
    columns = 2 ** (sum(half) + len(half)) - (2 ** sum(half) - 1) * undelayed
    return (multiset_count(columns, n) // (2 * row_operation_count(half, 2))).bit_length()


@lru_cache(maxsize=64)
def _best_distance(model: _Model) -> Fraction:
    """The model's guess at the best distance in the space, to the nearest eighth below.

    It is the greatest distance that enough codes of some pair of profiles are expected to reach.
    """
    size, eighths = model.size, 0
    pairs = [(x, z) for x, z in size.profile_pairs(model.ebits) if x and sum(x + z) == size.degree]
    for step in (2**power for power in range(10, -1, -1)):
        distance = Fraction(eighths + step, 8)
        eighths += step * any(
            model.good_pairs(x, z, distance) >= min(BEST_PAIRS, 2 * size.degree) for x, z in pairs
        )
    return Fraction(eighths, 8)


def _count(bits: Fraction | int) -> int:
    """The count whose logarithm is `bits`, rounded down to a power of two; or 0 if `bits` is negative."""
    return 1 << int(bits) if bits >= 0 else 0
