#!/usr/bin/env bash
# Unpacks a released commit into bin/released/COMMIT, and then does one of:
#
#   checkout.sh COMMIT build      builds its binary there
#   checkout.sh COMMIT baseline   records its schema and its exported Go
set -euo pipefail
cd "$(dirname "$0")/../.."
root=$PWD source=bin/released/$1 baselines=$PWD/test/compat/testdata/$1

mkdir -p "$source"
git archive "$1" | tar -x -C "$source"
cd "$source"
case $2 in
  build) go build -buildvcs=false -o restock ./cmd/restock ;;
  baseline)
    "$root/bin/tools/buf" build --exclude-source-info -o "$baselines/schema.binpb"
    # Without -trimpath the export would name this machine's folders.
    GOFLAGS=-trimpath "$root/bin/tools/apidiff" -m -w "$baselines/api.export" "$(go list -m)" 2>/dev/null
    ;;
  *) echo "usage: checkout.sh COMMIT build|baseline" >&2 && exit 2 ;;
esac
