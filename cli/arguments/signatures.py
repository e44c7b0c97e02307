"""Letting many commands share options, by changing the signature that typer sees."""

import inspect
from collections.abc import Callable, Iterable
from typing import get_type_hints


def later_parameters(function: Callable[..., object]) -> dict[str, inspect.Parameter]:
    """All of a function's parameters but the first, as keywords with their annotations resolved."""
    # The core's types are not imported yet, so that `--help` stays quick.
    hints = get_type_hints(function, localns={"Code": object, "Reading": object}, include_extras=True)
    return {
        name: parameter.replace(annotation=hints[name], kind=inspect.Parameter.KEYWORD_ONLY)
        for name, parameter in list(inspect.signature(function).parameters.items())[1:]
    }


def keyword(name: str, annotation: object, default: object = inspect.Parameter.empty) -> inspect.Parameter:
    """A keyword-only parameter, for a signature that typer will read."""
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def with_parameters(
    wrapper: Callable[..., None], parameters: Iterable[inspect.Parameter]
) -> Callable[..., None]:
    """The function `wrapper`, changed so that typer sees `parameters` as its signature."""
    signature = inspect.Signature(list(parameters))
    vars(wrapper)["__signature__"] = signature
    wrapper.__annotations__ = {name: parameter.annotation for name, parameter in signature.parameters.items()}
    return wrapper
