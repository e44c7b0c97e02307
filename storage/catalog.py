"""The catalog: what searches and simulations write, and what every query reads."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain
from pathlib import Path
from typing import Any, Literal, Self, get_args

from sqlalchemy import Connection

from ..core.analysis import analyze
from ..core.census_counts import CensusCounts
from ..core.claim import Claim
from ..core.code import read_frames
from ..core.decoding.error_rate import ErrorRate
from ..core.errors import InputError
from ..core.pieces import Piece
from ..core.record import Rank, Record, Standing
from ..core.turbo.rate import TurboPair, TurboRate, standings
from . import queries, text_catalog
from .block_table import BlockTable
from .claims import released_claim
from .database.location import locate
from .database.transactions import Database, Result
from .database.upgrade import for_queries, stored_version
from .filters import Filters
from .finding import Finding
from .merge import Merged, merge
from .opening import is_text, leaves_findings, open_database
from .ranking import blocks
from .ranking.best import BestCode, best_codes, status_row
from .ranking.blocks import BestBlock
from .run import Run, run_id
from .tables import findings, run_codes, run_shards, shard_counts, shard_pieces, tallies
from .tables.reconcile_records import under_cap
from .tally import SELECTION, Tally, add_up

_EVERYTHING = Filters()
_WHOLE = (Piece(),)


class Catalog:
    """A store of search runs, the codes that they found, and the counts of simulations.

    Close a catalog when done, or open it in a `with` statement.

    An older release's catalog is upgraded by `write` or by the first query, but not by being merged from.

    Args:
        location: A path or a postgresql:// URL. A path is an SQLite file, or text if it ends in .jsonl.
        write: Whether the catalog may be changed. A missing catalog is then made, and is otherwise refused.

    >>> from eaqcc.search import Family, search
    >>> _ = search(Family(n=3, k=2, degree=1, ebits=1), "codes.db", engine="inline")
    >>> with Catalog("codes.db") as catalog:
    ...     catalog.count()
    10
    """

    def __init__(self, location: str | os.PathLike[str], *, write: bool = False) -> None:
        place = locate(location)
        self._writable = write
        self._text_path = place if isinstance(place, Path) and is_text(place) else None
        self._file = place.resolve() if isinstance(place, Path) and not self._text_path else None
        self._left_findings = leaves_findings(place, write=write)
        self._opened = open_database(place, write=write)
        self._current = self._opened if write or self._text_path else None

    @classmethod
    def atlas(cls) -> Self:
        """Open the atlas, which is the read-only catalog of good codes that ships with eaqcc.

        >>> with Catalog.atlas() as atlas:
        ...     atlas.name
        'the atlas'
        """
        return cls(text_catalog.ATLAS)

    @property
    def name(self) -> str:
        """The catalog's path or URL for use in messages, with any password hidden."""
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
        """The best code that passes `filters` for each rate, entanglement and number of states.

        Each row also says what is proved of its code.

        Codes rank by distance, then by that distance's multiplicity, then by least frame.

        Args:
            filters: The conditions that a code must pass.
            pareto: Whether to drop a row when another is at least as good in all of distance, states, rate
                and entanglement.
            by: The distance to rank by: "distance" or "free_distance".
            all_sizes: Whether each n has rows of its own, and is compared with no other.

        >>> with Catalog.atlas() as atlas:
        ...     rows = atlas.best(Filters(n=3, k=2, ebits=1, degree=2))
        >>> [(row.record.distance, row.status) for row in rows[-2:]]
        [(3, 'proved (linear)'), (4, 'proved (additive)')]
        """
        _check_rank(by)
        return self._database.read(
            lambda connection: best_codes(connection, filters, by, pareto=pareto, all_sizes=all_sizes)
        )

    def best_blocks(
        self, filters: Filters = _EVERYTHING, *, against: str | os.PathLike[str] | None = None
    ) -> list[BestBlock]:
        """The best block code for each number of qubits, information qubits and ebits, in that order.

        Args:
            filters: The conditions that a code must pass. `n`, `k` and `ebits` are those of the whole block,
                and the conditions on degree, states, frame, depth and kind are refused.
            against: A CSV file with the columns n, k, c, lower and perhaps upper, which fills each `table`.

        >>> with Catalog.atlas() as atlas:
        ...     [best] = atlas.best_blocks(Filters(n=10, k=2, ebits=4))
        >>> print(best.block)
        [[10, 2, 6; 4]]
        """
        table = None if against is None else BlockTable(against)
        runs = [run for run in self.runs() if run.job == blocks.JOB and filters.n in (None, run.config["n"])]
        rows = blocks.best_blocks(chain(*(self.findings(run.id) for run in runs)), filters)
        return [replace(row, table=table.entry(row.n, row.k, row.ebits)) for row in rows] if table else rows

    def status(self, record: Record, filters: Filters = _EVERYTHING) -> BestCode:
        """What the catalog proves of one code, as a row like those of `best`, even if it is in no such row.

        The row is by distance, unless the code is proved best only by free distance.

        Args:
            record: The code.
            filters: The conditions on its rivals, as in `best`. The code must pass them too.

        >>> with Catalog.atlas() as atlas:
        ...     atlas.status(atlas.get("625f1bd0")).status
        'proved (linear)'
        """

        def work(connection: Connection) -> BestCode:
            if filters != _EVERYTHING and not queries.passes(connection, record.id, filters):
                raise InputError(f"code {record.id} does not pass the filters; leave them out")
            return status_row(connection, record, filters)

        return self._database.read(work)

    def records(
        self, filters: Filters = _EVERYTHING, *, limit: int | None = None, by: Rank = "distance"
    ) -> Iterator[Record]:
        """Stream the records of the codes that pass `filters`.

        They come in the order of n, k, entanglement and degree, and then best first.

        Args:
            filters: The conditions that a code must pass.
            limit: The most codes to give, or None for all.
            by: The distance to rank by: "distance" or "free_distance".

        >>> with Catalog.atlas() as atlas:
        ...     [record] = atlas.records(Filters(n=3, k=2, ebits=1, min_distance=3), limit=1)
        >>> record.code
        'w1W|101'
        """
        _check_rank(by)
        if limit is not None and limit < 0:
            raise InputError(f"the limit is {limit}; give 0 or more, or none for every code")
        with self._database.snapshot() as connection:
            yield from queries.records(connection, filters, limit, by)

    def count(self, filters: Filters = _EVERYTHING) -> int:
        """The number of codes that pass `filters`.

        Args:
            filters: The conditions that a code must pass.

        >>> with Catalog("empty.db", write=True) as catalog:
        ...     catalog.count(Filters(n=3))
        0
        """
        return self._database.read(lambda connection: queries.count(connection, filters))

    def get(self, prefix: str) -> Record:
        """The record of the code whose id starts with `prefix`.

        A code that was simulated but is in no run has no stored record, so this call analyses it.

        Args:
            prefix: The first digits of the code's id, enough to tell it from every other.

        >>> with Catalog.atlas() as atlas:
        ...     atlas.get("625f1bd0").code
        'w1W|101'
        """
        found = self._database.read(lambda connection: queries.by_prefix(connection, prefix, self.name))
        return analyze(read_frames(found)) if isinstance(found, str) else found

    def runs(self) -> list[Run]:
        """Every run in the catalog, with its progress.

        >>> from eaqcc.search import Family, search
        >>> with Catalog("runs.db", write=True) as catalog:
        ...     _ = search(Family(n=3, k=2, degree=1), catalog, engine="inline")
        ...     [run.coverage for run in catalog.runs()]
        ['exhaustive']
        """
        return self._database.read(run_shards.all_runs)

    def run(self, run_id: str) -> Run:
        """The run with this id, with its present progress.

        Args:
            run_id: The run's whole id.
        """
        return self._database.read(lambda connection: run_shards.get_run(connection, run_id))

    def run_records(self, run_id: str) -> Iterator[Record]:
        """Stream the records of a run's codes, in the order of their ids.

        Each record gives the outcome of the paper's procedure under this run's own cap on the frame.

        Args:
            run_id: The run's whole id.
        """
        with self._database.snapshot() as connection:
            max_frame = run_shards.get_run(connection, run_id).max_frame
            for record in queries.run_records(connection, run_id):
                yield under_cap(record, max_frame)

    def holders(self, code_ids: Iterable[str]) -> dict[str, list[str]]:
        """For each code, the ids of the runs that hold it. A code not in the catalog is left out.

        Args:
            code_ids: The codes' whole ids.
        """
        wanted = list(code_ids)
        return self._database.read(lambda connection: run_codes.holders(connection, wanted))

    def error_rates(self, prefix: str = "") -> list[ErrorRate]:
        """The measured failure rates: one for each code, experiment and noise, summed over the seeds.

        Args:
            prefix: The first digits of the codes' ids. The default takes every code.

        >>> from eaqcc.search import simulate
        >>> with Catalog("rates.db", write=True) as catalog:
        ...     _ = simulate("w1W|101", catalog, noise=0.05, frames=4, max_shots=100, engine="inline")
        ...     [rate.shots for rate in catalog.error_rates()]
        [100]
        """
        return [rate for rate in self._rates(prefix) if not isinstance(rate, TurboRate)]

    def turbo_rates(self) -> list[TurboRate]:
        """The failure rates of turbo codes, with the shots of all seeds added up."""
        return [rate for rate in self._rates("") if isinstance(rate, TurboRate)]

    def turbo_pairs(self) -> list[TurboPair]:
        """Each turbo code that was seen to stand some noise on a link, the greatest noise first."""
        return standings(self.turbo_rates())

    def _rates(self, prefix: str) -> list[ErrorRate]:
        return add_up(each for each in self.tallies(prefix) if SELECTION not in dict(each.series.settings))

    def merge(self, source: Catalog) -> Merged:
        """Copy in another catalog's runs, codes, counts and shots, and return how many were new.

        Merging the same catalog again changes nothing.

        Args:
            source: The catalog to copy from. It is not changed, even if an older release wrote it.

        >>> from eaqcc.search import Family, search
        >>> _ = search(Family(n=3, k=2, degree=1, ebits=1), "node.db", engine="inline")
        >>> with Catalog("node.db") as node, Catalog("all.db", write=True) as catalog:
        ...     catalog.merge(node).codes, catalog.merge(node).codes
        (10, 0)
        """
        return self.merge_all([source])[0]

    def merge_all(self, sources: Iterable[Catalog]) -> list[Merged]:
        """Merge in each of several catalogs, and return what each added.

        A text catalog is written once, at the end, so its runs need only be finished by then.

        Args:
            sources: The catalogs to copy from.
        """
        added = list(map(self._copy_from, sources))
        if path := self._text_path:
            self._write(lambda connection: text_catalog.save(path, connection))
        return added

    def start_run(
        self,
        config: Mapping[str, Any],
        *,
        label: str,
        shard_layout: int,
        shard_count: int,
        claim: Claim | Literal["from config"] | None = "from config",
    ) -> Run:
        """The catalog's run for this config, which is created empty if it is not there yet.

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
        """Stream the numbers of a run's shards that are not yet stored, in rising order.

        No transaction stays open while the caller works on them.

        Args:
            run_id: The run's whole id.
        """
        return run_shards.unmarked(
            lambda: self._database.read(lambda connection: run_shards.stored_marks(connection, run_id)),
            self.run(run_id).shard_count,
        )

    def incumbents(self, run_id: str) -> tuple[Standing, ...]:
        """The standings of the best codes that a run has kept so far. A census has none.

        They are sorted by entanglement, and then best first by free distance.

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
        return self._commit(
            run_id, dict.fromkeys(shards, _WHOLE), {i: tuple(each) for i, each in shards.items()}
        )

    def commit_counts(self, run_id: str, shards: Mapping[int, CensusCounts]) -> Run:
        """Store shards' counts for a run with keep = "counts", and return the updated run.

        Args:
            run_id: The run's whole id.
            shards: The counts of each shard, by its number. A shard that is already in is ignored.
        """
        return self._commit(run_id, {index: [Piece(counts=counts)] for index, counts in shards.items()}, {})

    def commit_pieces(
        self, run_id: str, pieces: Mapping[int, Sequence[Piece]], records: Mapping[int, Sequence[Record]]
    ) -> Run:
        """Store finished pieces of shards with their results, as `commit` stores whole shards.

        Args:
            run_id: The run's whole id.
            pieces: The pieces of each shard, by its number, with any counts. What is already in counts once.
            records: The records that those pieces found, by the shard's number.
        """
        return self._commit(run_id, pieces, records)

    def pieces(self, run_id: str) -> Mapping[int, Sequence[Piece]]:
        """The stored pieces of each shard that is only partly done, by the shard's number.

        Args:
            run_id: The run's whole id.
        """
        return self._database.read(lambda connection: shard_pieces.stored_pieces(connection, run_id))

    def commit_findings(self, run_id: str, shards: Mapping[int, Iterable[Finding]]) -> Run:
        """Store the findings of finished rounds, as `commit` stores records, and return the updated run.

        Args:
            run_id: The id of a run whose config names a `job`.
            shards: Each round's number, with its findings.
        """
        return self._commit(run_id, dict.fromkeys(shards, _WHOLE), {}, [*chain(*shards.values())])

    def findings(self, run_id: str) -> list[Finding]:
        """The findings of a run that searches no family, such as a tailoring, by falling score.

        Args:
            run_id: The run's id.
        """
        return self._database.read(lambda connection: self._findings(connection, run_id))

    def counts(self, run_id: str) -> CensusCounts:
        """The counts that a run with keep = "counts" has added up so far, for `eaqcc.search.study`.

        Args:
            run_id: The run's whole id.
        """
        return self._database.read(lambda connection: shard_counts.total(connection, run_id))

    def tallies(self, prefix: str = "") -> list[Tally]:
        """The stored counts of simulations: a `Tally` for each series of shots (one point and seed).

        Args:
            prefix: The first digits of the codes' ids. The default takes every code.
        """
        return self._database.read(
            lambda connection: tallies.read_tallies(connection, prefix.strip().lower())
        )

    def extend(self, tally: Tally) -> Tally:
        """Store a simulation's tally, unless the catalog has one with more shots of the same series.

        Returns the tally that the catalog then has.

        Args:
            tally: The failures among the first shots of the series.
        """
        self._refuse_text("a simulation")

        def work(connection: Connection) -> Tally:
            tallies.extend(connection, [tally])
            return tallies.stored_tally(connection, tally.series)

        return self._write(work)

    def _findings(self, connection: Connection, run_id: str) -> list[Finding]:
        if self._left_findings:
            return list(self._atlas_findings.get(run_id, ()))
        return findings.read_findings(connection, run_id)

    @cached_property
    def _atlas_findings(self) -> dict[str, list[Finding]]:
        return text_catalog.findings_in(text_catalog.ATLAS)

    def _copy_from(self, source: Catalog) -> Merged:
        # Merging a file into itself adds nothing. With a rollback journal it would also hang, since the read
        # of the file would block the write.
        if self._writable and self._file and self._file == source._file:
            return Merged()
        database = source._upgraded(in_place=False)
        return database.read(lambda connection: merge(connection, source._findings, self._write))

    def _commit(
        self,
        run_id: str,
        pieces: shard_pieces.Pieces,
        records: Mapping[int, Sequence[Record]],
        found: Sequence[Finding] = (),
    ) -> Run:
        """Store pieces of a run's shards with the results that are new, and return the updated run."""

        def work(connection: Connection) -> Run:
            run = run_shards.get_run(connection, run_id)
            if strays := [index for index in pieces if not 0 <= index < run.shard_count]:
                raise InputError(f"run {run_id} has no shard {strays[0]}; it has 0 to {run.shard_count - 1}")
            if any(bool(piece.counts) != run.counts_only for piece in chain(*pieces.values())):
                kept = "counts" if run.counts_only else "codes"
                raise InputError(f"run {run_id} keeps {kept}; commit those instead")
            done = run_shards.marks_near(connection, run_id, run_shards.marks_of(records))
            new = chain(*(each for index, each in records.items() if not run_shards.is_marked(done, index)))
            taken, displaced = run_codes.hold(connection, run, new)
            taken += findings.keep(connection, run_id, found) if found else 0
            shards, counted = shard_pieces.add(connection, run, pieces, {})
            return run_shards.advance(
                connection,
                run,
                shards=shards,
                codes=taken - displaced,
                counted=counted,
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
        """The database in the current schema: the catalog's own, or an upgraded temporary copy."""
        self._current = self._current or for_queries(self._opened, in_place=in_place)
        return self._current

    def _write(self, work: Callable[[Connection], Result]) -> Result:
        """The result of `work` in a write transaction. A catalog opened only for queries is refused."""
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
    """A context that gives a catalog to write to.

    An open `Catalog` is given as it is, and stays open. A path or URL is opened, made if it is missing, and
    closed at the end.
    """
    with nullcontext(catalog) if isinstance(catalog, Catalog) else Catalog(catalog, write=True) as opened:
        yield opened
