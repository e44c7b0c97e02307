import os
import subprocess

from forked import output_of
from support import EAQCC

# `mixed` is too long to inline, so the kernel holds a copy that is specialized to factor = 2.
STEPS = "".join(f"    x = (x * factor + {step}) % 1009\n" for step in range(150))
TOY = f"""
import numba
from eaqcc.core.jit import kernel

@numba.njit
def mixed(factor, x):
{STEPS}    return x

@kernel
def own(x):
    return mixed(x * 0 + 2, x) + mixed(x * 0 + 2, x + 1)

@numba.njit
def other(factor, x):
    return mixed(factor, x) + mixed(factor, x + 1)

plain = mixed.py_func
print(own(5), other(7, 5), plain(2, 5) + plain(2, 6), plain(7, 5) + plain(7, 6))
"""


def test_other_compiled_code_never_calls_a_kernels_own_copy_of_a_function(tmp_path):
    (tmp_path / "toy.py").write_text(TOY)
    for _ in ("compiled", "loaded"):
        printed = output_of("import toy", tmp_path, tmp_path / "cache").split()
        assert len(printed) == 4 and printed[:2] == printed[2:]


def test_a_command_says_that_it_cannot_run_with_numba_switched_off():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([EAQCC, "analyze", "111|1wW"], env=environment, capture_output=True, text=True)
    assert done.returncode == 2
    assert "error: NUMBA_DISABLE_JIT is set" in done.stderr and "Traceback" not in done.stderr
