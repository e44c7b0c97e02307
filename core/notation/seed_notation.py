"""The reading of seed transformations, written as `seed(m=1, k=1, a=0, c=1): 20, 50, 46, 53, 13, 29`."""

import re
from collections.abc import Iterator

from ..errors import InputError
from ..seeds.seed import MAX_FRAME, MAX_MEMORY_QUBITS, Seed
from .reading import Reading, ReadingOptions, TextError, excerpt

_EXAMPLE = "seed(m=1, k=1, a=0, c=1): 20, 50, 46, 53, 13, 29"
_OTHER_ORDER = ". For the order of Poulin, Tillich and Ollivier, end the counts with order=pto"
_COUNTS = {"m": "memory qubits", "k": "information qubits", "a": "ancillas", "c": "ebits"}
# The comma or the equals sign tells a seed from a matrix that is named seed(D).
_HEAD = re.compile(r"\bseed ?\((?=[^()]{0,99}[=,])(?P<counts>[^()]{0,99})\)(?:\s*[:=])?", re.IGNORECASE)
_NAME = re.compile(r"\b([A-Za-z]\w{0,40}) ?[:=] ?$")
_PUBLISHED = re.compile(r",\s*order\s*=\s*pto\s*$", re.IGNORECASE)
_WORD = re.compile(r"[^\s,;{}\[\]()]+")
# The most digits in one of a seed's integers. A digit holds over three bits, so this is enough.
_MAX_DIGITS = 2 * (MAX_FRAME + MAX_MEMORY_QUBITS) // 3


def holds_seed(text: str) -> bool:
    return _HEAD.search(text) is not None


def read_seeds(text: str, options: ReadingOptions) -> Iterator[Reading]:
    """Yield a reading for each seed in a text that holds nothing else. A seed may be named: `U = seed(…`."""
    heads = list(_HEAD.finditer(text))
    names = [_NAME.search(text, max(head.start() - 50, 0), head.start()) for head in heads]
    starts = [(name or head).start() for name, head in zip(names, heads, strict=True)]
    if stray := _WORD.search(text, 0, starts[0]):
        raise TextError(
            stray.start(), f"{excerpt(stray[0], 30)!r} stands before a seed; put a line of --- between codes"
        )
    for flag in ("generator", "format", "octal", "order", "additive"):
        if getattr(options, flag):
            raise TextError(heads[0].start(), f"--{flag} is for matrices, but this is a seed; drop it")
    for name, head, end in zip(names, heads, [*starts[1:], len(text)], strict=True):
        counts, integers = _counts(head), tuple(map(_integer, _WORD.finditer(text, head.end(), end)))
        try:
            read = _in_published_order if _PUBLISHED.search(head["counts"]) else Seed
            seed = read(counts["m"], counts["k"], counts["a"], counts["c"], integers)
            code = seed.to_code()
        except InputError as error:
            is_misread = "not a Clifford" in str(error) and not counts["c"] and read is Seed
            raise TextError(head.start(), str(error) + _OTHER_ORDER * is_misread) from None
        yield Reading(code, "a seed transformation, with the code", name=name and name[1], seed=seed)


def _in_published_order(m: int, k: int, a: int, c: int, integers: tuple[int, ...]) -> Seed:
    """The seed that these integers give in the convention of Poulin, Tillich and Ollivier.

    Their rows and their bits run X, Z, qubit by qubit, and their inputs are information, ancillas and memory.
    """
    if c:
        raise InputError(
            f"order=pto has no place for ebits, but c = {c}; write the seed in eaqcc's own order"
        )
    if len(integers) != (bits := 2 * (m + k + a)) or max(integers, default=0) >> bits:
        return Seed(m, k, a, c, integers)  # It raises the error for these sizes.
    texts = [f"{value:0{bits}b}" for value in integers]
    rows = [int(text[1::2] + text[::2], 2) for text in texts[2 * (k + a) :] + texts[: 2 * (k + a)]]
    try:
        return Seed(m, k, a, c, (*rows[1::2], *rows[::2]))
    except InputError:
        raise InputError(
            "in the order pto the integers are not a Clifford; correct them, or drop order=pto"
        ) from None


def _counts(head: re.Match[str]) -> dict[str, int]:
    """The numbers m, k, a and c in the brackets of `seed(…)`, by their letters."""
    counts: dict[str, int] = {}
    for part in _PUBLISHED.sub("", head["counts"], count=1).split(","):
        found = re.fullmatch(r"\s*([mkac])\s*=\s*([0-9]+)\s*", part)
        if not found or found[1] in counts:
            fault = (
                "repeats a count" if found else "is not one of the counts m, k, a and c, with a whole number"
            )
            raise TextError(head.start("counts"), f"{part.strip()!r} {fault}; write a seed as {_EXAMPLE}")
        counts[found[1]] = int(found[2])
    if missing := [
        f"{letter} (its {meaning})" for letter, meaning in _COUNTS.items() if letter not in counts
    ]:
        raise TextError(
            head.start("counts"), f"the seed lacks {' and '.join(missing)}; write it as {_EXAMPLE}"
        )
    return counts


def _integer(word: re.Match[str]) -> int:
    if not re.fullmatch("[0-9]+", word[0]):
        raise TextError(
            word.start(),
            f"{excerpt(word[0], 30)!r} is not one of a seed's integers; write them in decimal, with no sign, "
            "and put a line of --- before another code",
        )
    if len(word[0]) > _MAX_DIGITS:
        raise TextError(
            word.start(),
            f"this integer has {len(word[0])} digits, and the limit in a seed is {_MAX_DIGITS}; "
            "separate the integers by commas",
        )
    return int(word[0])
