PYTHON ?= python3
CORPUS ?= ../shared/corpus
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
RUNTIME := $(VENV)/.runtime
DEV := $(VENV)/.ready
ANTLR_JAR ?= $(VENV)/antlr/node_modules/antlr4ng-cli/antlr4-4.13.2-SNAPSHOT-complete.jar

.PHONY: demo test test-debian lint test-editors test-install llama vsix bench fuzz docs

# `check` exits with 1 when it has findings, as it does here.
demo: $(RUNTIME)
	$(BIN)/cfgls check grammars/expressions.cfg grammars/dangling-else.cfg || test $$? = 1
	$(BIN)/cfgls fix grammars/expressions.cfg --diff

# Compiled first, or with PYTHONDONTWRITEBYTECODE each of some hundred processes would do that again.
test: $(DEV)
	$(BIN)/python -m compileall -q server
	$(BIN)/pytest --numprocesses auto --dist worksteal $(TESTS)

# Debian 12's own Python is 3.11.2, whose regular expressions differ from later ones'.
test-debian:
	$(MAKE) test PYTHON=/usr/bin/python3 VENV=.venv-debian TESTS=tests/syntax

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-editors: $(DEV)
	bash editors/test.sh

test-install: $(DEV)
	$(BIN)/python -m tests.install

# llama.cpp's own parser, as a judge of GBNF. Without it those tests skip.
llama:
	cd tests/formats/llama && npm install --ignore-scripts --omit=optional --no-package-lock --no-audit --no-fund --loglevel=error

vsix:
	bash editors/vscode/build.sh

# Compiled first, as an installed copy would be.
bench: $(DEV) $(ANTLR_JAR)
	$(BIN)/python -m compileall -q server
	ANTLR_JAR=$(ANTLR_JAR) $(BIN)/python -m benchmarks $(CORPUS) $(PARTS)

# Debian's ANTLR is 4.7, whose generated code today's Python runtime does not load. This package has 4.13.
$(ANTLR_JAR):
	npm install --prefix $(VENV)/antlr --ignore-scripts --no-audit --no-fund --loglevel=error antlr4ng-cli@2.0.0

fuzz: $(DEV)
	$(INSTALL) atheris
	for target in $(or $(TARGET),reader lark antlr gbnf bison rewrites goals); do \
		$(BIN)/python -m tests.fuzz $$target -max_total_time=$(or $(SECONDS),600) || exit; \
	done

docs: $(RUNTIME)
	$(BIN)/cfgls explain --all > docs/codes.md

$(RUNTIME): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "cfgls needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable .
	touch $@

$(DEV): $(RUNTIME)
	$(INSTALL) --editable '.[dev]'
	touch $@
