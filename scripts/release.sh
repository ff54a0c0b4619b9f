#!/usr/bin/env bash
# Builds the release archives and their checksums.
#
#   scripts/release.sh [VERSION [TARGET...]]
#
# VERSION defaults to what git describes. A target is OS/ARCH, or OS/ARCH/static
# for a binary without OpenCL that needs no C library. Archives go to $DIST, or
# to dist/ in the checkout.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${DIST:=$root/dist}"
dist=$(cd "$DIST" && pwd)
cd "$root"

version=${1:-$(git describe --tags --always --dirty)}
if [[ ! $version =~ ^[A-Za-z0-9][A-Za-z0-9.+-]*$ ]]; then
	echo "release.sh: '$version' is not a version, such as v1.0.0" >&2
	exit 2
fi
targets=(linux/amd64 linux/arm64 linux/amd64/static linux/arm64/static darwin/amd64 darwin/arm64 windows/amd64)
if (($# > 1)); then
	targets=("${@:2}")
fi

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# copy_licences gathers the notices that the linked modules ask a binary to carry.
copy_licences() {
	local binary=$1 into=$2 module folder
	for module in $(go version -m "$binary" | awk '$1 == "dep" { print $2 }'); do
		folder=$(go list -m -f '{{.Dir}}' "$module")
		mkdir -p "$into/$module"
		find "$folder" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
			-exec install -m 644 {} "$into/$module/" \;
	done
}

archives=()
for target in "${targets[@]}"; do
	IFS=/ read -r os arch static <<<"$target"
	name=tga-$version-$os-$arch${static:+-static}
	mkdir "$stage/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -tags "${static:+noopencl}" \
		-ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/tga
	cp -R README.md LICENSE docs testdata "$stage/$name/"
	rm -r "$stage/$name/testdata/releases"
	copy_licences "$stage/$name"/tga* "$stage/$name/licences"
	tar -C "$stage" -czf "$dist/$name.tar.gz" "$name"
	archives+=("$name.tar.gz")
	echo "$dist/$name.tar.gz"
done

cd "$dist"
if command -v sha256sum >/dev/null; then
	sha256sum "${archives[@]}"
else
	shasum -a 256 "${archives[@]}"
fi >"tga-$version-checksums.txt"
