"""Results as files: tables, plots and the report page."""
