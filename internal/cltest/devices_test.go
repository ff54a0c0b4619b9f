package cltest

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMissingDeviceSkipsExceptInCI(t *testing.T) {
	if IsRerun() {
		Devices(t)
		return
	}
	if runtime.GOOS != "linux" {
		t.Skip("drivers are hidden through the variables of Linux's loader")
	}
	for ci, want := range map[string]string{"": "--- SKIP", "true": "--- FAIL"} {
		output, err := Rerun(t, t.Name(), "CI="+ci, "OCL_ICD_VENDORS="+t.TempDir(), "OCL_ICD_FILENAMES=")
		require.Error(t, err)
		require.Contains(t, output, want)
		require.Contains(t, output, "OpenCL is unavailable")
	}
}
