"""From a code's text to rows of tokens."""
