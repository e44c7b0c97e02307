"""What every plot shares: its formats, its style, and how it is written."""

from __future__ import annotations

import io
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError
from ..atomic_write import Destination, replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Without a date in it, the same plot gives the same file.
_METADATA: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "png": {},
    "pdf": {"CreationDate": None},
}


def plot_format(destination: Destination) -> str:
    """The plot format that a file's suffix asks for: "svg", "png" or "pdf". Any other is refused."""
    name = Path(destination).suffix.lower().removeprefix(".")
    if name not in _METADATA:
        raise InputError(
            f"cannot tell the plots' format from {str(destination)!r}; end the name in .svg, .png or .pdf"
        )
    return name


def render(draw: Callable[[Figure], object], format: str) -> bytes:
    """The bytes of an image file in `format`, of the figure that `draw` draws."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context({"font.size": 9, "svg.hashsalt": "eaqcc"}), io.BytesIO() as buffer:
        figure = Figure(layout="constrained")
        draw(figure)
        figure.savefig(buffer, format=format, dpi=130, metadata=_METADATA[format])
        return buffer.getvalue()


def write_figure(draw: Callable[[Figure], object], destination: Destination) -> None:
    """Write the figure that `draw` draws as SVG, PNG or PDF, by the suffix of `destination`."""
    content = render(draw, plot_format(destination))
    with replacing(destination) as stream:
        stream.buffer.write(content)
