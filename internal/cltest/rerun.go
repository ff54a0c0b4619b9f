package cltest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

const rerunVariable = "TENSORVRP_TEST_RERUN"

// IsRerun reports whether this process was started by [Rerun].
func IsRerun() bool { return os.Getenv(rerunVariable) != "" }

// Rerun runs the named test or subtest of this test binary in a new process, with env added to its
// environment, and returns what it printed. It is an error if the test fails, skips or does not exist.
func Rerun(tb testing.TB, name string, env ...string) (string, error) {
	tb.Helper()
	binary, err := os.Executable()
	if err != nil {
		return "", err
	}
	pattern := "^" + strings.ReplaceAll(regexp.QuoteMeta(name), "/", "$/^") + "$"
	command := exec.CommandContext(tb.Context(), binary, "-test.run="+pattern, "-test.v", "-test.timeout=9m")
	command.Env = append(append(os.Environ(), rerunVariable+"=1"), env...)
	output, err := command.CombinedOutput()
	if err != nil {
		return string(output), fmt.Errorf("%s in a new process: %w\n%s", name, err, output)
	}
	if !bytes.Contains(output, []byte("--- PASS: "+name+" ")) {
		return string(output), fmt.Errorf("%s did not run in a new process:\n%s", name, output)
	}
	return string(output), nil
}
