"""The compiled climb among block codes."""
