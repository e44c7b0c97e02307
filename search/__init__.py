"""Families of codes, and the search through them."""
