#!/usr/bin/env bash
# Fails if the schema or the exported Go breaks that of any release.
set -euo pipefail
cd "$(dirname "$0")/../.."
module=$(go list -m)

harmless=(
  # A new RPC adds a method to its service's generated client interface. Callers are
  # not affected, and gRPC leaves no other way to grow a service.
  -e '^- \./proto/restock/v1\.[A-Za-z]+ServiceClient\.[A-Za-z]+: added$'
  # These folders hold tests and their rigs, which no program imports.
  -e "^- (package $module|\\.)/(docs|test|cmd)/"
  -e '^(Ignoring internal package .*)?$'
)

for baselines in test/compat/testdata/*; do
  bin/tools/buf breaking --against "$baselines/schema.binpb"

  changes=$(bin/tools/apidiff -m -incompatible "$baselines/api.export" "$module" 2>&1) || { echo "$changes" >&2 && exit 1; }
  if grep -Ev "${harmless[@]}" <<<"$changes"; then
    echo "these changes break the exported Go of ${baselines##*/}" >&2
    exit 1
  fi
done
