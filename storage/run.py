"""A run: the search of one family, and how far it has come."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal

from ..core.claim import Claim
from ..core.record import DEFAULT_MAX_FRAME, Rank
from .claims import claim_from_json, claim_to_json


@dataclass(frozen=True, kw_only=True)
class Run:
    """The search of one family of codes as a catalog records it: its config, progress and claim.

    A run is cut into shards, which are stored one by one. A long shard is stored in pieces.

    Attributes:
        id: A hash of `config`, `shard_layout` and `shard_count`, less an exploration's number of rounds.
        label: The family in a few words.
        config: The keys that determine the result, as a config file names them, less those not set.
        version: Each release that worked on the run, separated by commas.
        shard_layout: The version of the way in which the family was cut into shards.
        shard_count: How many shards the run has.
        shards_done: How many of them are in the catalog.
        partial_shards: How many shards' worth the stored pieces of the other shards make up.
        codes: How many codes the run holds. A census of counts holds none, and a finding counts as one.
        counted: How many codes a census of counts has counted in its finished shards.
        claim: The codes that the run covers once it is finished. It is None for a run that proves nothing,
            such as a sample, and where this release cannot read the stored claim.
        unread_claim: The JSON text of a stored claim that this release cannot read. Merges pass it on.

    >>> run = Run(id="a1", label="n=3", config={"sample": 9}, version="0.3.0", shard_layout=1, shard_count=2)
    >>> run.coverage, replace(run, shards_done=2).coverage
    ('unfinished', 'sampled')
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
    partial_shards: float = field(default=0.0, repr=False)

    @property
    def finished(self) -> bool:
        """Whether the results of all the run's shards are in the catalog."""
        return self.shards_done == self.shard_count

    @property
    def progress(self) -> float:
        """The share of the run that is safely stored, which is 1 only once the run is finished.

        It is a share of the candidates, and some candidates take far longer than others.
        """
        share = (self.shards_done + self.partial_shards) / (self.shard_count or 1)
        return 1.0 if self.finished else min(share, math.nextafter(1, 0))

    @property
    def sampled(self) -> bool:
        """Whether the run draws its codes at random."""
        return "sample" in self.config

    @property
    def exhaustive(self) -> bool:
        """Whether the run is finished and has a claim, and so covers every code that the claim names."""
        return self.finished and self.claim is not None

    @property
    def coverage(self) -> Literal["exhaustive", "sampled", "explored", "finished", "unfinished"]:
        """One word for how much of its family the run has covered.

        The word is "finished" for a complete run whose coverage this release cannot tell.
        """
        if not self.finished:
            return "unfinished"
        if self.exhaustive:
            return "exhaustive"
        return "sampled" if self.sampled else "explored" if "explore" in self.config else "finished"

    @property
    def job(self) -> str:
        """What the run does: "search" for the search of a family, or else a job that keeps findings."""
        return str(self.config.get("job", "search"))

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
        """The distances by which a best-only run ranks codes. It keeps the best few by each of them."""
        return ("distance", "free_distance") if self.config.get("rank") == "distance" else ("free_distance",)

    @property
    def max_frame(self) -> int:
        """The run's cap on the frame, in qubits.

        The paper's procedure stops at the cap. With `fit_only`, a code's least frame must fit within it too.
        """
        return int(self.config.get("max_frame", DEFAULT_MAX_FRAME))

    def to_json(self) -> dict[str, Any]:
        """The run as `eaqcc runs --json` prints it."""
        derived = ("finished", "sampled", "exhaustive", "coverage", "progress")
        values = asdict(self) | {name: getattr(self, name) for name in derived}
        del values["unread_claim"], values["partial_shards"]
        return values | {"claim": self.claim and claim_to_json(self.claim)}


def claim_text(run: Run) -> str | None:
    """The run's claim as the catalog stores it, whether or not this release can read it."""
    return json.dumps(claim_to_json(run.claim), sort_keys=True) if run.claim else run.unread_claim


def with_claim_text(run: Run, text: str | None) -> Run:
    """A copy of `run` with the claim that the catalog stored as `text`.

    A claim that this release cannot read is kept as text, in `unread_claim`.
    """
    try:
        claim = claim_from_json(json.loads(text or "null"))
    except ValueError:
        claim, text = None, json.dumps(text)
    return replace(run, claim=claim, unread_claim=None if claim else text)


def run_id(config: Mapping[str, Any], shard_layout: int, shard_count: int) -> str:
    """A run's id: a hash of its config and of how its family is cut into shards.

    An exploration's number of rounds is left out, since each round is the same however many there are.
    """
    if "explore" in config:
        config, shard_count = {**config, "explore": True}, 0
    text = json.dumps([config, shard_layout, shard_count], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
