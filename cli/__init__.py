"""The `eaqcc` command, and its tables, plots and report for use from Python."""

import lazy_loader

# Each name is imported on first use, from the module that __init__.pyi gives.
__getattr__, __dir__, _ = lazy_loader.attach_stub(__name__, __file__)

__all__ = [
    "export_study",
    "export_table",
    "main",
    "write_exit_plot",
    "write_limit_plot",
    "write_rate_plot",
    "write_report",
    "write_sinter_csv",
    "write_turbo_plot",
]
