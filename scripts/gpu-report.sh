#!/usr/bin/env bash
# Prints the registers, scratch, local memory and occupancy of each kernel's GPU shape on AMD's gfx90a
# and gfx1030, as the table in docs/devices.md. Needs clang-15, rocm-device-libs and libclc-15, but no GPU.
set -euo pipefail
cd "$(dirname "$0")/.."
exec go run ./internal/gpureport
