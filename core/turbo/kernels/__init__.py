"""The compiled loops of turbo codes: Clifford gates on errors, and the soft decoders."""
