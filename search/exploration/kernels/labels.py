"""Labels that tell a stabilizer from a logical error, with no basis of the logical operators.

A stabilizer commutes with every codeword, and a logical error does not. An error's *label* is its product
with one random codeword, modulo D^31 + 1. So a stabilizer's label is always 0. A logical error's is 0 with a
chance of 4^-31, or a little more if its products with all codewords share a factor with the modulus. The
labels only guide the climb: the analysis finds each kept code's distance again, by another method.
"""

from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import device, inlined
from ....core.kernels.packed_gf4 import ONES, conjugate, times_w
from .matrices import syndromes
from .workspace import WORK, ClimbMemory, random_bits

LABEL_BITS = 62
LABEL_MASK = (1 << LABEL_BITS) - 1
# The rows of `ClimbMemory.images`.
IMAGE, AGE, LABEL = range(3)
NONE = -1


@inlined
def delayed(label: int) -> int:
    """The label times D, modulo D^31 + 1: the label of the same error one frame later."""
    return (label << 2 | label >> LABEL_BITS - 2) & LABEL_MASK


@inlined
def advanced(label: int) -> int:
    """The label divided by D, modulo D^31 + 1: the label of the same error one frame earlier."""
    return (label >> 2 | label << LABEL_BITS - 2) & LABEL_MASK


@device
def draw_labels(first: int, linear: bool, memory: ClimbMemory) -> None:
    """Draw a random codeword, and write to `memory.images[LABEL]` the labels of each column's two errors.

    The two errors are the symbols 1 and w, or the letters Z and X.

    An elimination adds the binary columns to each other and divides them by D, until only pivots are left.
    Each column that vanishes is a codeword. Undoing the steps, from random multiples of those, gives their
    sum read backwards in time, which is the form that a product needs.
    """
    images, ages, labels = memory.images[IMAGE], memory.images[AGE], memory.images[LABEL]
    pivots, history, steps, rest = memory.pivots[0], memory.history, 0, first
    while rest:
        pivots[trailing_zeros(rest)], rest = NONE, rest & rest - 1
    for entering in range(len(images)):
        both = syndromes(memory.columns[entering >> 1], linear)
        column, image, age = entering, both[1] if entering & 1 else both[0], 0
        labels[entering] = 0
        while image:
            source = NONE
            if image & first == 0:
                image, age = image >> 2, age + 1
            else:
                lead = trailing_zeros(image & first)
                source = pivots[lead]
                # The column that was divided more often is the shorter, and makes the better pivot.
                if source == NONE or ages[source] < age:
                    pivots[lead], images[column], ages[column] = column, image, age
                    if source == NONE:
                        break
                    column, source, image, age = source, column, images[source], ages[source]
                image ^= images[source]
            history[steps, 0], history[steps, 1] = column, source
            steps += 1
        if image == 0:
            # Pauli rows take two labels at once, one in each bit of the symbols.
            labels[column] = random_bits(memory) & (ONES if linear else LABEL_MASK)
    for step in range(steps - 1, -1, -1):
        column, source = history[step, 0], history[step, 1]
        if source == NONE:
            labels[column] = delayed(labels[column])
        else:
            labels[source] ^= labels[column]
    for j in range(0, len(labels), 2):
        if linear:
            labels[j] = conjugate(labels[j] | labels[j + 1] << 1)
            labels[j + 1] = times_w(labels[j])
        else:
            labels[j], labels[j + 1] = labels[j + 1], labels[j]
    memory.counters[WORK] += 3 * steps
