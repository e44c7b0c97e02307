"""The plain trellis of `eaqcc verify`: it lists the errors of a given weight, one by one."""

from collections.abc import Iterator, Sequence
from functools import cache

from .algebra import BinarySpace, Frames, WorkLimit, anticommute

# A node is the next qubit of the frame, and the syndrome so far of the checks that are still open. With r
# rows, bit t·r + i is for the shift of row i that ends t frames later.
Node = tuple[int, int]

_ZERO_STATE: Node = 0, 0


class PlainTrellis:
    """The syndrome trellis of a code's rows as they are stored, with one step for each qubit."""

    def __init__(self, rows: Sequence[Frames], work: WorkLimit) -> None:
        self.n, self.rows, self.work = len(rows[0][0]), len(rows), work
        rows = [_without_idle_ends(row) for row in rows]
        self.syndromes = [
            {letter: _syndrome(rows, qubit, letter) for letter in "IXYZ"} for qubit in range(self.n)
        ]
        self.ending = 2**self.rows - 1
        self.starting = sum(1 << (len(row) - 1) * self.rows + i for i, row in enumerate(rows))
        # A path is dead once the rest of the frame cannot clear the checks that end there.
        self.stuck_ahead = [
            cache(_span(self.syndromes[qubit + 1 :], self.ending).remainder) for qubit in range(self.n)
        ]
        self.stuck_behind = [
            cache(_span(self.syndromes[:qubit], self.starting).remainder) for qubit in range(self.n)
        ]
        # The least weight of a path to the zero state, for each node where that is at most `radius`.
        self.weight_to_zero: dict[Node, int] = {}
        self.radius, self.frontier = -1, [_ZERO_STATE]

    def errors(self, weight: int) -> Iterator[Frames]:
        """Every error of this weight that leaves the zero state in frame 0 and ends on its first return."""
        while self.radius < weight // 2:
            self._widen()
        paths = [(_ZERO_STATE, "", weight)]
        while paths:
            self.work.spend(1)
            node, letters, spare = paths.pop()
            if node == _ZERO_STATE and letters:
                if not spare:
                    yield [letters[start : start + self.n] for start in range(0, len(letters), self.n)]
                continue
            for letter, after in self._steps_from(node):
                left = spare - (letter != "I")
                if left >= self.weight_to_zero.get(after, self.radius + 1):
                    paths.append((after, letters + letter, left))

    def _widen(self) -> None:
        """Raise `radius` by one, and add the nodes that need that weight to reach the zero state."""
        self.radius += 1
        reached, self.frontier = self.frontier, []
        while reached:
            node = reached.pop()
            if node not in self.weight_to_zero:
                self.work.spend(1)
                self.weight_to_zero[node] = self.radius
                for letter, before in self._steps_into(node):
                    (reached if letter == "I" else self.frontier).append(before)

    def _steps_from(self, node: Node) -> Iterator[tuple[str, Node]]:
        """The branches out of a node that are not dead ends, each as a Pauli letter and the next node."""
        qubit, state = node
        for letter, syndrome in self.syndromes[qubit].items():
            after = state ^ syndrome
            if not self.stuck_ahead[qubit](after & self.ending):
                yield letter, (qubit + 1, after) if qubit + 1 < self.n else (0, after >> self.rows)

    def _steps_into(self, node: Node) -> Iterator[tuple[str, Node]]:
        """The branches into a node that a path can reach, each as a Pauli letter and the node before."""
        qubit, state = (node[0] - 1, node[1]) if node[0] else (self.n - 1, node[1] << self.rows)
        for letter, syndrome in self.syndromes[qubit].items():
            before = state ^ syndrome
            if not self.stuck_behind[qubit](before & self.starting):
                yield letter, (qubit, before)


def _without_idle_ends(row: Frames) -> Frames:
    """The row without its leading and trailing frames of identities."""
    busy = [time for time, frame in enumerate(row) if frame.strip("I")]
    return row[busy[0] : busy[-1] + 1]


def _syndrome(rows: Sequence[Frames], qubit: int, letter: str) -> int:
    """The syndrome of one Pauli letter on one qubit, with its bits laid out as in a `Node`."""
    return sum(
        anticommute(letter, frame[qubit]) << time * len(rows) + i
        for i, row in enumerate(rows)
        for time, frame in enumerate(reversed(row))
    )


def _span(syndromes: Sequence[dict[str, int]], mask: int) -> BinarySpace:
    """The space of the syndromes that errors on these qubits can have, on the bits of `mask`."""
    return BinarySpace([qubit[letter] & mask for qubit in syndromes for letter in "XZ"])
