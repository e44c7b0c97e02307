"""What made an exported table: the version of eaqcc, and a command that writes the table again."""

import shlex
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, Self

from ...storage import Catalog
from ..arguments.options import catalog_flag


class Origin(NamedTuple):
    """The version and the command that made a table. The fields' names are those of its CSV columns."""

    version: str
    command: str

    @classmethod
    def of(cls, name: str, catalog: Catalog, filters: Iterable[str] = (), **options: object) -> Self:
        """The origin of a table from the command `name`, with the flags of its filters and other options.

        A table is made to be passed on, so the command names no folder and no database's URL.
        """
        place = catalog.name if "://" in catalog.name else Path(catalog.name).name
        words = [f"eaqcc {name}{catalog_flag(place, atlas=catalog.name == 'the atlas')}", *filters]
        for option, value in options.items():
            if value is not None and value is not False:
                words.append(f"--{option.replace('_', '-')}")
                words += [] if value is True else [shlex.quote(" ".join(str(value).split()))]
        # A line break in a file's name would end a LaTeX comment.
        return cls(version("eaqcc"), " ".join(" ".join(words).splitlines()))

    def __str__(self) -> str:
        return f"Made by eaqcc {self.version} with: {self.command}"
