"""Short bases of the modules that words span. A row may be delayed at will, so words start in frame 0."""

from collections.abc import Iterable, Sequence

from .packing import comb, first_bit, from_frame_zero, last_frame, total_degree, weight


def shortest_basis(words: Iterable[int], width: int) -> list[int]:
    """A basis of the same module in which no two words start, or end, in the same column.

    This is the trellis-oriented form, and no basis has lower degrees. Every step shortens a word.
    """
    starts: dict[int, int] = {}
    ends: dict[int, int] = {}
    waiting = list(words)
    while waiting:
        word = from_frame_zero(waiting.pop(), width)
        if not word:
            continue
        start, end = first_bit(word), (word.bit_length() - 1) % width
        other = starts.get(start) or ends.get(end)
        if other is None:
            starts[start] = ends[end] = word
            continue
        same_start = start in starts
        if _length(other) > _length(word):
            del starts[first_bit(other)], ends[(other.bit_length() - 1) % width]
            word, other = other, word
            waiting.append(other)
        waiting.append(word ^ (other if same_start else _to_same_end(other, word)))
    return list(starts.values())


def light_basis(words: Sequence[int], width: int) -> list[int]:
    """A basis of least degrees, with few letters. Words that are short already stay as sparse as they are."""
    basis = shortest_basis(words, width)
    given = [from_frame_zero(word, width) for word in words if word]
    if len(given) == len(basis) and total_degree(given, width) == total_degree(basis, width):
        basis = min(given, basis, key=lambda choice: sum(map(weight, choice)))
    for index, word in enumerate(basis):
        basis[index] = lighten(word, basis[:index] + basis[index + 1 :], width)
    return basis


def lighten(word: int, others: Sequence[int], width: int) -> int:
    """Add shifts of the others that lie within the word's frames, for as long as that removes letters."""
    frames = last_frame(word, width) + 1
    shifted = [other << t * width for other in others for t in range(frames - last_frame(other, width))]
    z_bits = comb(2, frames * width)
    least, before = weight(word), None
    while least != before:
        before = least
        for other in shifted:
            if word & other:
                total = word ^ other
                if (count := ((total | total >> 1) & z_bits).bit_count()) < least:
                    word, least = total, count
    return word


def trim(word: int, others: Sequence[int], width: int) -> int:
    """Cancel the word's last bits and then its first, by shifts of the others that lie within its frames."""
    basis = shortest_basis(others, width)
    ends = {(other.bit_length() - 1) % width: other for other in basis}
    while (other := ends.get((word.bit_length() - 1) % width, 0)) and other.bit_length() <= word.bit_length():
        word = from_frame_zero(word ^ _to_same_end(other, word), width)
    starts = {first_bit(other): other for other in basis}
    while (other := starts.get(first_bit(word), 0)) and last_frame(other, width) <= last_frame(word, width):
        word = from_frame_zero(word ^ other, width)
    return word


def clear_column(words: Iterable[int], column: int, width: int) -> tuple[int, list[int]]:
    """Euclid's algorithm on one column: a word with the entries' gcd there, or 0, and the words with none."""

    def entry(word: int) -> int:
        return word >> column & comb(width, word.bit_length())

    cleared, busy = [], list(words)
    while True:
        cleared += [word for word in busy if not entry(word)]
        busy = [word for word in busy if entry(word)]
        if len(busy) <= 1:
            return sum(busy), cleared
        busy.sort(key=lambda word: (_length(entry(word)), last_frame(word, width), weight(word)))
        pivot, divisor = busy[0], entry(busy[0])
        for index, word in enumerate(busy[1:], 1):
            while entry(word) and _length(entry(word)) >= _length(divisor):
                # Either end of the entry can be cancelled. The shorter result keeps degrees down.
                shifts = (
                    entry(word).bit_length() - divisor.bit_length(),
                    first_bit(entry(word)) - first_bit(divisor),
                )
                word = min(add_shifted(word, pivot, shift, width) for shift in shifts)
            busy[index] = word


def add_shifted(word: int, other: int, shift: int, width: int) -> int:
    """The sum with `other` delayed by `shift` bits, a multiple of the width that may be negative."""
    return from_frame_zero(word ^ other << shift if shift >= 0 else word << -shift ^ other, width)


def _length(word: int) -> int:
    return word.bit_length() - first_bit(word)


def _to_same_end(word: int, longer: int) -> int:
    return word << longer.bit_length() - word.bit_length()
