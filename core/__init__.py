"""The mathematics of entanglement-assisted quantum convolutional codes."""

import lazy_loader

# Each name is imported on first use, from the module that __init__.pyi gives.
__getattr__, __dir__, _ = lazy_loader.attach_stub(__name__, __file__)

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
    "Link",
    "Noise",
    "ObservableDecoder",
    "PaperResult",
    "Reading",
    "Record",
    "Seed",
    "SeedEncoder",
    "StandardForm",
    "Tradeoff",
    "analyze",
    "block_code",
    "build_circuit",
    "build_seed",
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
