package autobackend

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/device"
)

// simulation is a machine with one device, whose clock only its work moves. It is that work and that device too.
type simulation struct {
	*Dispatcher[*simulation]
	clock time.Time
	// inGo and onDevice are what a run takes, and opened counts the openings.
	inGo, onDevice time.Duration
	opened         int
	runs           struct{ inGo, onDevice int }
	failure        error // of the next run on the device
	differs        bool
	compiling      chan struct{} // if set, an opening lasts until it closes
}

func simulate(policy Policy, kind cl.Kind, inGo, onDevice time.Duration) *simulation {
	s := &simulation{clock: time.Now(), inGo: inGo, onDevice: onDevice}
	policy.Threads, policy.Now = 1, func() time.Time { return s.clock }
	policy.Candidates = func() ([]cl.Device, error) { return []cl.Device{{Name: "simulated", Kind: kind}}, nil }
	s.Dispatcher = NewDispatcher(&policy, time.Millisecond, func(context.Context, cl.Device) (*simulation, error) {
		if s.compiling != nil {
			<-s.compiling
		}
		s.opened++
		return s, nil
	})
	return s
}

func (s *simulation) Close() error         { return nil }
func (s *simulation) Guess() time.Duration { return s.inGo }

func (s *simulation) InGo(context.Context) (int64, error) {
	s.clock = s.clock.Add(s.inGo)
	s.runs.inGo++
	return 1, nil
}

func (s *simulation) OnDevice(context.Context, *simulation) (int64, error) {
	s.clock = s.clock.Add(s.onDevice)
	s.runs.onDevice++
	failure := s.failure
	s.failure = nil
	return 1, failure
}

func (s *simulation) Compare(ctx context.Context, _ *simulation) error {
	if _, err := s.OnDevice(ctx, s); err != nil {
		return err
	}
	if _, err := s.InGo(ctx); !s.differs {
		return err
	}
	return device.Failure(cl.Device{}, device.ErrMismatch)
}

// run does the work so many times, and returns how long that took.
func (s *simulation) run(t *testing.T, times int) time.Duration {
	t.Helper()
	began := s.clock
	for range times {
		require.NoError(t, s.Run(t.Context(), s))
		if s.opening != nil && s.compiling == nil {
			<-s.opening.Done()
		}
	}
	return s.clock.Sub(began)
}

const descent = 50 * time.Millisecond

func TestNearlyAllTimeGoesToTheFasterSide(t *testing.T) {
	for _, onDevice := range []time.Duration{descent / 10, descent * 9 / 10, descent * 11 / 10, 10 * descent} {
		s := simulate(Policy{}, cl.GPU, descent, onDevice)
		require.InEpsilon(t, 2000*min(descent, onDevice), s.run(t, 2000), 0.07, onDevice)
	}
}

func TestASideThatBecomesFasterIsNoticed(t *testing.T) {
	s := simulate(Policy{}, cl.GPU, descent, 2*descent)
	s.run(t, 200)
	s.onDevice = descent / 4
	s.run(t, 300)
	require.InEpsilon(t, 1000*s.onDevice, s.run(t, 1000), 0.05)
}

func TestADeviceIsOpenedOnlyIfThatPays(t *testing.T) {
	for kind, patience := range map[cl.Kind]time.Duration{cl.GPU: gpuPatience, cl.CPU: cpuPatience} {
		s := simulate(Policy{}, kind, descent, descent/10)
		s.run(t, int(patience/descent)-1)
		require.Zero(t, s.opened, kind)
		require.Nil(t, s.Choice("descents").Device)
		s.run(t, 2)
		require.Equal(t, 1, s.runs.onDevice, kind)

		late := simulate(Policy{Deadline: time.Now().Add(time.Second)}, kind, descent, descent/10)
		small := simulate(Policy{}, kind, time.Millisecond/2, 0)
		for _, s := range []*simulation{late, small} {
			s.run(t, 5000)
			require.Zero(t, s.opened, kind)
			require.Contains(t, s.Choice("descents").Reason, "too small or too short")
		}
	}
}

func TestADeviceThatDiffersIsDropped(t *testing.T) {
	s := simulate(Policy{}, cl.GPU, descent, descent/10)
	s.differs = true
	s.run(t, 100)
	choice := s.Choice("descents")
	require.Nil(t, choice.Device)
	require.ErrorIs(t, choice.Fault, device.ErrMismatch)
	require.Equal(t, 1, s.runs.onDevice)
}

func TestWorkThatIsTooLargeStaysInGo(t *testing.T) {
	s := simulate(Policy{}, cl.GPU, descent, descent/10)
	s.failure = device.ErrTooLarge
	s.run(t, 100)
	require.Equal(t, 1, s.runs.onDevice)
	require.NoError(t, s.Choice("descents").Fault)
	s.inGo /= 4
	s.run(t, 100)
	require.Greater(t, s.runs.onDevice, 90)
}

func TestGoWorksWhileANamedDeviceCompiles(t *testing.T) {
	s := simulate(Policy{Device: "opencl", GoMeanwhile: true, Deadline: time.Now().Add(time.Second / 10)}, cl.CPU, descent, 2*descent)
	s.compiling = make(chan struct{})
	s.run(t, 3)
	require.Nil(t, s.Choice("descents").Device)
	close(s.compiling)
	<-s.opening.Done()
	s.run(t, 20)
	require.Equal(t, "as asked; it ran 20 of 23 descents, and Go ran while its kernels compiled", s.Choice("descents").Reason)

	s.failure = device.ErrDevice
	require.ErrorIs(t, s.Run(t.Context(), s), device.ErrDevice)
	s.run(t, 1)
	require.Equal(t, 3, s.runs.inGo, "a named device never falls back")
}

func TestWaitingForANamedDeviceEndsWithTheContext(t *testing.T) {
	s := simulate(Policy{Device: "opencl"}, cl.CPU, descent, descent)
	s.compiling = make(chan struct{})
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	require.ErrorIs(t, s.Run(ctx, s), context.DeadlineExceeded)
	close(s.compiling)
	s.run(t, 1)
	require.Equal(t, 1, s.opened)
	require.Zero(t, s.runs.inGo)
}
