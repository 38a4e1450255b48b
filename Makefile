# Each target sets up .venv if it has to. PYTHON must be 3.11 or later.
PYTHON ?= python3
WORKERS ?= 2
BIN := $(CURDIR)/.venv/bin
READY := .venv/.ready
export PATH := $(BIN):$(PATH)
# The arrays are small: threads inside BLAS would only fight the test workers for cores.
export OMP_NUM_THREADS := 1

.PHONY: book test test-old simulators nbgrader lint notebooks bench stations error-rates clean

book: $(READY)
	$(BIN)/jupyter-book build . --all -W --keep-going

# A virtual machine is slow to supply fresh memory, so the tests reuse what they have freed.
test: export NUMPY_MADVISE_HUGEPAGE := 0
test: export MALLOC_MMAP_THRESHOLD_ := 33554432
test: export MALLOC_TRIM_THRESHOLD_ := 268435456
# In the order given, the slow notebooks start first and the quick examples fill the end.
test: lint
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadscope --no-loadscope-reorder \
		-m "not simulators and not nbgrader" --nbval --nbval-current-env notebooks tests solarlib

# Runs our weather files in SAM and EnergyPlus, which are too large for `make test` to install.
simulators: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[simulators]"
	$(BIN)/pytest -n auto --maxprocesses 4 -m simulators tests

# Marks the handouts in nbgrader.
nbgrader: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[nbgrader]"
	$(BIN)/pytest -m nbgrader tests/book

# Installs the wheel beside the versions in constraints-old.txt, and runs the library's tests there.
test-old:
	PYTHON=$(PYTHON) tools/check_old_versions.sh .venv-old

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Store the notebooks again after changing a chapter or a result: make notebooks [ONLY=beta]
notebooks: $(READY)
	$(BIN)/python tools/store_notebooks.py $(ONLY)

# Rewrites book/results/benchmarks.md. Run it on an idle machine: make bench [ONLY=downscaler]
bench: $(READY)
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[bench]"
	$(BIN)/python -m benchmarks $(ONLY)

# Rewrites the stored results from other stations: make stations LIST=stations.csv NETWORK=network.csv
stations: $(READY)
	$(BIN)/python tools/store_survey.py --workers $(WORKERS) $(NETWORK) $(LIST)
	$(BIN)/python tools/fit_days.py $(NETWORK) $(LIST)
	$(BIN)/python tools/gather_stations.py $(LIST) _build/stations

# Simulates how often each rule gives the wrong verdict: make error-rates [ONLY=dakar]
error-rates: $(READY)
	$(BIN)/python -m tools.error_rates --workers $(WORKERS) $(ONLY)
	$(if $(filter-out dakar,$(ONLY)),,$(BIN)/python tools/store_beta_test_power.py)

clean:
	rm -rf _build .venv .venv-old

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -c "import sys; sys.exit('solarlib needs Python 3.11 or later' if sys.version_info < (3, 11) else 0)"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[book,test,cluster]"
	touch $@
