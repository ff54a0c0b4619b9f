//go:build linux

package device_test

import (
	"context"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
)

// compileAndRun builds a program for each term, and checks it. It tells of each build as it starts.
func compileAndRun(terms int, building chan<- struct{}) device.Opener[*device.Session] {
	return func(_ context.Context, d cl.Device) (*device.Session, error) {
		s, err := device.Open(d)
		for term := 1; err == nil && term <= terms; term++ {
			building <- struct{}{}
			err = checkAddition(s, int32(term))
		}
		return s, err
	}
}

func checkAddition(s *device.Session, term int32) error {
	kernel, err := s.Kernel(addSource, "-DTERM="+strconv.Itoa(int(term)), "add")
	if err != nil {
		return err
	}
	x, buffer := []int32{0}, s.Buffer("x", "")
	if err := device.Upload(buffer, x); err != nil {
		return err
	}
	kernel.SetBuffer(0, buffer.Memory)
	if err = s.Queue.Launch(kernel, 1, 1); err == nil {
		err = cl.Read(s.Queue, buffer.Memory, 0, x)
	}
	if err = s.Finish(err); err == nil && x[0] != term {
		return device.ErrMismatch
	}
	return err
}

func coldCache(t *testing.T) []string {
	t.Helper()
	// A linker that outlives its process may still write here, which would fail t.TempDir's clean-up.
	folder, err := os.MkdirTemp("", "cache") //nolint:usetesting // See above.
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	return []string{"POCL_CACHE_DIR=" + folder, "MESA_SHADER_CACHE_DIR=" + folder}
}

// Processes end at various points of a compilation, and leave a cache that the last one can use.
func TestAProcessEndsCleanlyWhileCompiling(t *testing.T) {
	const patienceVariable = "TENSORVRP_TEST_PATIENCE"
	cltest.Each(t, func(t *testing.T, index int, _ cl.Device) {
		if !cltest.IsRerun() {
			cache, waits := coldCache(t), []string{"30ms"}
			if cltest.InCI() {
				waits = append(waits, "1ms", "200ms", "500ms")
			}
			for _, patience := range append(waits, "") {
				output, err := cltest.Rerun(t, t.Name(), append(cache, patienceVariable+"="+patience)...)
				require.NoError(t, err)
				require.Regexp(t, `\nPASS\n(coverage.*\n)?$`, output, "nothing is printed on the way out")
			}
			return
		}
		patience, err := time.ParseDuration(os.Getenv(patienceVariable))
		if err != nil {
			_, err = device.Start(device.Name(index), 1, compileAndRun(1, make(chan struct{}, 1))).Wait(t.Context())
			require.NoError(t, err)
			return
		}
		const tooMany = 10_000
		building := make(chan struct{}, tooMany)
		opening := device.Start(device.Name(index), 1, compileAndRun(tooMany, building))
		<-building
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		defer cancel()
		_, err = opening.Wait(ctx)
		require.ErrorIs(t, err, context.DeadlineExceeded)
		require.NoError(t, opening.Close())
	})
}

// A terminal sends Ctrl-C to the whole process group, and so to the linker that PoCL starts.
func TestCtrlCSparesTheCompiler(t *testing.T) {
	cltest.Each(t, func(t *testing.T, index int, _ cl.Device) {
		if !cltest.IsRerun() {
			_, err := cltest.Rerun(t, t.Name(), coldCache(t)...)
			require.NoError(t, err)
			return
		}
		require.NoError(t, syscall.Setpgid(0, 0), "the signals must reach only this process and its children")
		interrupts := make(chan os.Signal, 1)
		signal.Notify(interrupts, os.Interrupt)
		opening := device.Start(device.Name(index), 1, compileAndRun(1, make(chan struct{}, 1)))
		for !opening.Ready() {
			require.NoError(t, syscall.Kill(-os.Getpid(), syscall.SIGINT))
			select {
			case <-interrupts:
			case <-time.After(10 * time.Second):
				t.Fatal("an interrupt was swallowed")
			}
			time.Sleep(3 * time.Millisecond)
		}
		_, err := opening.Wait(t.Context())
		require.NoError(t, err)
	})
}
