"""The best block code of each size, and the greatest distance that a code of its size can have."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb
from typing import Any

from ...core.block import BlockCode, block_stabilizers
from ...core.code import code_id, read_frames
from ...core.errors import InputError
from ..block_table import TableEntry
from ..filters import Filters, conditions
from ..finding import Finding

# The `job` of the runs whose findings are block codes.
JOB = "blocks"

_STORED = ("n", "k", "distance", "ebits", "code", "frames", "witness")
_FILTERS = ("n", "k", "ebits", "min_distance", "min_rate", "max_entanglement")


@dataclass(frozen=True)
class BestBlock:
    """The best block code [[n, k, distance; ebits]] that a catalog has for its n, k and ebits.

    Attributes:
        n: The qubits that Alice sends.
        k: The information qubits.
        distance: The least weight of a logical error. It is exact.
        ebits: The ebits that the code uses.
        code: The convolutional code from which `block_code(code, frames, tail_biting=True)` builds it.
        frames: The frames of the ring.
        witness: A lightest logical error, on Alice's qubits.
        table: What the table given as `against` says of this size, or None.

    >>> best = BestBlock(9, 3, 3, 0, "111|1wW", 3, "+XXX______")
    >>> print(best.block, best.distance_limit, best.limit_by)
    [[9, 3, 3; 0]] 4 quantum Singleton
    """

    n: int
    k: int
    distance: int
    ebits: int
    code: str
    frames: int
    witness: str
    table: TableEntry | None = None

    @property
    def id(self) -> str:
        """A hash of the code and its frames."""
        return code_id(f"{self.code} on {self.frames}")

    @property
    def distance_limit(self) -> int:
        """A proved upper bound on the distance of any stabilizer code of this size, degenerate or not."""
        return block_limit(self.n, self.k, self.ebits)[0]

    @property
    def limit_by(self) -> str:
        """The name of the bound that gives `distance_limit`."""
        return block_limit(self.n, self.k, self.ebits)[1]

    @property
    def optimal(self) -> bool:
        """Whether the distance meets its limit."""
        return self.distance == self.distance_limit

    @property
    def block(self) -> BlockCode:
        """The code with its stabilizers."""
        stabilizers, _ = block_stabilizers(read_frames(self.code), self.frames, tail_biting=True)
        size = self.n, self.k, self.distance, self.ebits
        return BlockCode(*size, stabilizers, self.witness, self.frames, tail_biting=True)

    def to_json(self, *, compared: bool = False) -> dict[str, Any]:
        """The code as `eaqcc best --blocks --json` prints it.

        Args:
            compared: Whether to give the table's fields even if it says nothing of this size.
        """
        names = "id", "code", "distance_limit", "limit_by", "optimal"
        values = self.block.to_json() | {name: getattr(self, name) for name in names}
        if self.table or compared:
            entry = self.table or (None, None, False)
            values.update(zip(("table_distance", "table_upper", "table_listed"), entry, strict=True))
        return values

    def to_finding(self) -> Finding:
        """The code as a run stores it. Of equal distances, more frames win, and then the shorter text."""
        score = self.distance + (self.frames - len(self.code) / 2**12) / 2**6
        return Finding(
            f"{self.n} {self.k} {self.ebits}", score, {name: getattr(self, name) for name in _STORED}
        )


def best_blocks(findings: Iterable[Finding], filters: Filters) -> list[BestBlock]:
    """The best of the findings for each size, if it passes `filters`, in the order of n, k and ebits."""
    if strays := [name for name in conditions(filters) if name not in _FILTERS]:
        raise InputError(
            f"the filter {strays[0]} is for convolutional codes; for block codes use {', '.join(_FILTERS)}"
        )
    winners: dict[str, Finding] = {}
    for finding in findings:
        if finding.beats(winners.get(finding.key)):
            winners[finding.key] = finding
    rows = [
        row
        for row in map(_from_finding, winners.values())
        if filters.n in (None, row.n)
        and filters.k in (None, row.k)
        and filters.ebits in (None, row.ebits)
        and row.distance >= (filters.min_distance or 0)
        and row.k >= Fraction(filters.min_rate or 0) * row.n
        and (filters.max_entanglement is None or row.ebits <= Fraction(filters.max_entanglement) * row.n)
    ]
    return sorted(rows, key=lambda row: (row.n, row.k, row.ebits))


def _from_finding(finding: Finding) -> BestBlock:
    if [type(finding.data.get(name)) for name in _STORED] != [int, int, int, int, str, int, str]:
        raise InputError(f"the stored block code {finding.key!r} is damaged; search again into a new catalog")
    return BestBlock(*(finding.data[name] for name in _STORED))


@cache
def block_limit(n: int, k: int, ebits: int) -> tuple[int, str]:
    """The greatest distance that five bounds allow an [[n, k; ebits]] code, and the bound that sets it.

    They hold for degenerate codes too, as docs/methods/blocks.md proves. The last three are the classical
    bounds on the logical errors, which include an additive code with 4^k words.

    >>> block_limit(5, 1, 0), block_limit(5, 1, 4), block_limit(10, 2, 4)
    ((3, 'quantum Singleton'), (5, 'Singleton'), (8, 'large-distance Singleton'))
    """
    for d in range(2, n + 1):
        holds = {
            "quantum Singleton": k <= ebits + max(0, n - 2 * d + 2),
            "large-distance Singleton": 2 * d - 2 < n
            or k * (3 * d - 3 - n) <= (n - d + 1) * (ebits + 2 * d - 2 - n),
            "Singleton": k <= n - d + 1,
            "Griesmer": sum(-(-2 * d >> i) for i in range(2 * k)) <= 3 * n,
            "Hamming": sum(comb(n, i) * 3**i for i in range((d + 1) // 2)) <= 4 ** (n - k),
        }
        if broken := [name for name in holds if not holds[name]]:
            return d - 1, broken[0]
    return n, "Singleton"
