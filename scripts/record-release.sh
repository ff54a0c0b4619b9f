#!/usr/bin/env bash
# Stores in testdata/releases what a release exports, accepts on its command line, and writes.
# From then on .ci/run holds every change to it.
#
#   scripts/record-release.sh REVISION
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
revision=${1:?usage: record-release.sh REVISION}
record=$root/testdata/releases/$revision

tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
git -C "$root" archive "$revision" | tar -x -C "$tree"
cp -R "$root/internal/compat" "$tree/internal/"
cp "$root/cmd/tga/released_test.go" "$tree/cmd/tga/"
cd "$tree"

mkdir -p "$record/files"
"$root/scripts/apidiff.sh" -m -w api "$(go list -m)"
gzip -9n <api >"$record/api.gz"
TENSORVRP_RECORD_FLAGS=$record/flags.txt go test ./cmd/tga -run TestReleasedCommandLinesStillParse
go run ./internal/compat/record "$record/files" internal/compat/record/testdata/* \
	testdata/{fleet.json,roads.json,solomon.txt,stops.csv}
