PYTHON ?= python3
BIN := .venv/bin
PORT ?= 8000

.PHONY: run test lint bench screenshots

run: .venv/product
	$(BIN)/restday demo --port $(PORT)

test: .venv/dev
	$(BIN)/pytest -n 2

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Restday needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	@echo "Compiling the solver, once."
	$(BIN)/python -c 'import solver; solver.prepare()'
	touch $@

.venv/dev: .venv/product
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

.venv/bench: .venv/dev
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[bench]'
	touch $@

# Some 20 minutes. Further problems: make bench FILES='a.json b.json'
bench: .venv/bench
	$(BIN)/python -m benchmarks.solver_speed --plot docs/images/benchmark.png $(FILES)
	$(BIN)/python -m benchmarks.methods
	$(BIN)/python -m benchmarks.grid

screenshots: .venv/dev
	$(BIN)/python -m tests.screenshots docs/images
