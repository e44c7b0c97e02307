"""Canonical forms: the one matrix that is stored for each equivalence class of codes."""
