"""Listing a family's codes once each, for a census of counts."""
