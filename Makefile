PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint chromium

# Options for the app go in ARGS: make run ARGS="my.edges --port 8600"
run: .venv/installed
	$(BIN)/lcd app $(ARGS)

test: .venv/installed-dev chromium
	$(BIN)/pytest --numprocesses=auto --maxprocesses=2 --dist=loadfile $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

chromium: .venv/installed-dev
	@sh .ci/install-chromium $(BIN)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@touch $@ .venv/installed
