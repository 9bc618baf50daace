# Needs Go and Python 3. Everything else is installed into build/ on first use.

PYTHON ?= python3
VENV := build/venv
PINS := internal/python/requirements.txt internal/python/requirements-dev.txt

# A go.work above the checkout belongs to some other project.
export GOWORK := off

.PHONY: test lint lint-browser test-api test-go test-openblas test-experiments test-notebooks test-e2e test-image notebooks pins bench bench-scale bench-pins
.NOTPARALLEL:

test: lint lint-browser test-api test-go test-openblas test-experiments test-notebooks test-e2e

lint: build/golangci-lint $(VENV)/ready
	build/golangci-lint run --allow-serial-runners ./...
	go vet ./...
	GOOS=darwin go vet -tags contraction_openblas ./pkg/linop/...
	GOOS=windows go vet -tags contraction_openblas ./pkg/linop/...
	GOOS=darwin go vet ./cmd/... ./internal/...
	GOOS=windows go vet ./cmd/...
	$(VENV)/bin/ruff check internal docker e2e bench
	$(VENV)/bin/ruff format --check internal docker e2e bench
	$(VENV)/bin/mypy

# Without npm this skips with a message, and with CI=true it fails.
lint-browser:
ifeq ($(shell command -v npm),)
	@echo "The browser code is not checked: that needs Node.js and npm."; test "$(CI)" != true
else
	$(MAKE) --silent build/js/ready
	build/js/node_modules/.bin/eslint --config build/js/eslint.config.js internal
	build/js/node_modules/.bin/tsc --project build/js
endif

# The empty go.mod hides from "go vet ./..." the Go files that some npm packages hold.
build/js/ready: $(wildcard .ci/js/*)
	rm -rf $(@D) && mkdir -p build && cp -R .ci/js $(@D)
	cd $(@D) && touch go.mod && npm ci --silent --ignore-scripts
	touch $@

# Everything that a release exported must still compile. apidiff takes an alias of a type in another
# package for a change, so a line is dropped if writing Point for solve.Point is its only difference.
RELEASES := 7ecc38e
MODULE := github.com/contraction-methods/contraction
test-api: $(addprefix test-api-,$(RELEASES))
test-api-%: build/apidiff
	@if ! git cat-file -e $*^{commit} 2>/dev/null; then echo "The API is not compared: this copy lacks the history with $*."; exit; fi; \
	set -e; old=$$(mktemp -d); trap 'rm -rf "$$old"' EXIT; \
	git archive $* | tar -x -C "$$old"; \
	(cd "$$old" && "$(CURDIR)/build/apidiff" -m -w api $(MODULE)); \
	build/apidiff -m -incompatible "$$old/api" $(MODULE) >"$$old/changes" 2>"$$old/log" || { cat "$$old/log"; exit 1; }; \
	sed -e 's#$(MODULE)/pkg/solve\.Point#Point#g' -e '/: changed from \(.*Point.*\) to \1$$/d' "$$old/changes" >"$$old/breaks"; \
	if [ -s "$$old/breaks" ]; then echo "These changes break programs written for $*:"; cat "$$old/breaks"; exit 1; fi; \
	echo "The API of $* is kept."

test-go:
	go test ./...

# The tests of the packages that decompose matrices, again on OpenBLAS. Where there is
# no wheel they take the system's library, and with CI=true they fail without either.
SPECTRAL := linop/... internal/linalg internal/spectral set prox problem/correlation problem/completion problem/rpca
test-openblas: $(VENV)/ready
	-$(MAKE) --silent build/openblas/ready
	OPENBLAS_NUM_THREADS=1 CONTRACTION_OPENBLAS="$$(find "$$PWD/build/openblas" -name 'libscipy_openblas.*')" \
		go test -tags contraction_openblas $(addprefix ./pkg/,$(SPECTRAL))

build/openblas/ready: internal/python/requirements-openblas.txt
	rm -rf $(@D)
	$(VENV)/bin/python -m pip install --quiet --no-deps --only-binary=:all: --target $(@D) -r $<
	touch $@

# Runs every experiment with its parameters changed. "make test-experiments N=02" runs one lecture's.
test-experiments:
	go test -count=1 -timeout=30m ./internal/lecturetest -run '/$(N)' -experiments

test-notebooks:
	go run ./cmd/contraction notebooks --check

test-e2e: $(VENV)/ready
	$(VENV)/bin/pytest

# Builds the image and runs it, alone and under a hub. Needs Linux, npm, and Docker or else buildah as root.
test-image: $(VENV)/ready build/hub/ready
	$(VENV)/bin/pytest --capture=no e2e/image/test_image.py

# "make notebooks N='2 3'" builds only those.
notebooks:
	go run ./cmd/contraction notebooks $(N)

# Times the library against its peers; see docs/performance.md. "make bench ROWS='lasso lcp'"
# runs only those rows, and SMALL=1 only checks that they work. Needs Python 3.11 or later.
DATA ?= $(CONTRACTION_DATA)
THREADS ?= 2
bench: build/bench/ready
	go build -o build/bench/runner ./bench/runner
	PYTHONPATH=bench build/bench/bin/python -m compare --runner build/bench/runner \
		--data "$(DATA)" --threads $(THREADS) $(if $(SMALL),--small) $(ROWS)

bench-scale:
	go test -run '^$$' -bench . -benchtime 1x ./bench/scale

bench-pins:
	$(PYTHON) -m venv --clear build/bench
	build/bench/bin/python -m pip install --quiet --prefer-binary -r bench/requirements.in
	pins=$$(build/bench/bin/python -m pip freeze) && \
	printf '# Generated from requirements.in by "make bench-pins".\n%s\n' "$$pins" > bench/requirements.txt

# Pins the Python packages anew, for every platform and Python version. Needs uv.
pins:
	for name in internal/python/requirements internal/python/requirements-dev internal/book/requirements \
		docker/requirements docker/hub/requirements; do \
		pins=$$(uv pip compile --quiet --universal --python-version 3.10 --no-header --no-annotate $$name.in) && \
		printf '# Generated from %s.in by "make pins".\n%s\n' $${name##*/} "$$pins" > $$name.txt || exit 1; \
	done

build/golangci-lint: .ci/golangci.mod .ci/golangci.sum
	go build -modfile=.ci/golangci.mod -o $@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint

build/apidiff: .ci/apidiff.mod .ci/apidiff.sum
	go build -modfile=.ci/apidiff.mod -o $@ golang.org/x/exp/cmd/apidiff

build/bench/ready: bench/requirements.txt
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet --no-deps --prefer-binary -r $<
	touch $@

build/hub/ready: docker/hub/requirements.txt
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet --no-deps --prefer-binary -r $<
	npm install --silent --global --prefix $(@D) configurable-http-proxy@5.3.0
	touch $@

$(VENV)/ready: $(PINS)
	$(PYTHON) -m venv --clear $(VENV)
	$(VENV)/bin/python -m pip install --quiet --no-deps --prefer-binary $(addprefix -r ,$(PINS))
	touch $@
