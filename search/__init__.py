"""Families of codes: searching them, studying a census, and rechecking what was found."""

from .config.read import read_config
from .convergence.results import CensusStudy
from .convergence.study import study
from .family import Family
from .runner.driver import search
from .runner.forecast import Forecast, forecast
from .runner.progress import Progress
from .verification.verdict import Mismatch, Unchecked, Verdict, verify

__all__ = [
    "CensusStudy",
    "Family",
    "Forecast",
    "Mismatch",
    "Progress",
    "Unchecked",
    "Verdict",
    "forecast",
    "read_config",
    "search",
    "study",
    "verify",
]
