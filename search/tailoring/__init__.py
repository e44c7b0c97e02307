"""Tailoring: the search for the code that fails least on a link. docs/methods/tailoring.md has the method.

Rounds of local search offer codes by a score, the best of them race in a simulation, and fresh shots then
measure the winners. Nothing here proves anything, or enters the rows of `best`.
"""
