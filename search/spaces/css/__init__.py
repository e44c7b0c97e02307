"""The CSS codes of at most a degree, as pairs of binary codes. docs/methods/css.md has the method."""
