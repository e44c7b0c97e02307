"""A flag that takes a list may be repeated. typer alone would keep only its last value."""

from collections.abc import Collection, Sequence


def with_lists_joined(arguments: Sequence[str], list_flags: Collection[str]) -> list[str]:
    """The arguments, with each use of a list flag holding its earlier values too.

    >>> with_lists_joined(["--n", "2", "--k", "1", "--n=3..4"], ["--n"])
    ['--n', '2', '--k', '1', '--n', '2,3..4']
    """
    joined: list[str] = []
    values: dict[str, list[str]] = {flag: [] for flag in list_flags}
    remaining = iter(arguments)
    for argument in remaining:
        flag, sign, attached = argument.partition("=")
        if flag in values and (value := attached if sign else next(remaining, None)) is not None:
            values[flag].append(value)
            joined += [flag, ",".join(values[flag])]
        else:
            joined.append(argument)
    return joined
