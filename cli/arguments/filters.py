"""What the commands that query a catalog share: its options, the filters, and a hint when nothing passes."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..output import note
from .options import DEFAULT_DB, Atlas, Db, catalog_flag
from .signatures import keyword, later_parameters, with_parameters

if TYPE_CHECKING:
    from ...storage import Catalog, Filters

# Each filter's type, the name of its value in --help, and its help text.
_FILTERS: dict[str, tuple[Any, str | None, str]] = {
    "n": (int, "N", "Qubits per frame."),
    "k": (int, "K", "Linear codes of this classical dimension."),
    "degree": (int, "N", "At most this degree, in the code's own alphabet."),
    "max_states": (str, "N", "At most this many states, as 64 or 2^6."),
    "ebits": (str, "N", "Ebits for each n qubits, such as 1 or 1/2."),
    "min_rate": (str, "RATE", "At least this rate, as 2/3 or 0.66."),
    "max_entanglement": (str, "RATE", "At most this many ebits per qubit."),
    "min_distance": (int, "N", "At least this distance."),
    "max_frame": (int, "N", "A least frame of at most this many qubits."),
    "alphabet": (str, "NAME", "gf4 for linear codes, or pauli for all additive codes."),
    "finite_depth": (bool, None, "Only codes with a finite-depth encoder."),
    "css": (bool, None, "Only CSS codes."),
}


def open_catalog(db: str, atlas: bool = False) -> Catalog:
    """The catalog that `--db` or `--atlas` names, for reading."""
    from ...storage import Catalog

    if atlas and catalog_flag(db):
        note("note: --atlas chooses the catalog, so --db is not read")
    return Catalog.atlas() if atlas else Catalog(db)


@dataclass(frozen=True)
class Query:
    """The catalog and the filters that a command was given."""

    db: str
    atlas: bool
    filters: Filters

    def open(self) -> Catalog:
        return open_catalog(self.db, self.atlas)

    @property
    def flag(self) -> str:
        """The flag that a suggested command needs to reach this catalog, after a space, or else ""."""
        return catalog_flag(self.db, self.atlas)


def query_command(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command `--db`, `--atlas` and the filters, which reach it as its first parameter, `query`."""

    @functools.wraps(command)
    def with_query(*, db: str, atlas: bool, **options: Any) -> None:
        from ...storage import Filters

        options["max_states"] = read_states(options["max_states"])
        filters = Filters(**{name: options.pop(name) for name in _FILTERS})
        command(query=Query(db, atlas, filters), **options)

    shared = [keyword("db", Db, DEFAULT_DB), keyword("atlas", Atlas, False)]
    shared += map(_parameter, _FILTERS)
    return with_parameters(with_query, [*later_parameters(command).values(), *shared])


def note_show_command(query: Query) -> None:
    """Say on stderr how to see one of a table's codes in full."""
    note(f"`eaqcc show ID{query.flag}` prints a code in full.")


def note_nothing_found(catalog: Catalog, query: Query) -> None:
    """Say on stderr why a query found no code, and what would find some."""
    from ...storage.filters import conditions

    filters, searched = query.filters, f"`eaqcc runs{query.flag}` shows what was searched"
    given = conditions(filters)
    if not given or not _has_codes(catalog, type(filters)()):
        if any(run.job == "blocks" for run in catalog.runs()):
            note(f"There are no convolutional codes in {catalog.name}. Add --blocks for its block codes.")
        else:
            note(f"There are no codes in {catalog.name}. {searched}.")
        return
    note(f"No code in {catalog.name} passes {' '.join(as_flags(filters))}.")
    unset: Any = None
    if culprits := [name for name in given if _has_codes(catalog, replace(filters, **{name: unset}))]:
        note(f"Some pass without {' or without '.join(map(_flag, culprits))}.")
    note(f"{searched}, and `eaqcc search` adds a family.")


def note_no_blocks(catalog: Catalog, query: Query) -> None:
    """Say on stderr that a query found no block code, and what would find some."""
    flags = " ".join(as_flags(query.filters))
    note(
        f"No block code in {catalog.name} passes {flags}." if flags else f"{catalog.name} has no block codes."
    )
    note(f"`eaqcc runs{query.flag}` shows what was searched, and `eaqcc search --blocks` adds a length.")


def as_flags(filters: Filters) -> list[str]:
    """The filters that are set, each as the flag that a user would type, such as "--min-rate 2/3"."""
    from ...storage.filters import conditions

    return [
        _flag(name) + ("" if value is True else f" {value}") for name, value in conditions(filters).items()
    ]


def read_states(text: str | None) -> int | None:
    """The number that `--max-states` spells, in full or as the power of 2 that tables print."""
    from ...core.errors import InputError

    if text is None:
        return None
    power = re.fullmatch(r"2(?:\^|\*\*)(\d{1,4}|\{\d{1,4}\})", text.replace(" ", ""))
    try:
        return 1 << int(power[1].strip("{}")) if power else int(text)
    except ValueError:
        raise InputError(f"--max-states is {text!r}; give a whole number, such as 64 or 2^22") from None


def _has_codes(catalog: Catalog, filters: Filters) -> bool:
    return bool(list(catalog.records(filters, limit=1)))


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _parameter(name: str) -> Any:
    """The keyword parameter through which typer offers the filter `name` as a flag."""
    kind, metavar, text = _FILTERS[name]
    option = typer.Option(_flag(name), metavar=metavar, help=text, rich_help_panel="Filters")
    kind, default = (bool, False) if kind is bool else (kind | None, None)
    return keyword(name, Annotated[kind, option], default)
