PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
CIRCUIT = hypercert/example-files/circuit.hgr --pair 1 400
FUZZ_SECONDS ?= 120

.PHONY: demo test test-pandas-3 test-minimal lint docs test-large round-trips fuzz-long mutate fuzz-parsers stress benchmark benchmark-quick benchmark-cuts

demo: $(VENV)/.run
	$(BIN)/hypercert solve $(CIRCUIT) -o $(VENV)/demo-certificate.json
	$(BIN)/hypercert check $(CIRCUIT) $(VENV)/demo-certificate.json

test: $(VENV)/.test
	$(BIN)/python -m pytest -n 2 -q

# HyperNetX holds the environment's own pandas below 3, so the newest goes in a folder by itself.
test-pandas-3: $(VENV)/.test
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --upgrade --no-deps --target $(VENV)/pandas-3 'pandas>=3'
	PYTHONPATH=$(abspath $(VENV))/pandas-3 $(BIN)/python -m pytest -n 2 -q -k 'not hypernetx' $$(grep -rlE 'pandas|library_writers' tests --include='test_*.py')

# What a reviewer installs: the package with NumPy and gmpy2, and no solver.
MINIMAL = $(VENV)/minimal/bin
test-minimal:
	$(PYTHON) -m venv --clear $(VENV)/minimal
	$(MINIMAL)/python -m pip install --quiet --disable-pip-version-check numpy gmpy2
	$(MINIMAL)/python -m pip install --quiet --disable-pip-version-check --no-deps .
	$(MINIMAL)/hypercert check fixtures/valid/path.problem.json fixtures/valid/path.certificate.json
	for proof in fixtures/proofs/*/*.zip; do $(MINIMAL)/hypercert verify $$proof >/dev/null || exit 1; done
	$(MINIMAL)/hypercert solve fixtures/valid/path.problem.json 2>&1 | grep 'pip install'

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.test
	$(BIN)/mkdocs build --strict

# Longer runs

test-large: $(VENV)/.test
	HYPERCERT_LARGE=1 $(BIN)/python -m pytest -n 2 -q tests/solver/test_reference.py

round-trips: $(VENV)/.test
	HYPERCERT_ROUND_TRIPS=300 $(BIN)/python -m pytest -n 2 -q tests/io/test_round_trips.py

fuzz-long: $(VENV)/.test
	$(BIN)/python -m tests.solver.linear.fuzzing
	$(BIN)/python -m tests.solver.fuzzing
	$(BIN)/python -m tests.solver.counted.fuzzing

mutate: $(VENV)/.test
	nice $(BIN)/python -m soundness.mutate --all
	nice $(BIN)/python -m soundness.mutate --all --proofs

fuzz-parsers: $(VENV)/.soundness
	$(BIN)/python -m soundness.fuzz numbers -max_total_time=$(FUZZ_SECONDS)
	$(BIN)/python -m soundness.fuzz files -max_total_time=$(FUZZ_SECONDS)
	$(BIN)/python -m soundness.fuzz proofs -max_total_time=$(FUZZ_SECONDS)

stress: $(VENV)/.run
	$(BIN)/python -m soundness.stress

benchmark: $(VENV)/.test
	$(BIN)/python -m benchmarks.race

benchmark-quick: $(VENV)/.test
	$(BIN)/python -m benchmarks.race --quick

benchmark-cuts: $(VENV)/.bench
	$(BIN)/python -m benchmarks.cuts

# The checker that is proved in Coq. Only these targets need Coq, and they say how to get it.

.PHONY: formal formal-planted formal-tools

formal: formal-tools $(VENV)/.run
	$(MAKE) -C formal PYTHON=$(abspath $(BIN)/python)

formal-planted: formal-tools $(VENV)/.run
	$(MAKE) -C formal planted PYTHON=$(abspath $(BIN)/python)

formal-tools:
	@$(MAKE) -s -C formal tools

# The environment, with the extras that a target needs

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(INSTALL) .
	touch $@

$(VENV)/.test $(VENV)/.soundness $(VENV)/.bench: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(INSTALL) ".[$*]"
	touch $@ $(VENV)/.run
