//go:build !noopencl && !android && !ios && ((darwin && (amd64 || arm64)) || (linux && (amd64 || arm64 || loong64 || ppc64le || riscv64)))

package cl

import (
	"fmt"
	"runtime"

	"github.com/ebitengine/purego"
)

func openLoader() (uintptr, error) {
	name, advice := "libOpenCL.so.1", "install the ICD loader (ocl-icd-libopencl1 on Debian and Ubuntu) and "+driverAdvice
	if runtime.GOOS == "darwin" {
		name, advice = "/System/Library/Frameworks/OpenCL.framework/OpenCL", "use a macOS release that ships OpenCL.framework"
	}
	library, err := purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return 0, fmt.Errorf("%w: no library (%w): %s", ErrUnavailable, err, advice)
	}
	return library, nil
}

func findSymbol(library uintptr, name string) (uintptr, error) {
	return purego.Dlsym(library, name)
}

// findSignalFunctions returns the C library's sigaction and sigaltstack.
func findSignalFunctions() (action, stack function) {
	// A missing function has address 0, which turns the guard off.
	action.address, _ = purego.Dlsym(purego.RTLD_DEFAULT, "sigaction")
	stack.address, _ = purego.Dlsym(purego.RTLD_DEFAULT, "sigaltstack")
	return action, stack
}

func callC(address uintptr, args []uintptr) uintptr {
	result, _, _ := purego.SyscallN(address, args...)
	return result
}
