"""A block's encoder as a Stim experiment. Alice's qubits come first, and then Bob's halves of the ebits."""

from collections.abc import Iterable, Iterator

import numpy as np
import stim

from ..circuits.experiment import MAX_OPERATIONS, check_basis, noise_lines
from ..errors import InputError
from ..link import Link
from .encoder import BlockEncoder, Images, Layer


def experiment(encoder: BlockEncoder, link: Link, basis: str) -> stim.Circuit:
    """The circuit that encodes, applies the link's noise, undoes the encoder, and measures every qubit."""
    check_basis(basis)
    n, bob = encoder.qubits, encoder.qubits + np.arange(len(encoder.ebits))
    templates = [list(map(_template, layer.gates)) for layer in encoder.layers]
    gates = sum(
        max(each.count("\n") + 1 for each in kinds) * len(layer.kinds)
        for layer, kinds in zip(encoder.layers, templates, strict=True)
    )
    if 2 * gates > MAX_OPERATIONS:
        raise InputError(
            f"the circuit takes {2 * gates:,} operations, past the limit of {MAX_OPERATIONS:,}; "
            "give a shorter message"
        )
    start = [f"H {_targets(np.r_[bob, encoder.information[: n * (basis == 'X')]])}"]
    start.append(f"CX {_targets(np.c_[bob, encoder.ebits].ravel())}")
    lines = (
        line for layer, kinds in zip(encoder.layers, templates, strict=True) for line in _lines(layer, kinds)
    )
    encoding = stim.Circuit("\n".join([*start, *lines]))
    channel = stim.Circuit("\n".join(["TICK", *noise_lines(link, _targets(range(n))), "TICK"]))
    # After the Bell pairs are undone, Alice's half shows the X part of its error, and Bob's half the Z part.
    measured = np.r_[encoder.ancillas, encoder.ebits, bob, encoder.information]
    heralds = range(-len(measured) - n, -len(measured)) if link.erasure else ()
    end = [f"M {_targets(measured)}"]
    end += [
        f"DETECTOR rec[{record}]" for record in (*range(-len(measured), -len(encoder.information)), *heralds)
    ]
    end += [
        f"OBSERVABLE_INCLUDE({i}) rec[{record}]"
        for i, record in enumerate(range(-len(encoder.information), 0))
    ]
    return encoding + channel + encoding.inverse() + stim.Circuit("\n".join(end))


def _template(gate: Images) -> str:
    """Stim's lines for a gate, with {i} in place of its qubit i."""
    paulis = [
        stim.PauliString([image >> bit & 3 for bit in range(0, len(gate), 2)])
        for x, y in zip(gate[::2], gate[1::2], strict=True)
        for image in (x, x ^ y)
    ]
    circuit = stim.Tableau.from_conjugated_generators(xs=paulis[::2], zs=paulis[1::2]).to_circuit()
    words = (line.split() for line in str(circuit).splitlines())
    return "\n".join(" ".join([name, *(f"{{{qubit}}}" for qubit in qubits)]) for name, *qubits in words)


def _lines(layer: Layer, templates: list[str]) -> Iterator[str]:
    for kind, places in zip(layer.kinds.tolist(), layer.places.tolist(), strict=True):
        yield templates[kind].format(*places)


def _targets(qubits: Iterable[int]) -> str:
    return " ".join(map(str, qubits))
