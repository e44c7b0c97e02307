"""The command line's entry point: its commands and exit codes."""

import importlib
import sys

import typer

COMMANDS = ["search", "best", "list", "show", "runs", "analyze", "reduce", "study", "circuit", "block", "verify", "export", "merge", "report"]


def main() -> None:
    """Run `eaqcc` on the process's arguments, and exit."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(lambda: None)
    chosen = [name for name in COMMANDS if sys.argv[1:2] == [name]]
    for name in chosen or COMMANDS:
        app.command(name)(importlib.import_module(f".commands.{name}", __package__).command)
    try:
        app()
    except Exception as error:
        from ..core.errors import EaqccError, InputError

        if not isinstance(error, EaqccError):
            raise
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
