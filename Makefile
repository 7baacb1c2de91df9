PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -q -n 2 --dist worksteal
# These import large libraries, which would slow every fork in the other tests.
APART := tests/formats tests/lab tests/test_docs.py

.PHONY: demo test lint docs clean

demo: $(VENV)/.base
	$(BIN)/mmsasp solve examples/offices.json --oracle asp --strategy paper --show-calls

test: $(VENV)/.test
	$(BIN)/python -m compileall -q mmsasp
	$(PYTEST) $(addprefix --ignore=,$(APART))
	$(PYTEST) $(APART)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(VENV)/.docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/python -m mkdocs build
	@echo "To read and search it at http://127.0.0.1:8000, run: $(PYTHON) -m http.server -b 127.0.0.1 -d build/site"

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache

$(VENV)/.base: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.docs: $(VENV)/.%: $(VENV)/.base
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@

$(VENV)/.lint: $(VENV)/.test
