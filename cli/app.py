"""The command line's entry point: its commands and exit codes."""

import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from ..core.system.garbage import collect_rarely
from .arguments.code_argument import protect_signs
from .error_messages import usage_message, without_passwords
from .output import note

COMMANDS = {
    "Search, and keep what is found": ("search", "merge", "verify"),
    "Query a catalog": ("best", "list", "show", "runs", "study", "export", "report"),
    "Work on one code": ("analyze", "reduce", "tradeoff", "circuit", "seed", "block"),
    "Decode, and measure error rates": ("decode", "simulate", "tailor", "turbo"),
}

_HELP_FLAGS = ["--help", "-h"]


def main() -> None:
    """Run the `eaqcc` command on the arguments in `sys.argv`, and exit with its status.

    The status is 0 on success, 2 for bad input, 1 for any other failure, and 130 after Ctrl-C.

    >>> import subprocess
    >>> program = [sys.executable, "-c", "import eaqcc.cli; eaqcc.cli.main()"]
    >>> subprocess.check_output([*program, "--version"], text=True)
    'eaqcc ...'
    """
    collect_rarely()
    # Nothing here multiplies floating-point matrices, and NumPy would start a thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = protect_signs(sys.argv[1:]) or ["--help"]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 130
    except (BrokenPipeError, SystemExit) as error:
        # typer and rich each turn a closed pipe into an exit of their own.
        if not isinstance(error.__context__ if isinstance(error, SystemExit) else error, BrokenPipeError):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # `| head` is no failure, but a check that was cut short has not passed.
        status = int(arguments[0] == "verify")
    # Python collects garbage once more at exit. Frozen objects are left out of that collection.
    gc.freeze()
    sys.exit(status)


def _run(arguments: Sequence[str]) -> int:
    """Run the command that `arguments` name, print any error, and return the exit status."""
    name, app = arguments[0], _app(arguments[0])
    group = typer.main.get_group(app)
    for command in [group, *group.commands.values()]:
        for option in command.get_params(typer.Context(command, help_option_names=_HELP_FLAGS)):
            if getattr(option, "is_flag", False):  # typer would show `--json <bool>`, but it takes no value.
                option.metavar = ""
    try:
        return int(group(args=arguments, prog_name="eaqcc", standalone_mode=False) or 0)
    except typer.TyperException as error:
        page = f"eaqcc {name}" if len(app.registered_commands) == 1 else "eaqcc"
        message, status = f"{usage_message(error)}\nSee `{page} --help`.", 2
    except Exception as error:
        from ..core.errors import EaqccError, InputError

        if isinstance(error, BrokenPipeError) or not isinstance(error, EaqccError | OSError | MemoryError):
            raise
        message = str(error) or "out of memory; try a smaller job"
        status = 2 if isinstance(error, InputError) else 1
    note(f"error: {without_passwords(message, arguments)}")
    return status


def _app(chosen: str) -> typer.Typer:
    """The typer application. If `chosen` names a command, only that command is loaded."""
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": _HELP_FLAGS},
    )
    app.callback()(_top_level)
    panels = {name: panel for panel, names in COMMANDS.items() for name in names}
    for name in [chosen] if chosen in panels else panels:
        module = importlib.import_module(f".commands.{name}", __package__)
        app.command(name, rich_help_panel=panels[name])(module.command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"eaqcc {version('eaqcc')}")
        raise typer.Exit


def _top_level(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Search for entanglement-assisted quantum convolutional codes.

    Example: eaqcc best --atlas --n 3
    """
