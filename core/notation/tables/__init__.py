"""Tables as people set them out, with labels, blanks and rules."""
