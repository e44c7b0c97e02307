"""The decoding of a text file's bytes, in whichever Unicode encoding an editor saved it."""

import codecs
import re

from ..errors import InputError

# The byte-order marks. UTF-32 is tried first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_COMMENT = re.compile(r"""^[^"'#\n]*(?:"[^"\n]*"[^"'#\n]*)*#.*""", re.MULTILINE)


def decode(data: bytes, source: str) -> str:
    r"""The text of a UTF-8, UTF-16 or UTF-32 file, with `\n` line ends and no byte-order mark.

    Bytes that are not UTF-8 are allowed only in `#` comments, since their code page cannot be known.
    `source` names the file in errors.

    >>> decode("n = 3\r\n".encode("utf-16"), "search.toml")
    'n = 3\n'
    """
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        raise InputError(
            f"{source} starts as {encoding.upper()} but is not valid at byte {error.start}; save it as UTF-8"
        ) from None
    if "\0" in text:
        raise InputError(f"{source} holds NUL bytes, so it is not a text file; give a plain text file")
    # Concatenated files have byte-order marks in the middle. Converting to CRLF twice doubles the CR.
    # DOS ends a file with Ctrl-Z.
    text = re.sub(r"\r\r\n|\r\n?", "\n", text.replace("\ufeff", "")).removesuffix("\x1a")
    if _UNDECODED.search(text):
        text = _COMMENT.sub(_with_readable_comment, text)
    if stray := _UNDECODED.search(text):
        line = text.count("\n", 0, stray.start()) + 1
        raise InputError(
            f"{source}, line {line}: the byte 0x{ord(stray[0]) & 0xFF:02X} is not UTF-8, and its meaning "
            "depends on the code page; save the file as UTF-8"
        )
    return text


def encoding_of(data: bytes) -> str:
    """The encoding that a file's first bytes show: UTF-32, UTF-16, or else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each ASCII letter.
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 == 0 and abs(even - odd) * 4 > min(len(data), 4096) // 2:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _with_readable_comment(line: re.Match[str]) -> str:
    """The matched line, with each undecodable byte in its # comment replaced by U+FFFD."""
    content, mark, comment = line[0].partition("#")
    return content + mark + _UNDECODED.sub("\ufffd", comment)
