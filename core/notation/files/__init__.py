"""Other programs' files, turned into text."""
