version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  disable:
    - govet # make lint runs go vet itself
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - usetesting
  settings:
    # The order of docs/architecture.md: a folder uses only those above it. Tests may use any.
    depguard:
      rules:
        proto:
          files: ["${base-path}/proto/**", "!$test"]
          list-mode: lax
          deny: &own
            - pkg: github.com/restockd/restock/
              desc: a folder uses only those above it in docs/architecture.md
          allow:
            - github.com/restockd/restock/proto
        internal:
          files: ["${base-path}/internal/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
        solver:
          files: ["${base-path}/solver/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver
        forecast:
          files: ["${base-path}/forecast/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver
            - github.com/restockd/restock/forecast
        planner:
          files: ["${base-path}/planner/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver
            - github.com/restockd/restock/forecast
            - github.com/restockd/restock/planner
        importer:
          files: ["${base-path}/importer/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver
            - github.com/restockd/restock/forecast
            - github.com/restockd/restock/planner
            - github.com/restockd/restock/importer
        policystore:
          files: ["${base-path}/policystore/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver
            - github.com/restockd/restock/forecast
            - github.com/restockd/restock/planner
            - github.com/restockd/restock/importer
            - github.com/restockd/restock/policystore
        client:
          files: ["${base-path}/client/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver/policy
            - github.com/restockd/restock/client
        server:
          files: ["${base-path}/server/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver
            - github.com/restockd/restock/forecast
            - github.com/restockd/restock/planner
            - github.com/restockd/restock/importer
            - github.com/restockd/restock/policystore
            - github.com/restockd/restock/client
            - github.com/restockd/restock/server
        cmd:
          files: ["${base-path}/cmd/**", "!$test"]
          list-mode: lax
          deny: *own
          allow:
            - github.com/restockd/restock/proto
            - github.com/restockd/restock/internal
            - github.com/restockd/restock/solver
            - github.com/restockd/restock/forecast
            - github.com/restockd/restock/planner
            - github.com/restockd/restock/importer
            - github.com/restockd/restock/policystore
            - github.com/restockd/restock/client
            - github.com/restockd/restock/server
            - github.com/restockd/restock/cmd
            - github.com/restockd/restock/examples
    misspell:
      ignore-rules:
        - misspelt
        - latitudine # Italian
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
    - goimports
