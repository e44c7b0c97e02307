"""The spaces of codes that can be searched. `space.py` says what a space provides."""

from .additive.space import AdditiveSpace
from .css.space import CssSpace
from .gf4.space import GF4Space
from .pauli_by_memory.space import PauliByMemory
from .space import Space

# Where a config's defaults would complete several spaces, the first of them is meant.
SPACES: list[type[Space]] = [GF4Space, PauliByMemory, CssSpace, AdditiveSpace]
