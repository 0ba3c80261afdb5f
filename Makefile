# Each target does its own set-up. It needs only make and Python 3.11 or later.

PORT ?= 8000
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
INSTALL := $(PIP) install --quiet --constraint requirements.txt
PARALLEL := --numprocesses auto --maxprocesses 8 --dist worksteal

# The first that really runs and is new enough: a pyenv shim exists even for a version that is not selected.
PYTHON ?= $(shell for python in python3 python3.14 python3.13 python3.12 python3.11 \
	"$${PYENV_ROOT:-$$HOME/.pyenv}"/versions/3.*/bin/python; do \
	"$$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo "$$python" && break; done)

.PHONY: run test check lint bench messages lock release-backup

run: .venv/installed
	@exec $(BIN)/denki-compare serve --port $(PORT)

# The processes must collect the same tests in the same order, even from a set.
test: lint
	PYTHONHASHSEED=0 $(BIN)/pytest $(PARALLEL)

check: lint
	$(BIN)/pytest tests/engine

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/djlint --check --quiet templates
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/denki-compare makemigrations --check --dry-run

bench: .venv/installed-dev
	$(INSTALL) nrel-pysam==7.1.1.post1
	$(BIN)/python -m tests.bench

# Lists new messages in the Japanese file. This target alone needs GNU gettext.
messages: .venv/installed
	$(BIN)/denki-compare makemessages --locale ja --no-location --no-obsolete --no-wrap \
		--ignore tests --ignore var --ignore build --ignore docs --ignore requirements.txt

release-backup: .venv/installed-dev
	$(BIN)/pytest tests/config/releases/write.py

lock:
	"$(PYTHON)" -m venv --clear build/lock
	build/lock/bin/pip install --quiet '.[dev]'
	{ head -n 1 requirements.txt; build/lock/bin/pip freeze --exclude denki-compare; } > build/requirements.txt
	mv build/requirements.txt requirements.txt

.venv/created:
	@test -n "$(PYTHON)" || { echo "Python 3.11 or later is needed. Name one with: make PYTHON=/path/to/python"; exit 1; }
	"$(PYTHON)" -m venv .venv
	@touch $@

.venv/installed: .venv/created pyproject.toml requirements.txt
	$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: .venv/created pyproject.toml requirements.txt
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/installed
