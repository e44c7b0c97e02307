"""A run: the search of one family, and how far it has come."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

from ..core.claim import Claim
from ..core.record import DEFAULT_MAX_FRAME, Rank
from .claims import claim_from_json, claim_to_json


@dataclass(frozen=True, kw_only=True)
class Run:
    """The search of one family.

    Attributes:
        id: A hash of `config`, `shard_layout` and `shard_count`, less an exploration's number of rounds.
        label: The family in a few words.
        config: The keys that determine the result, as a config file names them, less those not set.
        version: Each release that worked on the run, separated by commas.
        shard_layout: The version of the way in which the family was cut into shards.
        shard_count: How many shards the run has.
        shards_done: How many of them are in the catalog.
        codes: How many codes the run holds. A census of counts holds none.
        counted: How many codes a census of counts has counted.
        claim: The codes that the run covers once it is finished. It is None for a run that proves nothing,
            such as a sample, and where this release cannot read the stored claim.
        unread_claim: The JSON text of a stored claim that this release cannot read. Merges pass it on.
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
    claim: Claim | None = None
    unread_claim: str | None = field(default=None, repr=False)

    @property
    def finished(self) -> bool:
        """Whether every shard is in."""
        return self.shards_done == self.shard_count

    @property
    def sampled(self) -> bool:
        """Whether the run draws its codes at random."""
        return "sample" in self.config

    @property
    def exhaustive(self) -> bool:
        """Whether the run has considered every code that its claim names."""
        return self.finished and self.claim is not None

    @property
    def coverage(self) -> Literal["exhaustive", "sampled", "explored", "finished", "unfinished"]:
        """How much of its family the run has seen. It is only "finished" where that is not known."""
        if not self.finished:
            return "unfinished"
        if self.exhaustive:
            return "exhaustive"
        return "sampled" if self.sampled else "explored" if "explore" in self.config else "finished"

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
        values = asdict(self) | {name: getattr(self, name) for name in derived}
        del values["unread_claim"]
        return values | {"claim": self.claim and claim_to_json(self.claim)}


def claim_text(run: Run) -> str | None:
    """The run's claim as the catalog stores it, whether or not this release can read it."""
    return json.dumps(claim_to_json(run.claim), sort_keys=True) if run.claim else run.unread_claim


def with_claim_text(run: Run, text: str | None) -> Run:
    """The run with the claim that the catalog stored as `text`."""
    try:
        claim = claim_from_json(json.loads(text or "null"))
    except ValueError:
        claim, text = None, json.dumps(text)
    return replace(run, claim=claim, unread_claim=None if claim else text)


def run_id(config: Mapping[str, Any], shard_layout: int, shard_count: int) -> str:
    """A hash of all that gives a shard's number its meaning.

    A round of an exploration is the same however many rounds there are, so their number is left out.
    """
    if "explore" in config:
        config, shard_count = {**config, "explore": True}, 0
    text = json.dumps([config, shard_layout, shard_count], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
