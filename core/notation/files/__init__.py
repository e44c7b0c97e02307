"""The readers that turn other programs' files into the text of a code."""
