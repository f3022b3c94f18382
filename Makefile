PYTHON ?= python3
BIN := .venv/bin
SLOW_TESTS := audit certificates reporting verify catalogue/test_published.py pipeline/test_faults.py test_docs.py

.PHONY: reproduce test oldest breaks formal lint bench

reproduce: .venv/installed
	$(BIN)/artifact reproduce all

test: .venv/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal

# The quick tests, with each library at the least version that pyproject.toml allows.
oldest: .venv-oldest/installed
	OMP_NUM_THREADS=1 .venv-oldest/bin/pytest -q -n auto --dist worksteal $(addprefix --ignore=tests/,$(SLOW_TESTS))

breaks: .venv/installed-dev
	$(BIN)/python -m tests.claims.breaks

formal:
	verify/formal/check.sh

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed
	$(BIN)/pip install -q cvxpy
	$(BIN)/python -m benchmarks $(if $(AGAINST),--against $(AGAINST))

.venv/installed: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -r requirements.txt
	$(BIN)/pip install -q --no-deps -e .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/pip install -q -r requirements-dev.txt
	touch $@

.venv-oldest/installed: pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv --clear .venv-oldest
	sed -n 's/^\(    \|cluster = .\)"\([a-z0-9-]*\)>=\([0-9.]*\)".*/\2==\3/p' pyproject.toml >.venv-oldest/constraints.txt
	.venv-oldest/bin/pip install -q -c .venv-oldest/constraints.txt -e '.[cluster]' \
		$$(grep -E '^(pytest|hypothesis)' requirements-dev.txt)
	touch $@
