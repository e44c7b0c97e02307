"""The mathematics of entanglement-assisted quantum convolutional codes."""

from .analysis import analyze
from .block import BlockCode, block_code
from .circuits import Circuit, Gate, build_circuit
from .code import Code
from .errors import EaqccError, InputError, JobError
from .galois_io import from_galois, galois_fractions, to_galois
from .notation import Reading, parse, read_codes
from .record import Frame, PaperResult, Record
from .reduction import reduce
from .standard_form import StandardForm

__all__ = [
    "BlockCode",
    "Circuit",
    "Code",
    "EaqccError",
    "Frame",
    "Gate",
    "InputError",
    "JobError",
    "PaperResult",
    "Reading",
    "Record",
    "StandardForm",
    "analyze",
    "block_code",
    "build_circuit",
    "from_galois",
    "galois_fractions",
    "parse",
    "read_codes",
    "reduce",
    "to_galois",
]
