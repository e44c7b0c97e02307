"""Families of codes: searching them, studying a census, and rechecking what was found."""

from .config import read_config
from .driver import search
from .family import Family
from .outlook import Forecast, forecast
from .progress import Progress
from .study import study
from .study_results import CensusStudy
from .verification import Mismatch, Unchecked, Verdict, verify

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
