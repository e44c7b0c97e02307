"""A finding: one result of a run that searches no family, such as a tailored code or a block code."""

import json
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Finding:
    """The best that a run has found under one key. Findings never enter the rows or the proofs of `best`.

    Attributes:
        key: What the finding competes for, such as a cell of a table. A run keeps one finding for each key.
        score: The higher score wins the key. Of two equal scores, the one with the later `text` wins.
        data: The result itself, as an object that JSON can hold.
    """

    key: str
    score: float
    data: dict[str, Any] = field(hash=False)

    @property
    def text(self) -> str:
        """The data as the catalog stores it."""
        return json.dumps(self.data, sort_keys=True)

    def beats(self, other: "Finding | None") -> bool:
        """Whether this finding wins the key from another, or from none. The order of arrival has no say."""
        if other is None or self.score != other.score:
            return other is None or self.score > other.score
        return self.text > other.text
