//go:build !linux

package cl

// blockInterrupts does nothing here. It is for PoCL on Linux.
func blockInterrupts() (restore func()) { return func() {} }
