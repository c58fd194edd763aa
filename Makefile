# make run                       the default work: the papers' studies
# make run CONFIG=my.yaml        your own work; FLAGS=-n passes flags to Snakemake
# make test                      the tests; make quick leaves out the slow ones
# make docs                      the manual as a site, in site/
# make bench                     every speed in the docs, beside its peer or floor
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick lint docs bench pins

run: .venv/requirements.installed
	@$(BIN)/python -m crestline run $(if $(CONFIG),"$(CONFIG)") $(FLAGS)

test: .venv/requirements-dev.installed
	$(BIN)/python -m pytest -n auto --dist loadfile $(FLAGS)

quick: .venv/requirements-dev.installed
	$(BIN)/python -m pytest -n auto --dist loadfile -m "not slow" $(FLAGS)

lint: .venv/requirements-dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/snakemake --lint

docs: .venv/requirements-dev.installed
	$(BIN)/python -m sphinx --quiet --fresh-env --fail-on-warning docs site

# ONLY=records runs one of them.
ONLY := records text cumulants currents frames wind direction climate designs workflow
bench: .venv/requirements-bench.installed
	@for name in $(ONLY); do echo "== $$name"; OMP_NUM_THREADS=1 POLARS_MAX_THREADS=1 $(BIN)/python benchmarks/$$name.py || exit; done

# Needs uv. FLAGS=--upgrade moves every pin; envs/crestline.yaml must then follow.
COMPILE := uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate
pins:
	$(COMPILE) $(FLAGS) pyproject.toml -o envs/requirements.txt
	$(COMPILE) $(FLAGS) pyproject.toml --extra dev -c envs/requirements.txt -o envs/requirements-dev.txt
	$(COMPILE) $(FLAGS) pyproject.toml --extra bench -c envs/requirements-dev.txt -o envs/requirements-bench.txt
	$(COMPILE) $(FLAGS) pyproject.toml --extra cluster -c envs/requirements.txt | grep ^snakemake-executor > envs/requirements-cluster.txt

.venv/%.installed: envs/%.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("crestline needs Python 3.11 or later: make run PYTHON=python3.12")'
	$(PYTHON) envs/install.py $< $@
