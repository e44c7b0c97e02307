"""The catalog: what searches and simulations write, and what every query reads."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any, Literal, Self, get_args

from sqlalchemy import Connection

from ..core.analysis import analyze
from ..core.census_counts import CensusCounts
from ..core.claim import Claim
from ..core.code import read_frames
from ..core.decoding.error_rate import ErrorRate
from ..core.errors import InputError
from ..core.record import Rank, Record, Standing
from . import queries, text_catalog
from .claims import released_claim
from .database.location import locate
from .database.transactions import Database, Result
from .database.upgrade import for_queries, stored_version
from .filters import Filters
from .merge import Merged, merge
from .opening import is_text, open_database
from .ranking.best import BestCode, best_codes
from .run import Run, run_id
from .tables import run_codes, run_shards, shard_counts, tallies
from .tables.reconcile_records import under_cap
from .tally import Tally, add_up

_EVERYTHING = Filters()


class Catalog:
    """Runs, their codes and simulations. Close a catalog when done, or open it in a `with` statement.

    An older release's catalog is upgraded by `write` or by the first query, but not by being merged from.

    Args:
        location: A path or a postgresql:// URL. A path is an SQLite file, or text if it ends in .jsonl.
        write: Whether the catalog may be changed. A missing catalog is then made, and is otherwise refused.
    """

    def __init__(self, location: str | os.PathLike[str], *, write: bool = False) -> None:
        place = locate(location)
        self._writable = write
        self._text_path = place if isinstance(place, Path) and is_text(place) else None
        self._file = place.resolve() if isinstance(place, Path) and not self._text_path else None
        self._opened = open_database(place, write=write)
        self._current = self._opened if write or self._text_path else None

    @classmethod
    def atlas(cls) -> Self:
        """The catalog that ships with eaqcc."""
        return cls(text_catalog.ATLAS)

    @property
    def name(self) -> str:
        """Where the catalog is, with no password."""
        return self._opened.name

    def close(self) -> None:
        """Release the connections, and delete any temporary copy."""
        self._opened.close()
        if self._current:
            self._current.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Catalog {self.name}>"

    def best(
        self,
        filters: Filters = _EVERYTHING,
        *,
        pareto: bool = False,
        by: Rank = "distance",
        all_sizes: bool = False,
    ) -> list[BestCode]:
        """The best passing code for each rate, entanglement and number of states, with what is proved of it.

        Codes rank by distance, then by that distance's multiplicity, then by least frame.

        Args:
            filters: The conditions that a code must pass.
            pareto: Whether to drop a row when another is at least as good in all of distance, states, rate
                and entanglement.
            by: The distance to rank by: "distance" or "free_distance".
            all_sizes: Whether each n has rows of its own, and is compared with no other.
        """
        _check_rank(by)
        return self._database.read(
            lambda connection: best_codes(connection, filters, by, pareto=pareto, all_sizes=all_sizes)
        )

    def records(
        self, filters: Filters = _EVERYTHING, *, limit: int | None = None, by: Rank = "distance"
    ) -> Iterator[Record]:
        """Stream the passing codes: by n, k, entanglement and degree, and then best first.

        Args:
            filters: The conditions that a code must pass.
            limit: The most codes to give, or None for all.
            by: The distance to rank by: "distance" or "free_distance".
        """
        _check_rank(by)
        if limit is not None and limit < 0:
            raise InputError(f"the limit is {limit}; give 0 or more, or none for every code")
        with self._database.snapshot() as connection:
            yield from queries.records(connection, filters, limit, by)

    def count(self, filters: Filters = _EVERYTHING) -> int:
        """How many codes pass.

        Args:
            filters: The conditions that a code must pass.
        """
        return self._database.read(lambda connection: queries.count(connection, filters))

    def get(self, prefix: str) -> Record:
        """The record of one code. A code that was simulated, but is in no run, is analysed now.

        Args:
            prefix: The first digits of the code's id, enough to tell it from every other.
        """
        found = self._database.read(lambda connection: queries.by_prefix(connection, prefix, self.name))
        return analyze(read_frames(found)) if isinstance(found, str) else found

    def runs(self) -> list[Run]:
        """Every run, with its progress."""
        return self._database.read(run_shards.all_runs)

    def run(self, run_id: str) -> Run:
        """One run, as it stands now.

        Args:
            run_id: The run's whole id.
        """
        return self._database.read(lambda connection: run_shards.get_run(connection, run_id))

    def run_records(self, run_id: str) -> Iterator[Record]:
        """Stream a run's codes in the order of their ids, with the paper's outcome under that run's cap.

        Args:
            run_id: The run's whole id.
        """
        with self._database.snapshot() as connection:
            max_frame = run_shards.get_run(connection, run_id).max_frame
            for record in queries.run_records(connection, run_id):
                yield under_cap(record, max_frame)

    def holders(self, code_ids: Iterable[str]) -> dict[str, list[str]]:
        """The ids of the runs that hold each code. A code that is not in the catalog is left out.

        Args:
            code_ids: The codes' whole ids.
        """
        wanted = list(code_ids)
        return self._database.read(lambda connection: run_codes.holders(connection, wanted))

    def error_rates(self, prefix: str = "") -> list[ErrorRate]:
        """The measured failure rates, with the seeds of each point added up.

        Args:
            prefix: The first digits of the codes' ids. The default takes every code.
        """
        return add_up(self.tallies(prefix))

    def merge(self, source: Catalog) -> Merged:
        """Bring in another catalog's runs, codes, counts and shots. Doing it again changes nothing.

        Args:
            source: The catalog to copy from. It is not changed, even if an older release wrote it.
        """
        # With a rollback journal, its own reading would keep it from writing.
        if self._writable and self._file and self._file == source._file:
            return Merged()
        merged = source._upgraded(in_place=False).read(lambda connection: merge(connection, self._write))
        if path := self._text_path:
            self._write(lambda connection: text_catalog.save(path, connection))
        return merged

    def start_run(
        self,
        config: Mapping[str, Any],
        *,
        label: str,
        shard_layout: int,
        shard_count: int,
        claim: Claim | Literal["from config"] | None = "from config",
    ) -> Run:
        """Enter a run, or find it where it was left.

        Args:
            config: The keys that determine the run's result, and no others.
            label: The family in a few words.
            shard_layout: The version of the way in which the family is cut into shards.
            shard_count: How many shards the run has.
            claim: The codes that the finished run covers, or None if it proves nothing. Left out, it is
                what `config` meant in schema 2, and None for any key or value that came later.
        """
        self._refuse_text("a search")
        config = {key: config[key] for key in sorted(config) if config[key] is not None}
        run = Run(
            id=run_id(config, shard_layout, shard_count),
            label=label,
            config=config,
            version=_product_version(),
            shard_layout=shard_layout,
            shard_count=shard_count,
            claim=released_claim(config) if claim == "from config" else claim,
        )
        return self._write(lambda connection: run_shards.ensure_run(connection, run))

    def pending_shards(self, run_id: str) -> Iterator[int]:
        """Stream the numbers of the shards that are not in, rising. No transaction stays open meanwhile.

        Args:
            run_id: The run's whole id.
        """
        return run_shards.unmarked(
            lambda: self._database.read(lambda connection: run_shards.stored_marks(connection, run_id)),
            self.run(run_id).shard_count,
        )

    def incumbents(self, run_id: str) -> tuple[Standing, ...]:
        """What a best-only run holds so far, by entanglement and then by free distance. A census has none.

        Args:
            run_id: The run's whole id.
        """
        if self.run(run_id).census:
            return ()
        return tuple(self._database.read(lambda connection: run_codes.standings(connection, run_id)))

    leaders = incumbents  # Its name in eaqcc 0.1.

    def commit(self, run_id: str, shards: Mapping[int, Iterable[Record]]) -> Run:
        """Store shards' records and mark the shards done, in one transaction. Returns the updated run.

        Args:
            run_id: The run's whole id.
            shards: The records of each shard, by its number. A shard that is already in is ignored.
        """
        return self._commit(run_id, {index: tuple(records) for index, records in shards.items()}, {})

    def commit_counts(self, run_id: str, shards: Mapping[int, CensusCounts]) -> Run:
        """Store the shards of a census of counts, as `commit` stores records. Returns the updated run.

        Args:
            run_id: The run's whole id.
            shards: The counts of each shard, by its number. A shard that is already in is ignored.
        """
        return self._commit(run_id, {}, shards)

    def counts(self, run_id: str) -> CensusCounts:
        """What a census of counts has added up so far. `eaqcc.search.study` reads it.

        Args:
            run_id: The run's whole id.
        """
        return self._database.read(lambda connection: shard_counts.total(connection, run_id))

    def tallies(self, prefix: str = "") -> list[Tally]:
        """The counts of the simulations, one for each series of shots.

        Args:
            prefix: The first digits of the codes' ids. The default takes every code.
        """
        return self._database.read(
            lambda connection: tallies.read_tallies(connection, prefix.strip().lower())
        )

    def extend(self, tally: Tally) -> Tally:
        """Store a series' counts, unless longer ones are in. Returns the counts that the catalog then has.

        Args:
            tally: The failures among the first shots of the series.
        """
        self._refuse_text("a simulation")

        def work(connection: Connection) -> Tally:
            tallies.extend(connection, [tally])
            return tallies.stored_tally(connection, tally.series)

        return self._write(work)

    def _commit(
        self, run_id: str, records: Mapping[int, tuple[Record, ...]], counts: Mapping[int, CensusCounts]
    ) -> Run:
        def work(connection: Connection) -> Run:
            run, delivered = run_shards.get_run(connection, run_id), [*records, *counts]
            if strays := [index for index in delivered if not 0 <= index < run.shard_count]:
                raise InputError(f"run {run_id} has no shard {strays[0]}; it has 0 to {run.shard_count - 1}")
            if records if run.counts_only else counts:
                raise InputError(
                    f"run {run_id} keeps {'counts' if records else 'codes'}; commit those instead"
                )
            fresh = run_shards.mark(connection, run_id, run_shards.marks_of(delivered))
            new = (
                record for index in records if run_shards.is_marked(fresh, index) for record in records[index]
            )
            taken, displaced = run_codes.hold(connection, run, new)
            ranges = {shard_counts.ShardRange(index, 1): each for index, each in counts.items()}
            return run_shards.advance(
                connection,
                run,
                shards=run_shards.count(fresh),
                codes=taken - displaced,
                counted=shard_counts.add(connection, run, ranges),
                version=_product_version(),
            )

        return self._write(work)

    def _refuse_text(self, writer: str) -> None:
        if self._text_path:
            raise InputError(f"{writer} cannot write to the text catalog {self.name}; give --db a .db file")

    @property
    def _database(self) -> Database:
        return self._upgraded(in_place=True)

    def _upgraded(self, *, in_place: bool) -> Database:
        self._current = self._current or for_queries(self._opened, in_place=in_place)
        return self._current

    def _write(self, work: Callable[[Connection], Result]) -> Result:
        if not self._writable:
            raise InputError(f"{self.name} was opened for queries; open it with write=True to change it")

        def checked(connection: Connection) -> Result:
            if not self._text_path:
                # This raises if a later release has upgraded the catalog since it was opened.
                stored_version(connection, self.name)
            return work(connection)

        return self._database.write(checked)


def _check_rank(by: Rank) -> None:
    if by not in get_args(Rank):
        raise InputError(f'the ranking is {by!r}; give "distance" or "free_distance"')


@cache
def _product_version() -> str:
    from importlib.metadata import version

    return version("eaqcc")


@contextmanager
def for_writing(catalog: Catalog | str | os.PathLike[str]) -> Iterator[Catalog]:
    """An open catalog as it is, or the one at a path or URL, which is made if missing and then closed."""
    with nullcontext(catalog) if isinstance(catalog, Catalog) else Catalog(catalog, write=True) as opened:
        yield opened
