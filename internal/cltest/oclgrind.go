package cltest

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

const oclgrindVariable = "TENSORVRP_TEST_OCLGRIND"

// UnderOclgrind reports whether this process was started by [Oclgrind]. The simulator is then the only
// device. It is thousands of times slower than a real one, so tests should shrink their work.
func UnderOclgrind() bool { return os.Getenv(oclgrindVariable) != "" }

// Oclgrind reruns the named test of this test binary on the Oclgrind simulator. It fails t if that test
// fails, or if the simulator reports anything: a data race, a bad access, a divergent barrier or a
// misused call. Inside the rerun it does nothing, so a test may name itself. It runs only in CI.
func Oclgrind(t *testing.T, name string) {
	t.Helper()
	if UnderOclgrind() {
		return
	}
	Slow(t, "the simulator is slow")
	if err := simulate(t, name); err != nil {
		t.Fatal(err)
	}
}

func simulate(t *testing.T, name string) error {
	t.Helper()
	// The oclgrind command crashes programs that open the ICD loader themselves, so go through its ICD.
	vendors := t.TempDir()
	if err := os.WriteFile(filepath.Join(vendors, "oclgrind.icd"), []byte(findOclgrind(t)+"\n"), 0o600); err != nil {
		return err
	}
	log := filepath.Join(t.TempDir(), "reports")
	_, failure := Rerun(t, name, oclgrindVariable+"=1", "OCL_ICD_VENDORS="+vendors, "OCL_ICD_FILENAMES=",
		"OCLGRIND_LOG="+log, "OCLGRIND_DATA_RACES=1", "OCLGRIND_CHECK_API=1", "OCLGRIND_MAX_ERRORS=10")
	reports, err := os.ReadFile(log)
	switch {
	case len(reports) > 0:
		return fmt.Errorf("in %s Oclgrind reports:\n%s", name, reports)
	case failure != nil:
		return failure
	case err != nil:
		return fmt.Errorf("%s never used the simulator: %w", name, err)
	}
	return nil
}

func findOclgrind(t *testing.T) string {
	t.Helper()
	for _, folder := range []string{"/usr/lib/oclgrind", "/usr/lib/*/oclgrind", "/usr/lib", "/usr/lib64", "/usr/local/lib"} {
		if found, _ := filepath.Glob(folder + "/liboclgrind-rt-icd.so"); len(found) > 0 {
			return found[0]
		}
	}
	Missing(t, "Oclgrind is not installed")
	return ""
}
