//go:build !noopencl && (amd64 || arm64)

package cl

import (
	"fmt"
	"syscall"

	"golang.org/x/sys/windows"
)

func openLoader() (uintptr, error) {
	// Drivers put the loader in System32; a DLL in the working directory must not stand in for it.
	library, err := windows.LoadLibraryEx("OpenCL.dll", 0, windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	if err != nil {
		return 0, fmt.Errorf("%w: no library (OpenCL.dll: %w): install your GPU vendor's driver, which includes it",
			ErrUnavailable, err)
	}
	return uintptr(library), nil
}

func findSymbol(library uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(library), name)
}

// findSignalFunctions finds nothing: Go's vectored exception handler runs before any that a driver sets.
func findSignalFunctions() (action, stack function) { return function{}, function{} }

func callC(address uintptr, args []uintptr) uintptr {
	result, _, _ := syscall.SyscallN(address, args...)
	return result
}
