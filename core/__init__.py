"""The mathematics of entanglement-assisted quantum convolutional codes."""

from .analysis import analyze
from .block import BlockCode, block_code
from .circuits import Circuit, Gate, build_circuit
from .code import Code
from .decoding import Decoder, Noise
from .distance.distances import Distances, distances, weight_spectrum
from .distance.trellis import Budget
from .errors import EaqccError, InputError, JobError
from .galois_io import from_galois, galois_fractions, to_galois
from .notation import Reading, parse, read_codes
from .record import Frame, PaperResult, Record
from .reduction.reduce import Attempt, reduce, reduction_steps
from .reduction.standard_form import StandardForm
from .reduction.tradeoff import Tradeoff, tradeoff

__all__ = [
    "Attempt",
    "BlockCode",
    "Budget",
    "Circuit",
    "Code",
    "Decoder",
    "Distances",
    "EaqccError",
    "Frame",
    "Gate",
    "InputError",
    "JobError",
    "Noise",
    "PaperResult",
    "Reading",
    "Record",
    "StandardForm",
    "Tradeoff",
    "analyze",
    "block_code",
    "build_circuit",
    "distances",
    "from_galois",
    "galois_fractions",
    "parse",
    "read_codes",
    "reduce",
    "reduction_steps",
    "to_galois",
    "tradeoff",
    "weight_spectrum",
]
