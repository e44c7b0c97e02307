"""The counts that a census of a family collects. The counts of its shards add up in any order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

KEPT_EXAMPLES = 3


class ExampleCode(NamedTuple):
    """A code's text, kept as an example of some kind of code. Examples sort by length, then by weight."""

    length: int
    weight: int
    code: str

    @classmethod
    def of(cls, code: str, pauli: str) -> ExampleCode:
        """The example for a code with this printed text and these Pauli generators."""
        return cls(len(code), sum(map(pauli.count, "XYZ")), code)


@dataclass(frozen=True)
class CensusCounts:
    """Statistics of a set of codes, in a size that does not grow with the number of codes.

    The study of the convergence conjecture, in search/convergence, defines the keys of the mappings.

    Attributes:
        codes: The number of codes that were counted.
        totals: For each property, the number of codes that have it.
        sets: For each quantity, the small whole numbers that occurred as its value, as the bits of an
            integer.
        smallest: For each kind of code, the first `KEPT_EXAMPLES` examples in sorted order.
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
        """The counts that `to_json` turned into these values.

        Values that `to_json` cannot have given raise ValueError, LookupError or TypeError.
        """
        codes, totals = values["codes"], dict(values["totals"])
        if not all(type(count) is int and 0 <= count <= codes for count in (codes, *totals.values())):
            raise ValueError("the counts are impossible")
        sets = {name: int(bits, 16) for name, bits in dict(values["sets"]).items()}
        smallest = {
            kind: tuple(ExampleCode(*example) for example in examples)
            for kind, examples in dict(values["smallest"]).items()
        }
        return cls(codes, totals, sets, smallest)
