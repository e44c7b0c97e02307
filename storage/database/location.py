"""Where a catalog is: a path or a database URL, and a name for it that holds no password."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from ...core.errors import InputError

# A mistyped URL must not pass for a path, which messages show in full.
_MEANT_AS_URL = re.compile(r"(?is)://|^(?![/.~]).*:.*@|password\s*=|^(postgres|postgresql|sqlite):")


@dataclass(frozen=True)
class Server:
    """The address of a Postgres database. `name` is its URL with the passwords, `secrets`, hidden."""

    name: str
    url: URL = field(repr=False)
    secrets: tuple[str, ...] = field(repr=False)


def locate(location: str | os.PathLike[str]) -> Path | Server:
    """The file or server that a value of `--db` names.

    >>> locate("postgresql://ada:secret@db.example/codes").name
    'postgresql://ada:***@db.example/codes'
    """
    text = os.fspath(location)
    if not _MEANT_AS_URL.search(text):
        return _path(text)
    url = _url(text.strip())
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return _server(url)
    if backend != "sqlite":
        raise InputError(f"a catalog cannot be kept in {backend}; give a path or a postgresql:// URL")
    if url.host or url.query:
        raise InputError("an SQLite URL takes no host or options; write sqlite:///PATH, or only the path")
    return _path(url.database or "")


def _path(text: str) -> Path:
    if text.strip() in ("", ":memory:"):
        raise InputError(f"{text!r} names no file to keep a catalog in; give a path, such as eaqcc.db")
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path.expanduser fails on an unknown ~name)


def _url(text: str) -> URL:
    """The parsed database URL. One that cannot be read is refused without showing it, or its password."""
    with suppress(ArgumentError, ValueError):
        url = make_url(text)
        # After an unescaped @, the rest of a password would be taken for the host or database, and shown.
        stray = text.count("@") > (url.username is not None) + (url.username or "").count("@")
        if url.drivername == "sqlite" or not (stray or "password=" in (url.password or "")):
            return url
    raise InputError(
        "the catalog's URL cannot be read (it is not shown, as it may hold a password); "
        "write postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with %40 for any other @"
    )


def _server(url: URL) -> Server:
    """The `Server` for a Postgres URL, with every password hidden in its name."""
    hidden = [key for key in url.query if "password" in key.lower() or "secret" in key.lower()]
    secrets = [url.password or "", *(value for key in hidden for value in url.normalized_query[key])]
    shown = url.difference_update_query(hidden).render_as_string(hide_password=True)
    place, mark, options = shown.partition("?")
    return Server(
        name=place + mark + options.replace("%2F", "/"),
        # A socket's folder stands for the host with its slashes escaped, which SQLAlchemy leaves as they are.
        url=url.set(drivername="postgresql+psycopg", host=url.host and unquote(url.host)),
        secrets=tuple(filter(None, secrets)),
    )
