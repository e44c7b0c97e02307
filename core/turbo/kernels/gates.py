"""Clifford gates on the Pauli errors of many shots at once."""

from ...jit import lean_kernel
from ...kernels.words import Bytes, Indices, Ints


@lean_kernel
def conjugate(letters: Bytes, places: Ints, kinds: Ints, images: Indices, words: Indices) -> None:
    """Take errors through a sequence of gates, in place.

    letters  (qubits, shots)   the errors
    places   (gates, size)     the qubits of each gate
    kinds    (gates)           each gate's index in `images`
    images   (kinds, size, 2)  what X and Y on each input become, with two bits for each output's letter
    words    (shots)           working memory
    """
    for gate in range(len(places)):
        for shot in range(len(words)):
            words[shot] = 0
        for j in range(places.shape[1]):
            row, of_x, of_y = letters[places[gate, j]], images[kinds[gate], j, 0], images[kinds[gate], j, 1]
            for shot in range(len(words)):
                words[shot] ^= (of_x if row[shot] & 1 else 0) ^ (of_y if row[shot] & 2 else 0)
        for j in range(places.shape[1]):
            row = letters[places[gate, j]]
            for shot in range(len(words)):
                row[shot] = words[shot] >> 2 * j & 3
