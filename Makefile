PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: types

$(VENV)/.installed: pyproject.toml setup.py
	$(PYTHON) -m venv $(VENV)

# mypy does not follow setup.py's folder mapping, so it reads a linked view of the package.
types: $(VENV)/.installed
	rm -rf build/view/fanfold && mkdir -p build/view/fanfold
	ln -s $(abspath $(filter-out %/__pycache__,$(wildcard fanfold/*)) emulation port golden legacy) build/view/fanfold/
	cd build/view && $(BIN)/mypy --config-file ../../pyproject.toml -p fanfold
