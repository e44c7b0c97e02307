import sys
from typing import NamedTuple

import numpy as np
import pytest

from eaqcc.core.jit import device, kernel, lean_kernel
from eaqcc.core.jit.references import by_reference


@by_reference
class Workspace(NamedTuple):
    step: int
    backward: bool
    values: np.ndarray
    table: np.ndarray


@device
def advance(workspace):
    workspace.values[0] += -workspace.step if workspace.backward else workspace.step
    return workspace.values[0] + workspace.table[1, 2]


def twice(workspace):
    return advance(workspace), advance(workspace)


@pytest.mark.parametrize("decorator", [kernel, lean_kernel])
def test_fields_are_read_arrays_are_written_and_no_reference_is_left(decorator, tmp_path, monkeypatch):
    monkeypatch.setenv("EAQCC_CACHE", str(tmp_path))
    compiled = decorator(twice)
    values, table = np.array([10]), np.arange(6, dtype=np.uint8).reshape(2, 3)
    assert compiled(Workspace(3, False, values, table)) == (18, 21)
    before = sys.getrefcount(values)
    assert compiled(Workspace(1, True, values, table)) == (20, 19)
    assert (values.tolist(), sys.getrefcount(values)) == ([14], before)
