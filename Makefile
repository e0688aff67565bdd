TOOLS := bin/tools
JS_TOOLS := tools/js/node_modules
VERSION ?= $(patsubst v%,%,$(shell git describe --tags --always --dirty 2>/dev/null || echo devel))
BENCHES := bench-solver bench-products bench-server bench-importer bench-days bench-planner

.PHONY: build test test-js generate page-types pictures lint lint-js compat baseline soak bindings image test-image dist bench bench-journal $(BENCHES)
# Benchmarks need the cores to themselves.
.NOTPARALLEL:

build:
	CGO_ENABLED=0 go build -o bin/restock ./cmd/restock

test:
	go test ./...

test-js: page-types
	node tools/js/test.js

generate: $(TOOLS)/buf $(TOOLS)/protoc-gen-go page-types
	$(TOOLS)/buf generate
	node tools/js/bundle.js

# The schema's TypeScript types, which are not committed.
page-types: $(TOOLS)/buf $(JS_TOOLS) server/web/node_modules
	$(TOOLS)/buf generate --template server/web/buf.gen.yaml

# The screenshots in the manual.
pictures: build
	RESTOCK_BINARY=$(CURDIR)/bin/restock go test -count=1 -tags pictures ./server/web -run Pictures -screenshots $(CURDIR)/docs/images

lint: $(TOOLS)/buf $(TOOLS)/golangci-lint
	$(TOOLS)/buf lint
	$(TOOLS)/buf format --diff --exit-code
	go vet -tags image,pictures ./...
	$(TOOLS)/golangci-lint run

lint-js: page-types examples/node/node_modules
	$(JS_TOOLS)/.bin/eslint --config tools/js/eslint.config.js --max-warnings 0 server/web examples/node tools/js
	$(JS_TOOLS)/.bin/tsc --project server/web
	$(JS_TOOLS)/.bin/tsc --project server/web/src/worker
	$(JS_TOOLS)/.bin/tsc --project tools/js
	$(JS_TOOLS)/.bin/tsc --project examples/node

compat: $(TOOLS)/buf $(TOOLS)/apidiff
	test/compat/check.sh

# Records what a released commit offers, as in: make baseline RELEASE=b87948f
baseline: $(TOOLS)/buf $(TOOLS)/apidiff
	test/compat/checkout.sh $(RELEASE) baseline
	go test ./test/compat -run PolicyFiles -record $(RELEASE)
	go test ./test/compat -run 'Commands|Stores' -record $(RELEASE)

# Kills a writing server 1,000 times on each store.
soak:
	go test ./test/soak -count=1 -v -timeout 0 -kills 1000

# Generates the Java and Objective-C bindings, and compiles the Java. It needs a JDK.
bindings:
	tools/gomobile/bindings.sh

# ENGINE=podman or ENGINE=buildah builds without Docker.
image:
	VERSION=$(VERSION) deploy/image.sh

# It needs root, buildah and docker-compose, but no container engine.
test-image:
	go test -count=1 -tags image ./test/image

# One target at a time: each build already uses every core.
dist: $(TOOLS)/goreleaser
	VERSION=$(VERSION) $(TOOLS)/goreleaser release --snapshot --clean --parallelism 1 --timeout 2h

bench: $(BENCHES)

# It compares with the released program.
bench-solver: bin/released/b87948f/restock
bin/released/%/restock:
	test/compat/checkout.sh $* build

bench-journal:
	go test ./test/bench/journal -run '^$$' -bench . -benchtime 5s

# Each takes flags, as in: make bench-server FLAGS=-only=memory
$(filter-out bench-days,$(BENCHES)): bench-%: build
	CGO_ENABLED=0 go run ./test/bench/$* $(FLAGS)

bench-days: build bench-journal
	CGO_ENABLED=0 go run ./test/bench/days $(FLAGS)
	CGO_ENABLED=0 go run ./test/bench/server -only=plans
	CGO_ENABLED=0 go run ./test/bench/server -only=journal

# Each tool is pinned in a module of its own, so that none constrains the product's go.mod.
$(TOOLS)/buf: tools/buf/go.mod
$(TOOLS)/protoc-gen-go: tools/protoc/go.mod
$(TOOLS)/golangci-lint: tools/lint/go.mod
$(TOOLS)/apidiff: tools/apidiff/go.mod
$(TOOLS)/grpcurl: tools/grpcurl/go.mod
$(TOOLS)/goreleaser: tools/release/go.mod
$(TOOLS)/%:
	go build -C $(dir $(filter %/go.mod,$^)) -o $(CURDIR)/$(TOOLS)/ tool
	@touch $@

%/node_modules: %/package-lock.json
	cd $* && npm ci --ignore-scripts --no-audit --no-fund
	@touch $@
