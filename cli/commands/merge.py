"""`eaqcc merge`: copying other catalogs into one."""

from contextlib import ExitStack
from dataclasses import asdict
from typing import Annotated

import typer

from ..arguments.options import DEFAULT_DB, Db, Json
from ..output import plural, print_json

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
        target = stack.enter_context(Catalog(db, write=True))
        for source in opened:
            added = asdict(target.merge(source))
            if json:
                print_json({"source": source.name, **added})
            else:
                if not added["shots"]:
                    del added["shots"]
                counts = (plural(count, name.removesuffix("s")) for name, count in added.items())
                print(f"From {source.name}: added {', '.join(counts)}.")
