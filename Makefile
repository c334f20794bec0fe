PYTHON ?= python3
BIN := .venv/bin
BIOME_VERSION := 2.6.11
BIOME := .venv/biome-$(BIOME_VERSION)/node_modules/.bin/biome
INSTALL := $(BIN)/pip install --quiet --no-compile --editable
# Now and on every core, or the first start would do it on one. Some packages ship broken samples.
BYTECODE := $(BIN)/python -m compileall -qq -j0 .venv/lib || true

.PHONY: run test quick lint

run: .venv/.run
	$(BIN)/ffp2-explorer $(ARGS)

test: .venv/.test
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder --nbmake tests notebooks $(ARGS)

quick: .venv/.test
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder tests --ignore=tests/browser \
		--ignore=tests/ffp2core/bench/running/test_processes.py $(ARGS)

lint: .venv/.test $(BIOME)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIOME) ci --error-on-warnings --no-errors-on-unmatched

$(BIOME): | $(BIN)/pip
	npm install --prefix .venv/biome-$(BIOME_VERSION) --no-save --no-audit --no-fund --loglevel error \
		@biomejs/biome@$(BIOME_VERSION)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed; try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/pip
	$(INSTALL) .
	$(BYTECODE)
	@touch $@

.venv/.test: pyproject.toml | $(BIN)/pip
	$(INSTALL) '.[test,lint]'
	$(BYTECODE)
	@touch $@ .venv/.run
