"""The CSS codes of at most a degree, as pairs of binary codes. docs/css.md has the method."""
