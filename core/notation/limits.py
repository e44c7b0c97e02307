"""The largest input that the reader takes. docs/notations.md lists the same numbers."""

from ..code import MAX_COLUMNS as MAX_COLUMNS
from ..code import MAX_DEGREE as MAX_DEGREE

MAX_FILE_BYTES = 16 * 2**20
MAX_CODE_CHARACTERS = 2**20
MAX_ROWS = 1024
MAX_NESTING = 32
# Enough for a fraction of two polynomials of the largest degree, with every term spelled as (w+1)*D^9.
MAX_ENTRY_SYMBOLS = 2**15
# Rows × columns × frames, which is what dropping dependent rows costs.
MAX_SYMBOLS = 2**21
