PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: report test lint freeze-check bench docs lock

# The book, as HTML and PDF, in _book/. Pass options as ARGS="--to docx".
report: $(INSTALLED)
	$(BIN)/shark-calc render $(ARGS)

# The drift check comes first, because the tests read the analyses that it caches.
test: $(INSTALLED)
	$(BIN)/shark-calc check
	$(BIN)/pytest -n 2 --dist loadfile

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m shark_calc.render.lint_prose

freeze-check: $(INSTALLED)
	$(BIN)/python -m shark_calc.render.check_freeze

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks

# The reference pages, from the settings' and the schemas' own descriptions.
docs: $(INSTALLED)
	$(BIN)/python docs/generate.py

# Pins every version for all platforms, with no download addresses. Needs uv.
lock:
	uv pip compile pyproject.toml --extra dev --extra dask --extra maps --universal \
		--python-version 3.11 --no-header --no-annotate --quiet -o requirements.txt

$(INSTALLED): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name it, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation -e .
	$(BIN)/python -m compileall -q shark_calc
	touch $@
