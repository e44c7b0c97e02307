"""The catalog's tables, and how runs and records become their rows."""
