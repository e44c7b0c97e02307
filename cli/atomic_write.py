"""Writing an output file whole or not at all, and never over a catalog."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TextIO

Destination = str | os.PathLike[str]

_CATALOG_START = re.compile(rb'SQLite format 3\0|(\xef\xbb\xbf)?\s*\{\s*"eaqcc_catalog"')


def writing(destination: Destination | TextIO) -> AbstractContextManager[TextIO]:
    """A context that gives a text stream to write to: an open stream as it is, or `replacing` for a path."""
    return replacing(destination) if isinstance(destination, str | os.PathLike) else nullcontext(destination)


@contextmanager
def replacing(destination: Destination) -> Iterator[TextIO]:
    """A UTF-8 stream whose content takes the file's place once the block ends without an error."""
    from ..core.errors import InputError, JobError

    given = Path(os.path.expanduser(destination))  # noqa: PTH111 (Path.expanduser fails on an unknown ~name)
    path = Path(os.path.realpath(given))
    draft = path.parent / f".eaqcc-{os.urandom(6).hex()}.part"
    try:
        if _is_catalog(path):
            raise InputError(f"{given} is part of a catalog, which this would overwrite; choose another name")
        if path.is_file() and not os.access(path, os.W_OK):
            raise InputError(f"{given} is read-only; choose another name")
        # A pipe or device, such as /dev/stdout, cannot be replaced, and holds nothing to lose.
        in_place = given.exists() and not given.is_file()
        stream = (given if in_place else draft).open("w", encoding="utf-8", errors="replace", newline="")
    except OSError as error:
        raise InputError(
            f"cannot write {given}: {error.strerror}; choose a file in a writable folder"
        ) from None
    try:
        with stream:
            yield stream
        if not in_place:
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise JobError(f"could not finish {given}: {error.strerror}; make room and try again") from None
    finally:
        draft.unlink(missing_ok=True)


def _is_catalog(path: Path) -> bool:
    """Whether `path` is one of an SQLite database's files, or begins like a text or a damaged catalog."""
    from ..core.system.sqlite_file import belongs_to_sqlite

    if belongs_to_sqlite(path):
        return True
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(_CATALOG_START.match(file.read(64)))
