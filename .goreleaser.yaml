# `make dist` runs this as a snapshot, which needs no tag and no remote, and sets VERSION.
version: 2
project_name: restock

builds:
  - main: ./cmd/restock
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - wrap_in_directory: true
    format_overrides:
      - goos: windows
        formats: [zip]
    files: [README.md, docs/*.md, docs/images, docs/policy-vectors/*.json, examples/*.yaml, examples/import, examples/products, proto/restock/v1/*.proto]

checksum:
  name_template: checksums.txt

release:
  disable: true

snapshot:
  version_template: "{{ .Env.VERSION }}"
