"""The largest input that the reader takes. docs/guide/notations.md lists the same numbers."""

from ..code import MAX_COLUMNS as MAX_COLUMNS
from ..code import MAX_DEGREE as MAX_DEGREE

MAX_FILE_BYTES = 16 * 2**20
MAX_CODE_CHARACTERS = 2**20
MAX_ROWS = 1024
MAX_NESTING = 32
# Rows × columns × frames, which sets the time that it takes to drop dependent rows.
MAX_SYMBOLS = 2**21
