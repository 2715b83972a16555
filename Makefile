# Start with `make run`. Each target first installs what it needs into the virtual environment.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
MCWC := $(BIN)/mcwc-search

# ---- The main job ----

.PHONY: run all-ingredients

# Find one square by tabu search and one by CP-SAT. Then assemble and verify a code that was open.
run: $(VENV)/installed
	@mkdir -p out
	$(MCWC) sas 9 17
	$(MCWC) sas 9 13 --engine cpsat
	$(MCWC) explain 167 333
	$(MCWC) certify 167 333 -o out/t-167-333.json
	$(MCWC) verify out/t-167-333.json

# Solve every ingredient into out/, and check both theorems on what was found. The squares are solved
# by SAT, and the small codes of weights 5 and 6 by tabu search. A second run keeps what is there.
#   FORCE=1         solve that again too
#   ENGINE=cpsat    use another engine for the squares: cpsat, tabu or auto
#   LIST=FILE.toml  solve only this list; the theorem needs all squares, so it is not checked
#   REFRESH=1       replace the shipped ingredients in results/ instead of writing to out/
ENGINE ?= cnf
is_on = $(filter-out 0,$(1))
INGREDIENTS := $(if $(call is_on,$(REFRESH)),results,out)
FORCE_FLAG := $(if $(call is_on,$(FORCE) $(REFRESH)),--force)

all-ingredients: $(VENV)/installed
	$(MCWC) ingredients $(LIST) --results $(INGREDIENTS) --engine $(ENGINE) $(FORCE_FLAG)
	$(if $(LIST),,$(MCWC) theorem --results $(INGREDIENTS))
	$(if $(LIST),,$(MCWC) ingredients --weight 5 --results $(INGREDIENTS) $(FORCE_FLAG))
	$(if $(LIST),,$(MCWC) theorem --weight 5 --results $(INGREDIENTS))
	$(if $(LIST),,$(MCWC) ingredients --weight 6 --results $(INGREDIENTS) $(FORCE_FLAG))

# ---- Tests ----

.PHONY: test test-all lint kernels quick-tests slow-tests check-atlas check-generated

# The tests start hundreds of processes, which are much quicker with Python's bytecode cache.
PYTEST := PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist worksteal

# mypy uses only one core, so the kernels that the tests need are compiled beside it.
test: $(VENV)/installed-dev
	@$(MAKE) --no-print-directory -j 2 lint kernels
	@$(MAKE) --no-print-directory quick-tests

test-all: test slow-tests check-atlas docs check-generated

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

kernels: $(VENV)/installed
	$(MCWC) prepare

quick-tests: $(VENV)/installed-dev
	$(PYTEST) -m "not slow"

slow-tests: $(VENV)/installed-dev
	$(PYTEST) -m slow

# Rebuild and check every code of the atlas, and recompute every bound.
check-atlas: $(VENV)/installed
	$(MCWC) table all --check > /dev/null

# Write the generated files afresh into a temporary folder, and compare them with the checkout.
check-generated: $(VENV)/installed
	@fresh=$$(mktemp -d) && trap 'rm -rf "$$fresh"' EXIT && \
	(cd "$$fresh" && mkdir docs instances models results) && \
	$(MAKE) --no-print-directory generated INTO="$$fresh" && \
	stale=0 && \
	for file in $$(cd "$$fresh" && find * -type f); do \
	    cmp -s "$$fresh/$$file" "$$file" || { echo "$$file is out of date" >&2; stale=1; }; \
	done && \
	if [ $$stale = 1 ]; then echo "run \`make generated\` and commit the changes" >&2; exit 1; fi
	@echo "all generated files are current"

# ---- Generated files ----

.PHONY: generated lists table models atlas-page atlas replan-atlas docs

# The folder that stands for the top of the checkout. A model file quotes the command that wrote
# it, so the commands run in that folder, with the same arguments wherever it is.
INTO ?= .
MCWC_INTO = cd "$(INTO)" && "$(abspath $(MCWC))"

generated: lists table models atlas-page

lists: $(VENV)/installed
	$(BIN)/python instances/write_assembler_list.py "$(INTO)/instances/assembler.toml"

table: $(VENV)/installed
	$(MCWC_INTO) sweep --max-n1 201 -o results/table.csv --map docs/map.svg
	$(MCWC_INTO) show "$(CURDIR)/results/ingredients/sas-5-9.json" -o docs/square.svg

models: $(VENV)/installed
	$(MCWC_INTO) sas 5 5 --symmetry none --engine cnf --dump-model models/sas-5-5.cnf
	$(MCWC_INTO) sas 5 5 --symmetry none --engine cpsat --dump-model models/sas-5-5.pb.txt
	$(MCWC_INTO) export "$(CURDIR)/results/proofs/code-4-4.json" --format cnf -o models/absence-4-4.cnf

atlas-page: $(VENV)/installed
	$(MCWC_INTO) table all -o docs/atlas.html

atlas: check-atlas atlas-page

# Bring the atlas up to date after a change to the constructions or the bounds.
replan-atlas: $(VENV)/installed
	$(MCWC) improve all --results results --replan --time-limit 0

# Any warning, such as a broken link, fails the build. Open out/site/index.html to read the result.
docs: $(VENV)/installed-docs
	rm -rf out/site
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/site . out/site

# The README's picture comes from a live run, so it differs each time and is not in `generated`.
.PHONY: dashboard
dashboard: $(VENV)/installed
	$(BIN)/python docs/site/draw_dashboard.py docs/dashboard.svg

# ---- Benchmarks ----

.PHONY: bench bench-search bench-bounds

bench: $(VENV)/installed
	$(BIN)/python benchmarks/speed.py

# TABLE is a CSV of known constant-weight codes; see docs/strategies.md.
bench-search: $(VENV)/installed
	$(BIN)/python benchmarks/constant_weight.py $(TABLE) $(FLAGS)

bench-bounds: $(VENV)/installed
	$(BIN)/python benchmarks/lower_bounds.py $(TABLE)

# ---- Installing ----

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	@touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e ".[dev]"
	@touch $@ $(VENV)/installed

$(VENV)/installed-docs: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e ".[docs]"
	@touch $@ $(VENV)/installed
