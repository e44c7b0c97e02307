"""The compiled canonical forms of GF(4)-linear and CSS codes, for naming millions of tied codes quickly."""
