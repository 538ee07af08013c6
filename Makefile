PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
BIOME = npx --yes @biomejs/biome@2.6.11

.PHONY: model app test quick lint lint-scripts samples bench windows

model: $(VENV)/.run
	$(BIN)/fabricate build -o output/paper-model

app: $(VENV)/.run
	$(BIN)/fabricate serve

test: $(VENV)/.test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto

quick: $(VENV)/.test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto -m "not slow" --durations 5

lint: $(VENV)/.lint lint-scripts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The viewer's files share one scope, so they are checked as the one script that they make. Only this needs Node.js.
lint-scripts: $(VENV)/.run
	mkdir -p build
	$(BIN)/python -c "from fabricate.products.viewer.assets import script; print(script())" > build/viewer.cjs
	echo "module.exports = createViewer;" >> build/viewer.cjs
	$(BIOME) lint --error-on-warnings

samples: $(VENV)/.test
	$(BIN)/python docs/make_samples.py
	$(BIN)/python docs/make_gallery.py
	$(BIN)/python docs/make_screenshots.py

bench: $(VENV)/.bench
	$(BIN)/python benchmarks/run.py

windows:
	$(PYTHON) windows/make_zip.py dist

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.bench: $(VENV)/.%: $(VENV)/.run
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@
