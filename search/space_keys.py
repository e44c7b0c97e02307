"""Which kind of space a set of config keys names."""

from collections.abc import Collection

from ..core.errors import InputError
from .spaces import SPACES
from .spaces.space import Space


def alphabets() -> tuple[str, ...]:
    return tuple(dict.fromkeys(kind.alphabet for kind in SPACES))


def shape_keys() -> tuple[str, ...]:
    """Every key, other than n, that some kind of space takes."""
    return tuple(dict.fromkeys(key for kind in SPACES for key in kind.key_names()))


def nearest_kind(alphabet: str | None, own: Collection[str], offered: Collection[str] = ()) -> type[Space]:
    """The first kind that takes the most of a family's `own` keys and, of those, lacks the fewest keys.

    `offered` are defaults, which a kind may take or pass over. With no `alphabet`, any kind will do.
    """
    return min(
        (kind for kind in SPACES if alphabet in (None, kind.alphabet)),
        key=lambda kind: (len({*own} - {*kind.key_names()}), len({*kind.key_names()} - {*own, *offered})),
    )


def kind_of(alphabet: str, given: Collection[str]) -> type[Space]:
    """The kind of space that takes exactly these keys."""
    kind = nearest_kind(alphabet, given)
    for key in kind.key_names():
        if key not in given:
            raise InputError(f"{key} is missing; a {alphabet} family needs {_listed(kind)}")
    refuse_strays(kind, given)
    return kind


def refuse_strays(kind: type[Space], keys: Collection[str]) -> None:
    """Raise InputError, whose message starts with the key, if this kind does not take one of the keys."""
    for key in keys:
        if key not in kind.key_names():
            owner = nearest_kind(None, [key], kind.key_names())
            raise InputError(
                f'{key} belongs to a family with alphabet = "{owner.alphabet}" and {_listed(owner)}, but '
                f'this one is "{kind.alphabet}" with {_listed(kind)}; remove it, or change the other keys'
            )


def _listed(kind: type[Space]) -> str:
    *others, last = "n", *kind.key_names()
    return f"{', '.join(others)} and {last}"
