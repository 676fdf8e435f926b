# Each target sets up all that it needs. The README has the same steps for Windows.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test quick coverage lint docs

demo: $(VENV)/installed
	$(BIN)/insolbench demo

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4

quick: $(VENV)/installed-dev
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 -m "not slow"

coverage: $(VENV)/installed-dev
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --cov --cov-report=term --cov-report=html

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/installed
	$(BIN)/python docs/generate.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# --no-compile: most of torch and MLflow is never imported, and compiling it all takes minutes.
$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --no-compile -c constraints.txt -e .
	touch $@

$(VENV)/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q --no-compile -c constraints.txt -e ".[dev]"
	touch $@ $(VENV)/installed
