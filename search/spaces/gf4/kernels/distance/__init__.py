"""The lightest codewords of one matrix, and which of them are stabilizers."""
