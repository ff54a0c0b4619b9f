#!/usr/bin/env bash
# Fails if the public API is incompatible with that of a release in testdata/releases. That includes a
# struct that is no longer comparable. It needs no git history.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

scripts/apidiff.sh -m -w "$scratch/now" "$(go list -m)"
for stored in testdata/releases/*/api.gz; do
	gunzip <"$stored" >"$scratch/released"
	# apidiff succeeds whatever it finds, and names on standard error each internal package that it skips.
	scripts/apidiff.sh -m -incompatible "$scratch/released" "$scratch/now" >"$scratch/breaks" 2>"$scratch/log" ||
		{ cat "$scratch/log"; exit 1; }
	if [[ -s $scratch/breaks ]]; then
		echo "incompatible with $(dirname "$stored"):"
		cat "$scratch/breaks"
		exit 1
	fi
done
