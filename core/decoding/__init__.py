"""Finding a most probable error with a given syndrome. docs/methods/decoding.md has the method.

parity_checks.py finds some error with the syndrome. Viterbi's algorithm (viterbi.py) then searches the
code's trellis for the codeword that, added to this error, gives the most probable one.

The same decoder serves the endless stream (stream.py), noisy ebits (measured_rows.py), and the shots of a
Stim circuit (observables.py).
"""

from ..noise import Noise
from .decoder import Decoder

__all__ = ["Decoder", "Noise"]
