#!/bin/sh
# Builds the container image, and tags it IMAGE (restock). ENGINE is docker, podman or buildah.
set -eu
cd "$(dirname "$0")/.."
mkdir -p bin/image/empty
CGO_ENABLED=0 GOOS=linux go build -trimpath -ldflags "-s -w -X main.version=${VERSION:-devel}" -o bin/image/restock ./cmd/restock
chmod 755 bin/image/restock

# Podman's and Buildah's own format has no health check.
BUILDAH_FORMAT=docker "${ENGINE:-docker}" build --file deploy/Dockerfile --tag "${IMAGE:-restock}" bin/image
