from .app import main as main
from .export.error_rates import write_rate_plot as write_rate_plot
from .export.limit_plot import write_limit_plot as write_limit_plot
from .export.report import write_report as write_report
from .export.sinter_csv import write_sinter_csv as write_sinter_csv
from .export.tables import export_study as export_study
from .export.tables import export_table as export_table
