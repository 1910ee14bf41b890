PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXAMPLE := examples/RS200711060055A.LBL

.PHONY: all generate test conformance installs lint docs example bench browser fuzz clean
.PRECIOUS: $(VENV)/.with-%

all: generate
	$(BIN)/kaguya-rs info $(EXAMPLE)

generate: $(VENV)/.installed
	$(BIN)/pdsgen generate

test: $(VENV)/.with-dev
	$(BIN)/pytest -q -n auto

conformance: $(VENV)/.with-conformance
	$(BIN)/pytest -q -n auto tests/conformance

installs: $(VENV)/.with-dev
	$(BIN)/pytest -q -n auto tests/installs

lint: $(VENV)/.with-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/pdsgen generate --check

docs: $(VENV)/.with-docs
	$(BIN)/python docs/spec_language.py
	$(BIN)/python docs/build_site.py

example: generate $(VENV)/.with-plot
	$(BIN)/python examples/make_example.py
	$(BIN)/kaguya-rs plot $(EXAMPLE) --title "A synthetic KAGUYA RS product" -o docs/example.png --overwrite

bench: $(VENV)/.with-bench
	$(BIN)/python tests/benchmarks/bench.py

browser: docs $(VENV)/.with-dev $(VENV)/.with-browser
	$(BIN)/pytest -q tests/browser

FUZZ_SECONDS ?= 600
fuzz: $(VENV)/.with-fuzz
	for part in label catalog table binary delimited; do $(BIN)/python tests/fuzz/fuzz.py $$part $(FUZZ_SECONDS) || exit 1; done

clean:
	rm -rf build dist site

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

# Each extra is installed when a target first needs it, so that a plain `make` is quick.
$(VENV)/.with-%: $(VENV)/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
