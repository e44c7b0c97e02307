"""The one matrix that stands for a class of equivalent codes."""
