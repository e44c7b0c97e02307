import cProfile
import os
import subprocess
import sys

import numba
import pytest
from forked import output_of

from eaqcc.core.jit import kernel

PROGRAM = "from package.outer import outer; print(outer(1), sum(outer.stats.cache_hits.values()))"
OUTER = "from eaqcc.core.jit import kernel\nfrom .inner import inner\n@kernel\ndef outer(x): return inner(x)"
INNER = "from eaqcc.core.jit import device\n@device\ndef inner(x): return x + {}"


def test_kernels_are_cached_outside_the_install_and_never_stale(tmp_path):
    package = tmp_path / "package"
    package.mkdir()
    (package / "outer.py").write_text(OUTER)
    (package / "inner.py").write_text(INNER.format(1))

    def value_and_hits(cache):
        return output_of(PROGRAM, tmp_path, cache).split()

    assert value_and_hits(tmp_path / "cache") == ["2", "0"]
    assert value_and_hits(tmp_path / "cache") == ["2", "1"]
    (package / "inner.py").write_text(INNER.format(2))
    assert value_and_hits(tmp_path / "cache") == ["3", "0"]
    assert value_and_hits(package / "outer.py" / "not-a-folder") == ["3", "0"]
    assert sorted(path.name for path in package.iterdir()) == ["inner.py", "outer.py"]


def test_a_source_that_changes_under_a_running_process_does_not_poison_the_cache(tmp_path):
    package = tmp_path / "package"
    package.mkdir()
    (package / "early.py").write_text("from eaqcc.core.jit import kernel\n@kernel\ndef one(): return 1")
    (package / "outer.py").write_text(OUTER)
    (package / "inner.py").write_text(INNER.format(1))
    edit = "pathlib.Path('package/inner.py').write_text({!r})".format
    changed = f"import pathlib, package.early; {edit(INNER.format(2))}; import package.outer"

    def value(program):
        return int(output_of(program, tmp_path, tmp_path / "cache").split()[0])

    assert value(f"{changed}; {edit(INNER.format(1))}; {PROGRAM}") == 3
    assert value(PROGRAM) == 2


def triple(x):
    return 3 * x


def hits_of_a_new_kernel(argument=2):
    compiled = kernel(triple)
    assert compiled(argument) == 3 * argument
    return sum(compiled.stats.cache_hits.values())


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("EAQCC_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def flip_a_bit_of_the_machine_code(content):
    place = content.index(b"\x7fELF" if sys.platform == "linux" else b"triple") + 100
    return content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda content: content[:-100], flip_a_bit_of_the_machine_code]
)
def test_a_damaged_file_is_compiled_again_and_replaced(cache, damage):
    assert hits_of_a_new_kernel() == 0
    (file,) = cache.rglob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    assert [hits_of_a_new_kernel(), hits_of_a_new_kernel()] == [0, 1]


def test_signatures_are_kept_apart_even_if_their_files_are_swapped(cache):
    assert [hits_of_a_new_kernel(x) for x in (2, 0.5, 2, 0.5)] == [0, 0, 1, 1]
    files = list(cache.rglob("*.kernel"))
    assert len(files) == 2
    for file, content in zip(files, [file.read_bytes() for file in reversed(files)], strict=True):
        file.write_bytes(content)
    assert [hits_of_a_new_kernel(x) for x in (2, 0.5)] == [0, 0]


def test_a_kernel_that_ran_under_a_profiler_is_still_cached(cache):
    compiled = kernel(lambda x: x + 1)
    with cProfile.Profile():
        assert (compiled(1), compiled(0.5)) == (2, 1.5)
    assert len(list(cache.rglob("*.kernel"))) == 2


def test_closures_are_kept_apart(cache):
    def times(factor):
        return kernel(lambda x: factor * x)

    assert [times(factor)(1) for factor in (2, 3, 2)] == [2, 3, 2]


def test_each_processor_and_numba_has_a_folder_of_its_own(cache, tmp_path):
    (tmp_path / "toy.py").write_text("from eaqcc.core.jit import kernel\n@kernel\ndef one(): return 1")

    def hits(prelude="", **settings):
        program = f"{prelude}from toy import one; assert one() == 1; print(len(one.stats.cache_hits))"
        command = [sys.executable, "-c", program]
        return int(subprocess.check_output(command, cwd=tmp_path, env=os.environ | settings))

    assert [hits(), hits(NUMBA_CPU_NAME="generic"), hits("import numba; numba.__version__ = '9'; ")] == [
        0
    ] * 3
    assert len(list(cache.glob(f"numba-{numba.__version__}-*"))) == 2
    assert len(list(cache.glob("numba-*-generic-*/*/*"))) == len(list(cache.glob("numba-9-*/*/*"))) == 1


def test_a_process_says_once_that_it_compiles_and_loads_without_the_compilers_imports(cache, tmp_path):
    (tmp_path / "toy.py").write_text(
        "import numpy\nfrom eaqcc.core.jit import kernel\n@kernel\ndef zeros(n): return numpy.zeros(int(n))"
    )
    program = "import sys, toy; print(len(toy.zeros(3)), len(toy.zeros(2.0)), 'scipy.linalg' in sys.modules)"

    def run(**settings):
        command = [sys.executable, "-c", program]
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | settings, capture_output=True, text=True
        )
        return done.stdout.split(), done.stderr.splitlines()

    assert run() == (
        ["3", "2", "True"],
        ["note: compiling the kernels that this job needs; they are kept for later runs"],
    )
    assert run() == (["3", "2", "False"], [])
    [note] = run(EAQCC_CACHE=str(tmp_path / "toy.py" / "cache"))[1]
    assert "every run compiles" in note and "EAQCC_CACHE" in note
