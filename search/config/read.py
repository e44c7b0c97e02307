"""Turning a config file, flags or both into the families of codes that they name."""

import itertools
import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...core.system.sqlite_file import belongs_to_sqlite
from ...core.system.text_encoding import decode
from ..family import JOB_KEYS, SWITCHES, Family
from ..space_keys import nearest_kind, refuse_strays, shape_keys
from .toml_text import ConfigTable, read_tables
from .values import MAX_FAMILIES, Setting, read_setting

MAX_CONFIG_BYTES = 2**20


def read_config(path: str | os.PathLike[str] | None = None, /, **overrides: object) -> tuple[Family, ...]:
    """The families of codes that a TOML config names, in order and without repeats.

    A key with a list of values gives a family for each value.

    Args:
        path: The config file, or None if the overrides alone name the families.
        overrides: Config keys, which replace the file's values in every family.

    >>> [family.degree for family in read_config(n=3, k=2, degree=[1, 2])]
    [1, 2]
    """
    flags = [read_setting(key, value, f"--{key.replace('_', '-')}") for key, value in overrides.items()]
    forced = {setting.key: setting for setting in flags}
    top, tables = (ConfigTable("", {}), []) if path is None else read_tables(_read(Path(path)), str(path))
    if not tables:
        top, tables = ConfigTable("", {}), [ConfigTable(top.place, top.settings | forced)]
    families: dict[object, Family] = {}
    unused = dict(forced)
    for table in tables:
        settings = _settings_for(table, top.settings, forced)
        unused = {key: setting for key, setting in unused.items() if key not in settings}
        for family in _families(settings, table.place):
            families.setdefault(frozenset(family.identity().items()), family)
            if len(families) > MAX_FAMILIES:
                raise _too_many(table.place)
    if unused:
        place = next(iter(unused.values())).place
        raise InputError(f"{place} applies to no family in {path}, as it is for another kind. Drop it.")
    return tuple(families.values())


def _read(path: Path) -> str:
    if belongs_to_sqlite(path):
        raise InputError(
            f"{path} is part of a catalog, not a config. Give a TOML file, and a catalog to --db."
        )
    try:
        with path.open("rb") as file:
            data = file.read(MAX_CONFIG_BYTES + 1)
    except OSError as error:
        # `--degree 1 2` leaves the 2 to be taken for a config.
        stray = re.fullmatch(r"[\d,]+", str(path))
        remedy = "Write a list with no spaces, as in 1,2,3" if stray else "Give the path of a TOML file"
        raise InputError(f"cannot read the config {path}: {error.strerror}. {remedy}.") from None
    if len(data) > MAX_CONFIG_BYTES:
        raise InputError(f"{path} is over 1 MB, which is too large for a config. Give a TOML file.")
    return decode(data, str(path))


def _settings_for(
    table: ConfigTable, defaults: dict[str, Setting], forced: dict[str, Setting]
) -> dict[str, Setting]:
    """The settings of one [[family]] table, merged with the config's defaults and the flags `forced`.

    Defaults and flags that belong to another kind of code are left out.
    """
    settings = defaults | table.settings | forced
    for job, keys in JOB_KEYS.items():
        if job in settings and not _is_off(settings[job]):
            if settings[job].values != (True,) or keys[0] not in settings:
                raise InputError(
                    f"{settings[job].place}: {job} needs a family of its own, with {keys[0]}. "
                    f"Give {job} the one value true, and add {keys[0]}."
                )
            return {key: each for key, each in settings.items() if key in (job, *keys, *table.settings)}
    alphabet = str(settings["alphabet"].values[0]) if "alphabet" in settings else None
    # A switch that is off asks for nothing, so it suits every kind.
    asked = [key for key in shape_keys() if key in settings and not _is_off(settings[key])]
    own = [key for key in asked if key in table.settings]
    kind = nearest_kind(alphabet, own, asked)
    with _pointing_at(settings, table.place):
        refuse_strays(kind, own)
    settings = {key: each for key, each in settings.items() if key in kind.key_names() or key not in asked}
    if missing := [key for key in ("n", *kind.key_names()) if key not in settings]:
        example = " ".join(f"--{key}" + " 2" * (key not in SWITCHES) for key in kind.key_names())
        raise InputError(
            f"{_at(table.place)}the family has no {' or '.join(missing)}. "
            f"Name it in a config, or with flags such as --n 3 {example}."
        )
    rows = settings[kind.key_names()[0]]
    if len(settings["n"].values) > 1 and len(rows.values) > 1:
        raise InputError(
            f"{rows.place}: n and {rows.key} are both lists, which could mean every combination of them or "
            "pairs in order. Write a [[family]] for each n."
        )
    return settings


def _is_off(setting: Setting) -> bool:
    return setting.key in SWITCHES and setting.values == (False,)


def _families(settings: dict[str, Setting], place: str) -> Iterator[Family]:
    """A family for each combination of the settings' values. An error points to `place`."""
    if math.prod(len(setting.values) for setting in settings.values()) > MAX_FAMILIES:
        raise _too_many(place)
    for values in itertools.product(*(setting.values for setting in settings.values())):
        chosen: dict[str, Any] = dict(zip(settings, values, strict=True))
        with _pointing_at(settings, place):
            family = Family(**chosen)
        yield family


@contextmanager
def _pointing_at(settings: dict[str, Setting], place: str) -> Iterator[None]:
    """A context that puts a place in the config before the message of any InputError.

    It is the place of the first key that the message names, or else `place`.
    """
    try:
        yield
    except InputError as error:
        named = [word for word in re.findall(r"\w+", str(error)) if word in settings]
        raise InputError(f"{_at(settings[named[0]].place if named else place)}{error}") from None


def _too_many(place: str) -> InputError:
    return InputError(f"{_at(place)}this makes over {MAX_FAMILIES:,} families. Shorten the lists.")


def _at(place: str) -> str:
    return f"{place}: " if place else ""
