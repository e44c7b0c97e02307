"""Real edits to what a kernel uses, between processes and under a running one."""

import importlib
import os
import pkgutil
import shutil
import subprocess
import sys

import pytest
from forked import output_of

from eaqcc import core, search
from eaqcc.core.jit.cache import CheckedCache
from eaqcc.core.jit.fingerprint import fingerprint

FILES = {
    "near/top.py": """
from eaqcc.core.jit import kernel
from far import values
from far.middle import middle
from far.extension import extended
from far.values import SHIFT, Pair

@kernel
def calls(x): return middle(x)
@kernel
def imports(x): return x + SHIFT
@kernel
def looks_up(x): return values.TABLE[x]
@kernel
def builds(x): return Pair(x, 7).a
@kernel
def takes(pair): return pair.a
@kernel
def extends(x): return extended(x)

def report():
    jobs = [(calls, 1), (imports, 1), (looks_up, 1), (builds, 1), (takes, Pair(1, 7)), (extends, 1)]
    print(*(f"{job(x)}{'' if job.stats.cache_hits else '!'}" for job, x in jobs))
""",
    "far/middle.py": """
from eaqcc.core.jit import device
from farther.leaf import leaf
@device
def middle(x):
    "A docstring."
    return leaf(x)
""",
    "farther/leaf.py": """
from eaqcc.core.jit import device
STEP = 0
@device
def leaf(x): return x + 10 + STEP
""",
    "far/values.py": """
from typing import NamedTuple
import numpy
SHIFT = 20
TABLE = numpy.array([0, 30])
class Pair(NamedTuple):
    a: int; b: int
""",
    "far/extension.py": """
from numba.extending import overload
def extended(x): ...
overload(extended)(lambda x: lambda x: x + 40)
""",
}
# A value is followed by ! if its kernel was compiled, and not loaded.
COLD, WARM = "11! 21! 30! 1! 1! 41!", "11 21 30 1 1 41"


def run(folder, cache, program="top.report()"):
    return output_of(f"from pathlib import Path; from near import top; {program}", folder, cache)


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    # A new interpreter fills the cache. Forks alone could agree by sharing addresses and hashes of strings.
    command = [sys.executable, "-B", "-c", "from near import top; top.report()"]
    environment = os.environ | {"EAQCC_CACHE": str(folder / "cache")}
    assert subprocess.check_output(command, cwd=folder, env=environment, text=True).strip() == COLD
    return folder


@pytest.fixture
def clone(original, tmp_path):
    return shutil.copytree(original, tmp_path / "clone")


def test_an_edit_recompiles_just_the_kernels_that_use_it(clone):
    edit(clone / "farther/leaf.py", "10", "100")
    edit(clone / "far/values.py", "30", "300")
    assert run(clone, clone / "cache") == "101! 21 300! 1 1 41"
    edit(clone / "far/values.py", "20", "200")
    edit(clone / "far/values.py", "a: int; b: int", "b: int; a: int")
    edit(clone / "far/extension.py", "40", "400")
    edit(clone / "far/middle.py", "A docstring.", "Another docstring.")
    edit(clone / "near/top.py", "@kernel", "# A comment.\n@kernel")
    assert run(clone, clone / "cache") == "101 201! 300 7! 7! 401!"


def test_clones_share_a_cache_and_evict_nothing(original, clone):
    edit(clone / "farther/leaf.py", "10", "100")
    assert run(clone, clone / "cache") == "101! 21 30 1 1 41"
    assert run(original, clone / "cache") == WARM
    assert run(clone, clone / "cache") == "101 21 30 1 1 41"


def test_files_that_are_edited_after_their_import_do_not_poison_the_cache(clone, tmp_path):
    rewrite = "file = Path({!r}); file.write_text(file.read_text().replace('0', '00')); ".format
    edits = rewrite("farther/leaf.py") + rewrite("far/extension.py")
    assert run(clone, tmp_path / "cache", f"{edits}top.report()") == COLD
    assert run(clone, tmp_path / "cache") == "101! 21 30 1 1 401!"


def test_a_constant_that_changes_after_its_function_was_compiled_does_not_poison_the_cache(clone, tmp_path):
    # The second kernel is linked with the `leaf` that was compiled for the first.
    second = "from farther import leaf; leaf.STEP = 5; print(top.kernel(lambda x: top.middle(x))(1))"
    assert run(clone, tmp_path / "cache", f"top.calls(1); {second}") == "11"
    assert run(clone, tmp_path / "cache", second) == "16"


def test_every_kernel_of_the_project_has_a_fingerprint_of_its_own():
    found = [pkgutil.walk_packages(top.__path__, f"{top.__name__}.") for top in (core, search)]
    modules = [importlib.import_module(each.name) for top in found for each in top if "kernels" in each.name]
    values = [value for module in modules for value in vars(module).values()]
    kernels = {value for value in values if isinstance(getattr(value, "_cache", None), CheckedCache)}
    assert len(set(map(fingerprint, kernels))) == len(kernels) > 10


def test_a_number_or_function_that_a_kernel_reads_from_a_class_is_in_its_fingerprint(tmp_path):
    (tmp_path / "near").mkdir()
    (top := tmp_path / "near/top.py").write_text("""
from typing import NamedTuple
from eaqcc.core.jit import device, kernel
from eaqcc.core.jit.references import by_reference
@device
def step(x): return x + 10
@by_reference
class Base(NamedTuple):
    a: int
class Kind(Base):
    offset = 200
    step = staticmethod(step)
@kernel
def reads(kind): return kind.step(kind.a) + kind.offset
def report(): print(reads(Kind(1)))
""")
    assert run(tmp_path, tmp_path / "cache") == "211"
    edit(top, "200", "300")
    assert run(tmp_path, tmp_path / "cache") == "311"
    edit(top, "10", "20")
    assert run(tmp_path, tmp_path / "cache") == "321"
