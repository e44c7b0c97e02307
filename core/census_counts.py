"""What a census found, as counts that add up over its shards in any order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

KEPT_EXAMPLES = 3


class ExampleCode(NamedTuple):
    """A code as text. The shortest sort first, and among those the lightest."""

    length: int
    weight: int
    code: str

    @classmethod
    def of(cls, code: str, pauli: str) -> ExampleCode:
        return cls(len(code), sum(map(pauli.count, "XYZ")), code)


@dataclass(frozen=True)
class CensusCounts:
    """The study of the conjecture says what the names mean.

    `totals` are numbers of codes, `sets` hold small whole numbers as the bits of an integer, and `smallest`
    has the first few codes of each kind. None of these grows with the number of codes.
    """

    codes: int = 0
    totals: Mapping[str, int] = field(default_factory=dict)
    sets: Mapping[str, int] = field(default_factory=dict)
    smallest: Mapping[str, tuple[ExampleCode, ...]] = field(default_factory=dict)

    def __add__(self, other: CensusCounts) -> CensusCounts:
        totals, sets, smallest = Counter(self.totals), dict(self.sets), dict(self.smallest)
        totals.update(other.totals)
        for name, bits in other.sets.items():
            sets[name] = sets.get(name, 0) | bits
        for kind, examples in other.smallest.items():
            smallest[kind] = tuple(sorted({*smallest.get(kind, ()), *examples})[:KEPT_EXAMPLES])
        return CensusCounts(self.codes + other.codes, dict(totals), sets, smallest)

    def to_json(self) -> dict[str, Any]:
        return {
            "codes": self.codes,
            "totals": dict(sorted(self.totals.items())),
            "sets": {name: f"{bits:x}" for name, bits in sorted(self.sets.items())},
            "smallest": dict(sorted(self.smallest.items())),
        }

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> CensusCounts:
        """Raises ValueError, LookupError or TypeError for values that `to_json` cannot have given."""
        codes, totals = values["codes"], dict(values["totals"])
        if not all(type(count) is int and 0 <= count <= codes for count in (codes, *totals.values())):
            raise ValueError("the counts are impossible")
        sets = {name: int(bits, 16) for name, bits in dict(values["sets"]).items()}
        smallest = {
            kind: tuple(ExampleCode(*example) for example in examples)
            for kind, examples in dict(values["smallest"]).items()
        }
        return cls(codes, totals, sets, smallest)
