"""A run: the search of one family, and how far it has come."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ..core.record import DEFAULT_MAX_FRAME, Rank


@dataclass(frozen=True, kw_only=True)
class Run:
    """The search of one family.

    `config` holds the keys that determine the result, as a config file names them, less those not set.
    `version` names each release that worked on the run, and `codes` counts the codes that it holds. A census
    of counts holds none, and has `counted` so many.
    """

    id: str
    label: str
    config: Mapping[str, Any] = field(hash=False)
    version: str
    shard_layout: int
    shard_count: int
    shards_done: int = 0
    codes: int = 0
    counted: int = 0

    @property
    def finished(self) -> bool:
        return self.shards_done == self.shard_count

    @property
    def sampled(self) -> bool:
        return "sample" in self.config

    @property
    def exhaustive(self) -> bool:
        """Whether every code of the family has been considered."""
        return self.finished and not self.sampled

    @property
    def coverage(self) -> Literal["exhaustive", "sampled", "unfinished"]:
        return "exhaustive" if self.exhaustive else "sampled" if self.finished else "unfinished"

    @property
    def census(self) -> bool:
        """Whether the run keeps every code that it meets, and not only the best."""
        return self.config.get("keep") == "all"

    @property
    def counts_only(self) -> bool:
        """Whether the run keeps the study's counts, and no code."""
        return self.config.get("keep") == "counts"

    @property
    def ranks(self) -> tuple[Rank, ...]:
        """The rankings of which a best-only run keeps the top."""
        return ("distance", "free_distance") if self.config.get("rank") == "distance" else ("free_distance",)

    @property
    def max_frame(self) -> int:
        """The cap on the paper's procedure and, with `fit_only`, on the least frame."""
        return int(self.config.get("max_frame", DEFAULT_MAX_FRAME))

    def to_json(self) -> dict[str, Any]:
        """The run as `eaqcc runs --json` prints it."""
        derived = ("finished", "sampled", "exhaustive", "coverage")
        return asdict(self) | {name: getattr(self, name) for name in derived}


def run_id(config: Mapping[str, Any], shard_layout: int, shard_count: int) -> str:
    """A hash of all that gives a shard's number its meaning."""
    text = json.dumps([config, shard_layout, shard_count], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
