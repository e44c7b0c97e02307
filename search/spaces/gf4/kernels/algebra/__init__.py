"""Linear algebra on one packed matrix."""
