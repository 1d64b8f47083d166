# Each target creates the environment that it needs, in .venv.
VARIANT ?= variant13_3
SHARD ?= 1/1
ENGINE ?= embedded
NOTE_LANG ?= uk
VENV := .venv

ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := $(VENV)/Scripts
else
PYTHON ?= python3
BIN := $(VENV)/bin
endif

STAMP = "$(BIN)/python" -c "open('$@', 'w').close()"
# The known answers, the formulas, the templates' form and the note's ties to the engine. Nothing here is typeset.
QUICK := tests/formula tests/validation/test_cases.py tests/validation/test_docstrings.py \
	tests/mechanics/test_cycle.py tests/mechanics/test_linkage_properties.py tests/mechanics/test_flywheel.py \
	tests/mechanics/test_gear_train.py tests/mechanics/test_findings.py tests/variant/test_variant.py \
	tests/variant/test_table_inference.py tests/chapters/test_templates.py tests/chapters/test_ties.py \
	tests/drawing/test_kinematics_sheet.py
AUDIT = "$(BIN)/python" -m pytest -n auto --dist loadgroup tests/audit.py

.PHONY: note quick test lint machines catalogue benchmark oldest wine
# Or a venv that failed for want of Debian's python3-venv would pass for a whole one.
.DELETE_ON_ERROR:

note: $(VENV)/.run
	"$(BIN)/tmm-report" build $(VARIANT)

quick: $(VENV)/.dev
	"$(BIN)/ruff" check .
	"$(BIN)/python" -m pytest -n auto --dist loadfile $(QUICK)

test: $(VENV)/.dev
	"$(BIN)/python" -m pytest -n auto --dist loadfile

machines: $(VENV)/.dev
	$(AUDIT) --each-machine --build-into=build/machines

catalogue: $(VENV)/.dev
	$(AUDIT) --shard=$(SHARD) --engine=$(ENGINE) --note-lang=$(NOTE_LANG) --build-into=build/catalogue/$(ENGINE)

benchmark: $(VENV)/.run
	"$(BIN)/python" -m pip install --quiet --editable ".[benchmark]"
	"$(BIN)/python" -m benchmark

oldest:
	$(PYTHON) scripts/check_lower_bounds.py

wine:
	bash scripts/check_wine.sh

lint: $(VENV)/.dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-cache

$(VENV)/pyvenv.cfg:
	$(PYTHON) -c "import sys; sys.exit('Python 3.11 or later is needed: make PYTHON=python3.11' if sys.version_info < (3, 11) else 0)"
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(VENV)/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --editable .
	"$(BIN)/python" -m compileall -q tmmcalc
	$(STAMP)

$(VENV)/.dev: pyproject.toml | $(VENV)/pyvenv.cfg
	"$(BIN)/python" -m pip install --quiet --editable ".[dev]"
	"$(BIN)/python" -m compileall -q tmmcalc
	$(STAMP)
