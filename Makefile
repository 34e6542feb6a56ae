PYTHON ?= python3
VENV ?= .venv
SHARED ?= ../shared
BIN := $(abspath $(VENV))/bin
READY := $(VENV)/.installed
KERNEL := $(wildcard emulation/kernel/*.c emulation/kernel/*.h)
PEERS := build/peers

.PHONY: printouts test setup lint types outside reference sanitize installs bench clean

# Regenerate every printout into out/, and show how they compare with the reports.
printouts: $(READY)
	$(BIN)/fanfold regenerate --out out
	$(BIN)/fanfold diff --html out/diff.html

# The tests that need nothing outside the repository.
test: $(READY)
	$(BIN)/pytest -q -n auto -m "not outside"

setup: $(READY)

$(READY): pyproject.toml setup.py $(KERNEL)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/python -m compileall -q fanfold emulation port golden legacy
	$(BIN)/fanfold --version
	touch $@

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy does not follow setup.py's folder mapping, so it reads a linked view of the package.
types: $(READY)
	rm -rf build/view/fanfold && mkdir -p build/view/fanfold
	ln -s $(abspath $(filter-out %/__pycache__,$(wildcard fanfold/*)) emulation port golden legacy) build/view/fanfold/
	cd build/view && $(BIN)/mypy --config-file ../../pyproject.toml -p fanfold

# The tests that need the scans, the full vectors, gfortran or Chromium.
outside: $(READY)
	FANFOLD_SHARED=$(SHARED) FANFOLD_REPORTS=$(SHARED)/reports $(BIN)/pytest -q -n auto -m outside
