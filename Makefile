PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
CORPUS ?= ../shared/corpus

.PHONY: demo test lint test-editors vsix bench docs

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

test: $(READY)
	$(BIN)/pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
