"""The standard form: which expansions have one, how to build it, and how the paper's procedure ends."""
