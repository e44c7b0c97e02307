"""The switches of the CSS search's pruning rules."""

from dataclasses import dataclass, field

from ...walk.range_search import PruningRules


@dataclass(frozen=True)
class CssRules:
    """A switch for each pruning rule of the CSS search.

    Tests switch each rule off, to show that no result changes. docs/methods/css.md proves the rules.

    Attributes:
        walk: The rules of the shared walk, which lists the halves.
        half_bounds: Drop a half, or a pair, by the light codewords of each half alone.
        lone_generator: Allow no light stabilizer where the other half is one generator.
        exchange: Of two halves with one profile, take the better as the X half.
        solve: Solve for the Z half where that is a linear system.
        undelayed: Skip a pair that has a qubit delayed in both halves.
        equal_columns: Skip an order of the Z half's columns that repeats an earlier one.
        head_start: Take a first threshold from the families of lower degree.
    """

    walk: PruningRules = field(default_factory=PruningRules)
    half_bounds: bool = True
    lone_generator: bool = True
    exchange: bool = True
    solve: bool = True
    undelayed: bool = True
    equal_columns: bool = True
    head_start: bool = True


ALL_RULES = CssRules()
