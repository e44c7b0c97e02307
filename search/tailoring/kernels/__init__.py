"""The compiled score of a code on a link, and the local search that lowers it."""
