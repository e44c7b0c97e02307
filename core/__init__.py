"""The mathematics of entanglement-assisted quantum convolutional codes."""

from .code import Code
from .errors import EaqccError, InputError, JobError
from .notation import parse
from .record import Frame, PaperResult, Record

__all__ = ["Code", "EaqccError", "Frame", "InputError", "JobError", "PaperResult", "Record", "parse"]
