"""The `eaqcc` command, and its tables and report for use from Python."""

from .app import main
from .export.report import write_report
from .export.tables import export_table

__all__ = ["export_table", "main", "write_report"]
