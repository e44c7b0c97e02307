"""The search of the CSS codes up to a degree, as pairs of binary codes.

The *halves* of a CSS code are the binary matrices of its X generators and of its Z generators.
docs/methods/css.md has the method.
"""
