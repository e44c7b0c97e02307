"""The `eaqcc` command, and its tables, plots and report for use from Python."""

from .app import main
from .export.error_rates import write_rate_plot, write_sinter_csv
from .export.report import write_report
from .export.tables import export_table

__all__ = ["export_table", "main", "write_rate_plot", "write_report", "write_sinter_csv"]
