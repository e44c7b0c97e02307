"""Finding the kind of space that a set of config keys describes, and refusing any other key."""

from collections.abc import Collection

from ..core.errors import InputError
from .spaces import SPACES
from .spaces.space import Space


def alphabets() -> tuple[str, ...]:
    """The values that the config key `alphabet` can take."""
    return tuple(dict.fromkeys(kind.alphabet for kind in SPACES))


def shape_keys() -> tuple[str, ...]:
    """The config keys, other than n, that describe a space of any kind."""
    return tuple(dict.fromkeys(key for kind in SPACES for key in kind.key_names()))


def nearest_kind(alphabet: str | None, own: Collection[str], offered: Collection[str] = ()) -> type[Space]:
    """The kind of space that best matches a family's `own` keys.

    The best match leaves the fewest of those keys unused, and then lacks the fewest keys. `offered` are the
    keys of a config's defaults, which a kind may use or ignore. With no `alphabet`, any kind will do.
    """
    return min(
        (kind for kind in SPACES if alphabet in (None, kind.alphabet)),
        key=lambda kind: (len({*own} - {*kind.key_names()}), len({*kind.key_names()} - {*own, *offered})),
    )


def kind_of(alphabet: str, given: Collection[str]) -> type[Space]:
    """The kind of space that takes exactly the `given` keys. Raises InputError if there is none."""
    kind = nearest_kind(alphabet, given)
    for key in kind.key_names():
        if key not in given:
            raise InputError(f"{key} is missing; a {alphabet} family needs {_listed(kind)}")
    refuse_strays(kind, given)
    return kind


def refuse_strays(kind: type[Space], keys: Collection[str]) -> None:
    """Raise InputError if a key does not belong to this kind of space. The message starts with the key."""
    for key in keys:
        if key not in kind.key_names():
            owner = nearest_kind(None, [key], kind.key_names())
            raise InputError(
                f'{key} belongs to a family with alphabet = "{owner.alphabet}" and {_listed(owner)}, but '
                f'this one is "{kind.alphabet}" with {_listed(kind)}; remove it, or change the other keys'
            )


def _listed(kind: type[Space]) -> str:
    """The keys of a kind of space as a phrase for a message, such as "n, k and degree"."""
    *others, last = "n", *kind.key_names()
    return f"{', '.join(others)} and {last}"
