"""The record of which codes a finished run has covered. Proofs rest on it, and never on a run's config."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from .record import Rank

# The kinds of code that a proof can cover: GF(4)-linear, CSS, and additive, which takes in the other two.
Kind = Literal["gf4", "css", "pauli"]


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A finished run's statement that it considered every code of a given kind and size, up to equivalence.

    The attributes below are the conditions that describe those codes.

    A code may stand in for an equivalent one only if it has the same distances, multiplicities, least frame
    and encoder depth, and no more state bits. Otherwise proofs about smaller codes would be false.

    Attributes:
        among: The kind of code: "gf4" for GF(4)-linear codes, "css", or "pauli" for all additive codes.
            Any other name is a kind that the prover does not know, and so proves nothing about.
        n: The qubits in a frame.
        generators: The independent Pauli generators, which are two for each check row of a GF(4) code.
        state_bits: The degree over GF(2) is at most this.
        ebits: The ebits for each n qubits, or None for every count.
        max_frame: The least frame is at most this, or None for any frame.
        finite_depth: Whether only codes with a finite-depth encoder were considered.
        min_free_distance: The free distance is at least this.
        ranks: The rankings whose best codes the run holds. A census of counts holds no code, and has none.
        top: How many codes it holds for each ranking and ebit count, or None if it holds them all.
    """

    among: str
    n: int
    generators: int
    state_bits: int
    ebits: Fraction | None = None
    max_frame: int | None = None
    finite_depth: bool = False
    min_free_distance: int = 0
    ranks: tuple[Rank, ...]
    top: int | None
