"""Searching families of codes, studying a census, rechecking what was found, and simulating codes."""

import lazy_loader

# Each name is imported on first use, from the module that __init__.pyi gives.
__getattr__, __dir__, _ = lazy_loader.attach_stub(__name__, __file__)

__all__ = [
    "CensusStudy",
    "Ending",
    "ErrorRate",
    "Family",
    "Finalist",
    "Forecast",
    "Mismatch",
    "Progress",
    "ProofCheck",
    "Unchecked",
    "Verdict",
    "forecast",
    "read_config",
    "search",
    "search_turbo",
    "simulate",
    "simulate_turbo",
    "study",
    "tailor",
    "verify",
    "verify_proof",
]
