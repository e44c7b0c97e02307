PYTHON ?= python3
BIN := .venv/bin
KERNEL_TESTS := tests/search/spaces tests/search/run/test_counting.py tests/core/kernels tests/search/exploration tests/search/blocks tests/core/distance tests/core/reduction/kernels tests/core/turbo tests/search/tailoring/test_scoring.py
FOLDERS := core search storage cli

.PHONY: install demo test bounds check bench

install: .venv/installed

.venv/installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@

demo: install
	$(BIN)/eaqcc search configs/demo.toml --engine ray --db demo.db
	$(BIN)/eaqcc best --db demo.db

# The tests start hundreds of processes, which must not each compile the sources where bytecode is not written.
# They often wait, for Ray or for a kernel, so three workers keep two cores busy.
test: install
	$(BIN)/python -m compileall -q $(FOLDERS)
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder

# The kernels' tests again, with every array index checked. That machine code gets a cache of its own.
bounds: install
	NUMBA_BOUNDSCHECK=1 EAQCC_CACHE=$(CURDIR)/build/bounds $(BIN)/pytest $(KERNEL_TESTS)

# mypy wants the four folders inside one named after the package.
check: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p build/typing/eaqcc
	for folder in $(FOLDERS); do ln -sfn ../../../$$folder build/typing/eaqcc/$$folder; done
	$(BIN)/mypy
	PYTHONPATH=build/typing $(BIN)/lint-imports

bench: install
	$(BIN)/pip install --quiet --editable ".[dev,bench]"
	for script in benchmarks/bench_*.py; do $(BIN)/python $$script || exit 1; done
