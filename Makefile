PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
TOOLS := .venv/.developer-tools
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup

.PHONY: setup lab test test-slow test-install lint notebooks release bench book

setup: $(READY)

$(READY): pyproject.toml
	@echo "Installing the course into .venv. This takes a few minutes the first time."
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --editable .
	touch $@

$(TOOLS): $(READY)
	@echo "Adding the tools for tests, checks and the website."
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

lab: $(READY)
	$(BIN)/npcourse lab $(ARGS)

test: $(TOOLS)
	$(PYTEST) $(ARGS)

test-slow: $(TOOLS) node_modules
	$(PYTEST) -m slow $(ARGS)

test-install: $(TOOLS)
	$(BIN)/python -m pytest -m install tests/test_install.py tests/test_colab.py $(ARGS)

node_modules: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@

lint: $(TOOLS) node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint

notebooks: $(TOOLS)
	$(BIN)/python -m tools.notebooks $(ARGS)

release: $(READY)
	$(BIN)/npcourse release

bench: $(TOOLS)
	$(BIN)/python -m benchmarks $(ARGS)

book: $(TOOLS)
	$(BIN)/python -m tools.book $(ARGS)
