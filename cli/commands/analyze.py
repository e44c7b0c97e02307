"""`eaqcc analyze`: the record of each code, with no catalog."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from ..arguments.code_argument import announce, takes_codes
from ..arguments.options import Json, MaxFrame
from ..output import print_json
from ..views.record import print_record

if TYPE_CHECKING:
    from ...core.notation.reading import Reading

Spectrum = Annotated[
    int,
    typer.Option("--spectrum", min=0, metavar="TERMS", help="Add this many terms of the weight spectrum."),
]


@takes_codes
def command(
    codes: Sequence[Reading], spectrum: Spectrum = 0, max_frame: MaxFrame = 64, json: Json = False
) -> None:
    """Compute the rate pair, distance and frames of each code.

    For a seed transformation, also say whether it is catastrophic or recursive.

    Example: eaqcc analyze "1W10|1101" --spectrum 3
    """
    from ...core.analysis import analyze

    for index, reading in enumerate(codes):
        if index and not json:
            print()
        announce(reading, as_json=json)
        record = analyze(reading.code, max_frame=max_frame, spectrum=spectrum)
        if json:
            fields = record.to_json() | ({"name": reading.name} if reading.name else {})
            if seed := reading.seed:
                fields |= {"catastrophic": seed.catastrophic, "recursive": seed.recursive}
            print_json(fields)
        else:
            print_record(record, reading.seed)
