TOOLS := bin/tools

.PHONY: build test generate lint

build:
	CGO_ENABLED=0 go build -o bin/restock ./cmd/restock

test:
	go test ./...

generate: $(TOOLS)/buf $(TOOLS)/protoc-gen-go
	$(TOOLS)/buf generate

lint: $(TOOLS)/buf $(TOOLS)/golangci-lint
	$(TOOLS)/buf lint
	$(TOOLS)/buf format --diff --exit-code
	go vet ./...
	$(TOOLS)/golangci-lint run

# Each tool is pinned in a module of its own, so that none constrains the product's go.mod.
$(TOOLS)/buf: internal/tools/buf/go.mod
$(TOOLS)/protoc-gen-go: internal/tools/protoc/go.mod
$(TOOLS)/golangci-lint: internal/tools/lint/go.mod
$(TOOLS)/%:
	go build -C $(dir $(filter %/go.mod,$^)) -o $(CURDIR)/$(TOOLS)/ tool
	@touch $@
