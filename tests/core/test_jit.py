import os
import subprocess
import sys

PROGRAM = "from package.outer import outer; print(outer(1), sum(outer.stats.cache_hits.values()))"
OUTER = "from eaqcc.core.jit import kernel\nfrom .inner import inner\n@kernel\ndef outer(x): return inner(x)"
INNER = "from eaqcc.core.jit import device\n@device\ndef inner(x): return x + {}"


def test_kernels_are_cached_outside_the_install_and_never_stale(tmp_path):
    package = tmp_path / "package"
    package.mkdir()
    (package / "outer.py").write_text(OUTER)
    (package / "inner.py").write_text(INNER.format(1))

    def value_and_hits(cache):
        environment = os.environ | {"EAQCC_CACHE": str(cache)}
        command = [sys.executable, "-B", "-c", PROGRAM]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert value_and_hits(tmp_path / "cache") == ["2", "0"]
    assert value_and_hits(tmp_path / "cache") == ["2", "1"]
    (package / "inner.py").write_text(INNER.format(2))
    assert value_and_hits(tmp_path / "cache") == ["3", "0"]
    assert value_and_hits(package / "outer.py" / "not-a-folder") == ["3", "0"]
    assert sorted(path.name for path in package.iterdir()) == ["inner.py", "outer.py"]
