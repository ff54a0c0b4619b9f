//go:build noopencl || android || ios || !(((darwin || windows) && (amd64 || arm64)) || (linux && (amd64 || arm64 || loong64 || ppc64le || riscv64)))

package cl

import "fmt"

var errNotBuiltIn = fmt.Errorf("%w: this build leaves it out: build for 64-bit Linux, macOS or Windows, without the noopencl tag",
	ErrUnavailable)

func openLoader() (uintptr, error) { return 0, errNotBuiltIn }

func findSymbol(uintptr, string) (uintptr, error) { return 0, errNotBuiltIn }

func findSignalFunctions() (action, stack function) { return function{}, function{} }

// callC is never reached, since no object can be made without the loader.
func callC(uintptr, []uintptr) uintptr { return 0 }
