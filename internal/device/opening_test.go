package device

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

var machine = []cl.Device{
	{Index: 0, Name: "discrete", Kind: cl.GPU, ComputeUnits: 80},
	{Index: 1, Name: "integrated", Kind: cl.GPU, ComputeUnits: 24},
	{Index: 2, Name: "processor", Kind: cl.CPU, ComputeUnits: 8},
}

func wholeMachine() ([]cl.Device, error) { return machine, nil }

// closer closes its channel.
type closer chan struct{}

func (c closer) Close() error {
	close(c)
	return nil
}

func TestCandidates(t *testing.T) {
	for _, c := range []struct {
		name    string
		threads int
		want    []cl.Device
	}{{"auto", 8, machine}, {"", 7, machine[:2]}, {"opencl", 1, machine[:1]}, {"opencl:2", 1, machine[2:]}} {
		got, err := candidatesAmong(machine, c.name, c.threads)
		require.NoError(t, err)
		require.Equal(t, c.want, got, c.name)
	}
	_, err := candidatesAmong(machine, "opencl:3", 8)
	require.ErrorIs(t, err, cl.ErrUnavailable)
	_, err = candidatesAmong(machine[2:], "auto", 2)
	require.EqualError(t, err, "processor would use 8 cores, and 2 are allowed")
}

func TestAfterAFaultOnlyGPUsAreTried(t *testing.T) {
	broken := Failure(machine[0], ErrMismatch)
	open := func(failures ...error) (*Opening[closer], error) {
		o := StartAmong(wholeMachine, func(_ context.Context, d cl.Device) (closer, error) { return make(closer), failures[d.Index] })
		_, err := o.Wait(t.Context())
		return o, errors.Join(err, o.Close(), o.Close())
	}
	o, err := open(broken, nil, nil)
	require.NoError(t, err)
	require.Equal(t, machine[1], o.Device())
	require.Equal(t, broken, o.Fault())

	_, err = open(broken, ErrTooLarge, nil)
	require.ErrorIs(t, err, ErrMismatch)

	o, err = open(ErrTooLarge, ErrTooLarge, nil)
	require.NoError(t, errors.Join(err, o.Fault()))
	require.Equal(t, machine[2], o.Device())
}

func TestNobodyWaitsForAnAbandonedOpening(t *testing.T) {
	compiling, closed := make(chan struct{}), make(closer)
	o := StartAmong(wholeMachine, func(ctx context.Context, _ cl.Device) (closer, error) {
		close(compiling)
		<-ctx.Done()
		return closed, nil
	})
	<-compiling
	require.False(t, o.Ready())
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := o.Wait(ended)
	require.ErrorIs(t, err, context.Canceled)
	require.NoError(t, o.Close())
	<-closed
}
