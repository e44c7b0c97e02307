"""Searching families of codes, studying a census, rechecking what was found, and simulating codes."""

from ..core.decoding.error_rate import ErrorRate
from .config.read import read_config
from .convergence.results import CensusStudy
from .convergence.study import study
from .family import Family
from .runner.driver import search
from .runner.forecast import Forecast, forecast
from .runner.progress import Progress
from .simulation.simulate import simulate
from .verification.verdict import Mismatch, Unchecked, Verdict, verify

__all__ = [
    "CensusStudy",
    "ErrorRate",
    "Family",
    "Forecast",
    "Mismatch",
    "Progress",
    "Unchecked",
    "Verdict",
    "forecast",
    "read_config",
    "search",
    "simulate",
    "study",
    "verify",
]
