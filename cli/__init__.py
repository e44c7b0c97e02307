"""The `eaqcc` command."""

from .app import main

__all__ = ["main"]
