PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXAMPLE := examples/RS200711060055A.LBL
BULK := generator/pdsgen/runtime/rows/bulk
KERNEL := $(BULK)/_kernel.abi3.so
KERNEL_SOURCES := $(wildcard $(BULK)/*.c)
KERNEL_HEADERS := $(wildcard $(BULK)/*.h)
PYTHON_HEADERS = $(shell $(BIN)/python -c "import sysconfig; print(sysconfig.get_path('include'))")
SP_RULE_TESTS := generated/tests/kaguya_sp/test_kaguya_sp_rules.py
C_WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror

.PHONY: all generate test test-slow test-plain conformance installs lint docs example bench browser fuzz clean
.PRECIOUS: $(VENV)/.with-%

all: generate
	$(BIN)/kaguya-rs info $(EXAMPLE)
	$(BIN)/pdsgen --version

# pip compiles what it installs, but not an editable install, which would then start slowly
# wherever Python may not write its caches.
generate: $(KERNEL)
	$(BIN)/pdsgen generate
	$(BIN)/python -m compileall -q generator generated/python

# A label of a hundred keywords has many rules, so their generated tests count as slow.
test: $(VENV)/.with-dev $(KERNEL)
	$(BIN)/pytest -q -n auto --dist worksteal -m "not slow" --ignore $(SP_RULE_TESTS)

test-slow: $(VENV)/.with-dev $(KERNEL)
	$(BIN)/pytest -q -n auto --dist worksteal -m slow
	$(BIN)/pytest -q -n auto --dist worksteal $(SP_RULE_TESTS)

test-plain: $(VENV)/.with-dev
	PDSGEN_NO_KERNEL=1 $(BIN)/pytest -q -n auto tests/runtime/rows tests/runtime/layout generated/tests \
		tests/runtime/writer/test_row_identity.py tests/runtime/reader/test_faults.py \
		tests/conformance/test_corpus.py --ignore $(SP_RULE_TESTS)

conformance: $(VENV)/.with-conformance $(KERNEL)
	$(BIN)/pytest -q -n auto tests/conformance

installs: $(VENV)/.with-dev $(KERNEL)
	$(BIN)/pytest -q -n auto tests/installs

lint: $(VENV)/.with-dev $(KERNEL)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	for source in $(KERNEL_SOURCES); do \
		$(CC) -std=c11 -O2 $(C_WARNINGS) -isystem "$(PYTHON_HEADERS)" -c $$source -o /dev/null || exit 1; \
	done
	$(BIN)/pdsgen generate --check

docs: $(VENV)/.with-docs $(VENV)/.with-pdf $(KERNEL)
	$(BIN)/python docs/spec_language.py
	$(BIN)/python docs/build_site.py

example: generate $(VENV)/.with-plot
	$(BIN)/python examples/make_example.py
	$(BIN)/kaguya-rs plot $(EXAMPLE) --title "A synthetic KAGUYA RS product" -o docs/example.png --overwrite

bench: $(VENV)/.with-bench $(KERNEL)
	$(BIN)/python tests/benchmarks/bench.py $(BENCH_SECTIONS)

browser: docs $(VENV)/.with-dev $(VENV)/.with-browser
	$(BIN)/pytest -q tests/browser

FUZZ_PARTS ?= label catalog table fixed-width binary delimited
FUZZ_SECONDS ?= 600
fuzz: $(VENV)/.with-fuzz
	$(BIN)/python tests/fuzz/run.py --seconds $(FUZZ_SECONDS) $(FUZZ_PARTS)

clean:
	rm -rf build dist site $(KERNEL)

# A failed compile is not an error: it leaves no kernel, and the next `make` tries again.
$(KERNEL): $(KERNEL_SOURCES) $(KERNEL_HEADERS) setup.py $(VENV)/.installed
	$(BIN)/python setup.py --quiet build_ext --inplace

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable . "setuptools>=70.1"
	touch $@

# Each extra is installed when a target first needs it, so that a plain `make` is quick.
$(VENV)/.with-%: $(VENV)/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
