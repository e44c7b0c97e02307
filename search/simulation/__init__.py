"""Measuring how often a code fails: random errors are decoded, in shards that run like those of a search."""
