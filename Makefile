PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
MCWC := $(BIN)/mcwc-search
ENGINE ?= auto

.PHONY: run test all-ingredients table atlas replan-atlas models lists bench bench-search bench-bounds

run: $(VENV)/installed
	@mkdir -p out
	$(MCWC) sas 9 17
	$(MCWC) explain 167 333
	$(MCWC) certify 167 333 -o out/t-167-333.json
	$(MCWC) verify out/t-167-333.json

# The tests start hundreds of processes, which are much quicker with Python's bytecode cache.
test: export PYTHONDONTWRITEBYTECODE :=
test: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist worksteal

# FORCE=1 redoes all; ENGINE=cnf or cpsat picks the engine; LIST=FILE.toml picks one list.
all-ingredients: $(VENV)/installed
	$(MCWC) ingredients $(LIST) --engine $(ENGINE) $(if $(filter-out 0,$(FORCE)),--force)

table: $(VENV)/installed
	$(MCWC) sweep --max-n1 201 -o results/table.csv --map docs/map.svg
	@mkdir -p out
	$(MCWC) sas 5 9 -o out/square.json
	$(MCWC) show out/square.json -o docs/square.svg

atlas: $(VENV)/installed
	$(MCWC) table all --check -o docs/atlas.html

replan-atlas: $(VENV)/installed
	$(MCWC) improve all --results results --replan --time-limit 0

models: $(VENV)/installed
	$(MCWC) sas 5 5 --symmetry none --engine cnf --dump-model models/sas-5-5.cnf
	$(MCWC) sas 5 5 --symmetry none --engine cpsat --dump-model models/sas-5-5.pb.txt
	$(MCWC) export results/proofs/code-4-4.json --format cnf -o models/absence-4-4.cnf

lists: $(VENV)/installed
	$(BIN)/python instances/write_assembler_list.py

bench: $(VENV)/installed
	$(BIN)/python benchmarks/speed.py

# TABLE is a CSV of known constant-weight codes; see docs/search.md.
bench-search: $(VENV)/installed
	$(BIN)/python benchmarks/constant_weight.py $(TABLE) $(FLAGS)

bench-bounds: $(VENV)/installed
	$(BIN)/python benchmarks/lower_bounds.py $(TABLE)

.PHONY: docs
# Any warning, such as a broken link, fails the build. Open out/site/index.html to read the result.
docs: $(VENV)/installed-docs
	rm -rf out/site
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/site . out/site

$(VENV)/installed-docs: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e ".[docs]"
	@touch $@ $(VENV)/installed

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	@touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q --no-compile -e ".[dev]"
	@touch $@ $(VENV)/installed
