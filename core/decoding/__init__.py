"""Finding a most probable error with a given syndrome. docs/methods/decoding.md has the method.

`parity_checks` finds some error with the syndrome. Viterbi's algorithm then searches the code's own
`trellis` for the codeword that makes this error cheapest under the `costs` of the `noise`.

On that decoder rest the endless `stream`, the `measured_rows` that Bob's noisy halves are decoded with, and
the `observables` of a Stim circuit.
"""

from .decoder import Decoder
from .noise import Noise

__all__ = ["Decoder", "Noise"]
