"""Linear algebra over GF(2), on vectors that are held as the bits of integers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from .packing import set_bits, swap_planes


class Span:
    """A subspace of GF(2)^n that grows as vectors are added, with an optional linear map on it.

    The linear map is defined by giving an image with each vector that is added.

    >>> span = Span([0b011, 0b110], images=[1, 2])
    >>> len(span), 0b100 in span, span.image(0b101)
    (2, False, 3)
    """

    def __init__(self, vectors: Iterable[int] = (), images: Iterable[int] = ()) -> None:
        # The basis maps a bit length to a vector and its image. The mask has each basis vector's top bit.
        self._basis: dict[int, tuple[int, int]] = {}
        self._mask = 0
        remaining = iter(images)
        for vector in vectors:
            self.add(vector, next(remaining, 0))

    def add(self, vector: int, image: int = 0) -> bool:
        """Add a vector with its image, and return whether the subspace grew. If not, the image is ignored."""
        vector, image = self.reduce(vector, image)
        if vector:
            self._basis[vector.bit_length()] = vector, image
            self._mask |= 1 << vector.bit_length() - 1
        return bool(vector)

    def reduce(self, vector: int, image: int = 0) -> tuple[int, int]:
        """The least vector in the coset of `vector`, and `image` plus the image of the two vectors' sum."""
        while leading := (vector & self._mask).bit_length():
            other, other_image = self._basis[leading]
            vector, image = vector ^ other, image ^ other_image
        return vector, image

    def residue(self, vector: int) -> int:
        """The least vector in the coset of `vector`. It is linear in `vector`, whatever basis was added."""
        return self.reduce(vector)[0]

    def image(self, vector: int) -> int:
        """The value of the linear map at a vector of the subspace."""
        return self.reduce(vector)[1]

    def basis(self) -> list[int]:
        """A basis in which no two vectors have the same highest bit."""
        return [vector for vector, _ in self._basis.values()]

    def copy(self) -> Span:
        copy = Span()
        copy._basis, copy._mask = dict(self._basis), self._mask
        return copy

    def __contains__(self, vector: int) -> bool:
        return not self.residue(vector)

    def __len__(self) -> int:
        return len(self._basis)


def units(count: int) -> list[int]:
    """The first `count` unit vectors. Given to a `Span` as images, they make its map give coordinates."""
    return [1 << index for index in range(count)]


def combine(vectors: Sequence[int], chosen: int) -> int:
    """The sum of the vectors whose bits are set in `chosen`: a row vector times a matrix."""
    total = 0
    for index in set_bits(chosen):
        total ^= vectors[index]
    return total


def dot(left: int, right: int) -> int:
    """The dot product of two vectors over GF(2)."""
    return (left & right).bit_count() & 1


def dots(vector: int, others: Iterable[int]) -> int:
    """The vector whose bit i is the dot product of `vector` with the i-th of `others`."""
    return sum(dot(vector, other) << index for index, other in enumerate(others))


def kernel(vectors: Iterable[int], images: Iterable[int]) -> list[int]:
    """A basis of the kernel of the linear map that takes the independent `vectors` to `images`.

    >>> kernel([0b001, 0b010, 0b100], images=[1, 2, 3])
    [7]
    """
    inverse, found = Span(), []
    for vector, image in zip(vectors, images, strict=True):
        image, vector = inverse.reduce(image, vector)
        if not inverse.add(image, vector):
            found.append(vector)
    return found


def gram_schmidt(
    vectors: Iterable[int], partner: Callable[[int], int] = swap_planes
) -> tuple[list[int], list[int]]:
    """A symplectic basis of the vectors' span, as two lists.

    The first list holds the anticommuting pairs, one pair after another. The second holds the basis vectors
    that commute with the whole span.

    The product of u and v is dot(partner(u), v), which by default is that of packed Paulis. Each vector in
    turn is paired with the first that it anticommutes with, so pairs at the front of the list stay there.
    """
    pairs: list[int] = []
    commuting, left = [], list(vectors)
    while left:
        first = left.pop(0)
        against_first = partner(first)
        second = next((vector for vector in left if dot(vector, against_first)), None)
        if second is None:
            commuting.append(first)
            continue
        left.remove(second)
        pairs += first, second
        against_second = partner(second)
        left = [vector ^ first if dot(vector, against_second) else vector for vector in left]
        left = [vector ^ second if dot(vector, against_first) else vector for vector in left]
    span = Span()
    return pairs, [vector for vector in commuting if span.add(vector)]
