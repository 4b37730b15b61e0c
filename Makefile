PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: demo test lint check-install docs constraints

demo: $(INSTALLED)
	if [ -f demo/tunaprep.toml ]; then $(BIN)/tunaprep refresh --project demo; else $(BIN)/tunaprep demo demo; fi

test: $(INSTALLED)
	$(BIN)/python -m pytest -n auto --dist loadfile

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 0 tunaprep/dbt_project

check-install:
	PYTHON=$(PYTHON) .ci/check-install

docs: $(INSTALLED)
	$(BIN)/python docs/generate.py

constraints:
	$(BIN)/python -m pip freeze --exclude-editable | grep -v ' @ ' > constraints.txt

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
