"""`eaqcc merge`: copying other catalogs into one."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.options import DEFAULT_DB, Db, Json
from ..output import plural, print_json

if TYPE_CHECKING:
    from ...storage import Catalog, Merged

Sources = Annotated[
    list[str] | None, typer.Argument(metavar="SOURCE", help="Catalogs to bring in: paths or URLs.")
]
FromAtlas = Annotated[bool, typer.Option("--atlas", help="Bring in the catalog that ships with eaqcc.")]


def command(
    sources: Sources = None, db: Db = DEFAULT_DB, atlas: FromAtlas = False, json: Json = False
) -> None:
    """Bring other catalogs into this one.

    Partial copies of one run add up, and merging again changes nothing. A --db
    that ends in .jsonl is written as text, like the atlas.

    Example: eaqcc merge node1.db node2.db --db all.db
    """
    from ...core.errors import InputError
    from ...storage import Catalog

    if not sources and not atlas:
        raise InputError("there is nothing to merge; name a catalog to bring in, or give --atlas")
    with ExitStack() as stack:
        # The sources are opened first, so that a mistyped one leaves nothing written.
        opened = [stack.enter_context(Catalog(source)) for source in sources or ()]
        if atlas:
            opened.append(stack.enter_context(Catalog.atlas()))
        for source, merged in zip(opened, _merge(opened, db), strict=True):
            added = asdict(merged)
            if json:
                print_json({"source": source.name, **added})
            else:
                if not added["shots"]:
                    del added["shots"]
                counts = (plural(count, name.removesuffix("s")) for name, count in added.items())
                print(f"From {source.name}: added {', '.join(counts)}.")


def _merge(sources: Sequence["Catalog"], db: str) -> list["Merged"]:
    """Merge the sources into the catalog `db`, and return what each added.

    A new SQLite file is built under another name, so that a failure leaves no file. Deleting it afterwards
    would not do, since by then another process may have stored work in it.
    """
    from ...core.errors import EaqccError
    from ...storage import Catalog
    from ...storage.database.errors import Failure
    from ...storage.database.location import locate
    from ...storage.opening import is_text

    path = locate(db)
    # SQLite would apply a deleted catalog's leftover log to a file that was moved in beside it.
    ends = "", "-wal", "-journal"
    if (
        isinstance(path, Path)
        and not is_text(path)
        and not any(os.path.lexists(f"{path}{end}") for end in ends)
    ):
        draft = path.with_name(f".eaqcc-{os.urandom(6).hex()}.part")
        try:
            with Catalog(draft, write=True) as target:
                added = target.merge_all(sources)
            if Path(f"{draft}-wal").exists():
                raise Failure.UNWRITTEN.error(str(path), "its log could not be moved into it")
            # If the name has been taken since, or the disk has no links, the merge is repeated in place.
            with suppress(OSError):
                path.hardlink_to(draft)
                return added
        except EaqccError as error:
            raise type(error)(str(error).replace(draft.name, path.name)) from None
        finally:
            for file in draft.parent.glob(f"{draft.name}*"):
                file.unlink()
    with Catalog(db, write=True) as target:
        return target.merge_all(sources)
