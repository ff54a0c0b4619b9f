//go:build unix

package cl_test

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
)

// cacheIn points PoCL's and Mesa's program caches at a folder.
func cacheIn(folder string) []string {
	return []string{"POCL_CACHE_DIR=" + folder, "MESA_SHADER_CACHE_DIR=" + folder}
}

// Drivers install their handlers once a process, at a moment that depends on what their cache holds.
// The first process compiles everything; the second finds the program cached and compiles only at launch.
func TestHostSignalsSurviveTheDriver(t *testing.T) {
	const localSizeVariable = "TENSORVRP_TEST_LARGE_GROUPS"
	cltest.Each(t, func(t *testing.T, _ int, device cl.Device) {
		if !cltest.IsRerun() {
			cache := cacheIn(t.TempDir())
			for _, large := range []string{"", "1"} {
				_, err := cltest.Rerun(t, t.Name(), append(cache, localSizeVariable+"="+large)...)
				require.NoError(t, err)
			}
			return
		}
		local := 2
		if os.Getenv(localSizeVariable) != "" {
			local = 8
		}
		checkHost(t)
		r := newRig(t, device)
		checkHost(t)
		for round := range 3 {
			r.checkStep(t, rigSize, 0, local<<(round%2))
			checkHost(t)
		}
	})
}

func checkHost(t *testing.T) {
	t.Helper()
	for range 3 {
		for _, s := range []syscall.Signal{
			syscall.SIGUSR1, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGUSR2, syscall.SIGQUIT, syscall.SIGFPE,
		} {
			checkDelivery(t, s)
		}
		var nowhere *int
		var zero int
		require.PanicsWithError(t, "runtime error: invalid memory address or nil pointer dereference", func() { *nowhere++ })
		require.PanicsWithError(t, "runtime error: integer divide by zero", func() { zero = 1 / zero })
		checkPreemption()
	}
}

func checkDelivery(t *testing.T, s syscall.Signal) {
	t.Helper()
	received := make(chan os.Signal, 1)
	signal.Notify(received, s)
	defer signal.Stop(received)
	require.NoError(t, syscall.Kill(os.Getpid(), s))
	select {
	case <-received:
	case <-time.After(10 * time.Second):
		t.Fatalf("os/signal never saw %v", s)
	}
}

// checkPreemption hangs unless a signal can stop a loop without calls for the garbage collector.
func checkPreemption() {
	var stop atomic.Bool
	started := make(chan struct{})
	go func() {
		close(started)
		for !stop.Load() { //nolint:revive // The loop must have no body that could yield.
		}
	}()
	<-started
	runtime.GC()
	stop.Store(true)
}

func TestSignalIgnoredDuringALaunchStaysIgnored(t *testing.T) {
	cltest.Each(t, func(t *testing.T, _ int, device cl.Device) {
		if !cltest.IsRerun() {
			_, err := cltest.Rerun(t, t.Name())
			require.NoError(t, err)
			return
		}
		r := newRig(t, device)
		r.checkStep(t, rigSize, 0, 1)
		require.NoError(t, r.queue.Launch(r.kernel, 1, 1))
		signal.Ignore(syscall.SIGUSR2)
		require.NoError(t, r.queue.Finish())
		// Only a signal that the system ignores is still ignored after exec.
		output, err := exec.CommandContext(t.Context(), "sh", "-c", "kill -USR2 $$; echo alive").Output()
		require.NoError(t, err)
		require.Equal(t, "alive\n", string(output))
	})
}

func TestSecondStartReusesCompiledPrograms(t *testing.T) {
	cltest.Each(t, func(t *testing.T, _ int, device cl.Device) {
		if name := cltest.Name(device); name != "pocl" && name != "rusticl" {
			t.Skipf("where %s keeps its cache is not known", name)
		}
		if cltest.IsRerun() {
			newRig(t, device).checkStep(t, rigSize, 0, 4)
			return
		}
		folder := t.TempDir()
		start := func() map[string]time.Time {
			began := time.Now()
			_, err := cltest.Rerun(t, t.Name(), cacheIn(folder)...)
			require.NoError(t, err)
			t.Logf("a start took %v", time.Since(began))
			return compiledFiles(t, folder)
		}
		// Mesa writes its cache in the background, so a short process may leave some of it to the next.
		before := start()
		for range 10 {
			after := start()
			if len(after) > 0 && maps.EqualFunc(before, after, time.Time.Equal) {
				return
			}
			before = after
		}
		t.Fatalf("every start compiled something, or none cached anything: %v", before)
	})
}

// compiledFiles returns when each file in a driver's cache was written, leaving out its bookkeeping.
func compiledFiles(t *testing.T, folder string) map[string]time.Time {
	t.Helper()
	written := map[string]time.Time{}
	require.NoError(t, filepath.Walk(folder, func(path string, file fs.FileInfo, err error) error {
		if err == nil && !file.IsDir() && file.Size() > 0 && file.Name() != "index" {
			written[path] = file.ModTime()
		}
		return err
	}))
	return written
}
