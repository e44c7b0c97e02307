"""The first step of reading a code, which turns its text into rows of tokens."""
