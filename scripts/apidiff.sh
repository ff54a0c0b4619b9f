#!/usr/bin/env bash
# Runs the version of apidiff that wrote the stored APIs, first installing it if need be.
set -euo pipefail

readonly version=v0.0.0-20261121134650-e1094eeca1b5
folder=${XDG_CACHE_HOME:-$HOME/.cache}/tensorvrp/apidiff-$version
[[ -x $folder/apidiff ]] || GOBIN=$folder go install "golang.org/x/exp/cmd/apidiff@$version"
exec "$folder/apidiff" "$@"
