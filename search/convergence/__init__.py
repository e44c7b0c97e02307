"""The study of whether the paper's procedure converges, over all the codes of a census."""
