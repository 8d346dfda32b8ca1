PYTHON ?= python3
VENV ?= .venv
# Test processes. Twice the cores of a small machine, since the SLURM tests mostly wait.
JOBS ?= 4
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: demo test test-slow lint bench install

demo: $(INSTALLED)
	@$(BIN)/lifesweep run break_even

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses=$(JOBS) --dist=worksteal -m 'not slow'

# Sweeps that wait out real walltimes on the private SLURM site, and the longest solves.
test-slow: $(INSTALLED)
	$(BIN)/pytest --numprocesses=$(JOBS) --dist=worksteal -m slow

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy src

# Some rows only, as in: make bench ROWS="waits driver"
bench: $(INSTALLED)
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[bench]' >&2
	@$(BIN)/python benchmarks/speed.py $(ROWS)

install: $(INSTALLED)

$(INSTALLED): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("lifesweep needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.12")'
	@echo "Installing lifesweep in $(VENV). This takes a minute or two, once." >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[test]' >&2
	@touch $@
