"""The second step of reading a code, which strips a table of its labels, blanks and rules."""
