"""The study of the paper's conjecture over censuses."""
