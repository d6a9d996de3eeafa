# The pinned NumPy, SciPy, cvxpy and Numba have wheels for these. Name another with PYTHON=.
PYTHONS := $(or $(PYTHON),python3 python3.14 python3.13 python3.12 python3.11)
FITS := import platform, sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14) \
	or (sys.platform, platform.machine()) == ("darwin", "x86_64"))
NEEDED := Restday needs Python 3.11 to 3.14, on anything but an Intel Mac (use Docker there). \
	Install one, or name it: make PYTHON=/path/to/python3.13
BIN := .venv/bin
PORT ?= 8000
# Python compiles the modules that are used, which are few of those installed, and keeps them.
QUICKLY := --quiet --no-compile --constraint constraints.txt
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-postgres test-installation lint bench screenshots translations

run: .venv/product
	$(BIN)/restday demo --port $(PORT)

test: .venv/dev
	$(BIN)/pytest -n 4 --dist loadgroup -m "not services and not installation"

test-postgres: .venv/dev
	RESTDAY_TEST_DATABASE=postgres $(BIN)/pytest -n 2 tests/api tests/domain tests/models tests/pages -m "not slow"
	$(BIN)/pytest -n 3 -m services tests/production

# Installs what is committed, as a wheel and from a git address.
test-installation: .venv/dev
	$(BIN)/pytest -m installation tests/production

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@for python in $(PYTHONS); do \
		if $$python -c '$(FITS)' 2>/dev/null; then \
			echo "$$python -m venv .venv"; exec $$python -m venv .venv; \
		fi; \
	done; \
	echo '$(NEEDED)' >&2; exit 1

.venv/product: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install $(QUICKLY) --editable .
	@echo "Compiling the solver, once."
	$(BIN)/python -c 'import solver; solver.prepare()'
	touch $@

.venv/dev: .venv/product
	$(BIN)/pip install $(QUICKLY) --editable '.[dev]'
	touch $@

.venv/bench: .venv/dev
	$(BIN)/pip install $(QUICKLY) --editable '.[bench]'
	touch $@

# Over an hour. Further problems, b with a limit of 60 s: make bench FILES='a.json b.json:60'
# Rotations to solve beside CP-SAT: make bench ROTATIONS='folder/*.json'
bench: .venv/bench
	$(BIN)/python -m benchmarks.solver_speed --plot docs/images/benchmark.png $(FILES)
	$(BIN)/python -m benchmarks.scaling
	$(BIN)/python -m benchmarks.strain
	$(BIN)/python -m benchmarks.shifts
	$(BIN)/python -m benchmarks.rotations $(ROTATIONS)
	$(BIN)/python -m benchmarks.methods
	$(BIN)/python -m benchmarks.grid
	$(BIN)/python -m benchmarks.sheets
	$(BIN)/python -m benchmarks.load
	$(BIN)/python -m benchmarks.releases

screenshots: .venv/dev
	$(BIN)/python -m tests.screenshots docs/images

# Needs GNU gettext. Run it again once the new strings in the .po file are translated.
translations: .venv/dev
	$(BIN)/django-admin makemessages --settings tests.settings --all --no-location --no-obsolete --no-wrap
	cd rosters && ../$(BIN)/django-admin compilemessages
