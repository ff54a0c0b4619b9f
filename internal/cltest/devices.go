// Package cltest gives tests the OpenCL devices to run on, and reruns tests under Oclgrind.
package cltest

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

// Mesa reads its variable when the drivers load, which any test of the importing package may cause.
// Its CPU device takes half a minute to compile each kind of instance, so only CI turns it on.
func init() {
	if _, chosen := os.LookupEnv("RUSTICL_ENABLE"); !chosen && InCI() {
		_ = os.Setenv("RUSTICL_ENABLE", "llvmpipe") // Devices reports the outcome where it matters.
	}
}

// InCI reports whether the variable CI is set, which runs the slow tests too, and turns skips for missing
// tools into failures.
func InCI() bool { return os.Getenv("CI") != "" }

// Slow skips the test unless it is in CI.
func Slow(tb testing.TB, why string) {
	tb.Helper()
	if !InCI() {
		tb.Skipf("%s; set CI to run it", why)
	}
}

// Missing skips the test for want of a tool or device, or fails it in CI.
func Missing(tb testing.TB, format string, args ...any) {
	tb.Helper()
	if InCI() {
		tb.Fatalf("required in CI: "+format, args...)
	}
	tb.Skipf(format, args...)
}

// Devices returns every device, in the order of [cl.Devices]. Without one the test is skipped.
// In CI it fails unless both PoCL and Rusticl are there.
func Devices(tb testing.TB) []cl.Device {
	tb.Helper()
	devices, err := cl.Devices()
	if err != nil {
		Missing(tb, "%v", err)
	}
	if InCI() && !UnderOclgrind() {
		for _, driver := range []string{"pocl", "rusticl"} {
			if !slices.ContainsFunc(devices, func(d cl.Device) bool { return Name(d) == driver }) {
				Missing(tb, "no %s device", driver)
			}
		}
	}
	return devices
}

// Each runs test on every device, as subtests. The index is the N of the device "opencl:N".
func Each(t *testing.T, test func(t *testing.T, index int, device cl.Device)) {
	t.Helper()
	for index, device := range Devices(t) {
		t.Run(Name(device), func(t *testing.T) { test(t, index, device) })
	}
}

// Name is a short name for a device's driver, such as "pocl", "rusticl", "oclgrind" or "nvidia".
func Name(device cl.Device) string {
	if device.Platform == "Portable Computing Language" {
		return "pocl"
	}
	word, _, _ := strings.Cut(device.Platform, " ")
	return strings.ToLower(strings.TrimSuffix(word, "(R)"))
}
