PYTHON ?= python3
BIN := .venv/bin
AGAINST ?= d26ac8d

.PHONY: reproduce test breaks formal lint bench

reproduce: .venv/installed
	$(BIN)/artifact reproduce all

test: .venv/installed-dev
	OMP_NUM_THREADS=1 $(BIN)/pytest -q -n auto --dist worksteal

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
	$(BIN)/python -m benchmarks --against $(AGAINST)

.venv/installed: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -r requirements.txt
	$(BIN)/pip install -q --no-deps -e .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/pip install -q -r requirements-dev.txt
	touch $@
