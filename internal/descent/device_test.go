package descent

import (
	"context"
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/device"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func open(t testing.TB, m *Model, on cl.Device, shape Shape, members int) *Device {
	d, err := Open(t.Context(), m, on, shape, members)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, d.Close()) })
	return d
}

// eachShape runs a test in both shapes on every device, but outside CI only in the shape that suits
// it: each takes seconds to compile.
func eachShape(t *testing.T, test func(t *testing.T, on cl.Device, shape Shape)) {
	cltest.Each(t, func(t *testing.T, _ int, on cl.Device) {
		for name, shape := range map[string]Shape{"cpu shape": CPUShape, "gpu shape": GPUShape} {
			t.Run(name, func(t *testing.T) {
				if err := Admit(on); err != nil {
					t.Skip(err)
				}
				if shape != ShapeFor(on) && !*everything {
					cltest.Slow(t, "it takes long to compile")
				}
				test(t, on, shape)
			})
		}
	})
}

var everything = flag.Bool("everything", false, "compare every family in both shapes on every device, which takes many minutes")

// The tests of package tga compare each family too, on small instances.
func TestParityWithGo(t *testing.T) {
	eachShape(t, func(t *testing.T, on cl.Device, shape Shape) {
		for i, f := range families() {
			if i > 0 && !*everything {
				break
			}
			t.Run(f.Name, func(t *testing.T) {
				for seed := range 18 << (2 * oneIf(*everything)) {
					customers := 13 + seed*7%50
					if seed == 1 && i < 2 {
						customers = 700
					}
					requireParity(t, newTrial(t, f, seed, customers), on, shape, seed)
				}
			})
		}
	})
}

func TestOclgrindFindsNoRace(t *testing.T) {
	cltest.Oclgrind(t, "TestOclgrindFindsNoRace")
	if !cltest.UnderOclgrind() {
		return
	}
	// Seed 2 has edges, both kinds of descent, and launches that take only part of a round.
	const seed = 2
	for _, shape := range []Shape{CPUShape, GPUShape} {
		requireParity(t, newTrial(t, families()[0], seed, 12), cltest.Devices(t)[0], shape, seed)
	}
}

func requireParity(t *testing.T, tr trial, on cl.Device, shape Shape, seed int) {
	members := 1 + seed%4/3*2
	d, g := open(t, tr.Model, on, shape, members), NewGo(tr.Model, members, 1)
	if seed%7 == 2 {
		d.bounded = &limits{TasksPerStep: 9, CommitsPerStep: 5}
	}
	var states, twins []*tensor.State
	for member := range members {
		states, twins = append(states, tr.state(member)), append(twins, tr.state(member))
	}
	for step := range 4 {
		for member := range members {
			tr.disturb(step, states[member], twins[member])
		}
		tr.surcharge(slices.Concat(states, twins))
		first, descent := step%2*(members-1), tr.descent()
		want, err := g.Descend(t.Context(), twins[first:], descent)
		require.NoError(t, err)
		got, err := d.Descend(t.Context(), states[first:], descent)
		require.NoError(t, err)
		require.Equal(t, want, got, "seed %d, step %d", seed, step)
		for member := range members {
			require.Equal(t, routesOf(twins[member]), routesOf(states[member]), "seed %d, step %d", seed, step)
		}
	}
}

func TestParityOnceStrictWeightsAreLifted(t *testing.T) {
	eachShape(t, func(t *testing.T, on cl.Device, shape Shape) {
		tr, s, singles := generated(t, vrpgen.CVRP, 200)
		var overloaded vrp.Route
		for _, route := range singles.Routes {
			overloaded.Visits = append(overloaded.Visits, route.Visits...)
		}
		s.Load(vrp.Solution{Routes: []vrp.Route{overloaded}})
		d, twin := open(t, tr.Model, on, shape, 1), reloaded(tr, s)
		within := tensor.Descent{Operators: exchanges << tensor.WithinOffset, MaxMoves: math.MaxInt, ManyMoves: true}

		s.SetWeights(exact.Weights{Strict: true})
		got, err := d.Descend(t.Context(), []*tensor.State{s}, within)
		require.NoError(t, err)
		require.Zero(t, got[0].Moves)

		s.SetWeights(exact.Weights{})
		twin.SetWeights(exact.Weights{})
		got, err = d.Descend(t.Context(), []*tensor.State{s}, within)
		require.NoError(t, err)
		want, err := NewGo(tr.Model, 1, 1).Descend(t.Context(), []*tensor.State{twin}, within)
		require.NoError(t, err)
		require.Positive(t, want[0].Moves)
		require.Equal(t, want, got)
		require.Equal(t, routesOf(twin), routesOf(s))
	})
}

// Legs then come from coordinates, and a route's partners for SWAP* from more than one window.
func TestParityWithoutATable(t *testing.T) {
	cltest.Slow(t, "it takes long to compile")
	eachShape(t, func(t *testing.T, on cl.Device, shape Shape) {
		tr, start := longDescent(t, 2100)
		require.False(t, tr.problem.Distance.Tabulated())
		d, g, states, twins := open(t, tr.Model, on, shape, 1), NewGo(tr.Model, 1, 1), start(), start()
		for _, descent := range []tensor.Descent{
			{Operators: standard, MaxMoves: 1200, ManyMoves: true}, {Operators: star, MaxMoves: 20}, {Operators: standard | star, MaxMoves: math.MaxInt, ManyMoves: true},
		} {
			want, err := g.Descend(t.Context(), twins, descent)
			require.NoError(t, err)
			got, err := d.Descend(t.Context(), states, descent)
			require.NoError(t, err)
			require.Positive(t, got[0].Moves)
			require.Equal(t, want, got)
			require.Equal(t, routesOf(twins[0]), routesOf(states[0]))
		}
	})
}

// longDescent returns a descent that takes several waits, and a way to start it.
func longDescent(t *testing.T, customers int) (trial, func() []*tensor.State) {
	tr, start, _ := generated(t, vrpgen.CVRP, customers)
	return tr, func() []*tensor.State { return []*tensor.State{reloaded(tr, start)} }
}

func TestTheHostWaitsOnceInSixteenRounds(t *testing.T) {
	eachShape(t, func(t *testing.T, on cl.Device, shape Shape) {
		tr, start := longDescent(t, 1000)
		d := open(t, tr.Model, on, shape, 1)
		for _, descent := range []tensor.Descent{whole, {Operators: standard, MaxMoves: 100}, {Operators: standard | star, MaxMoves: 50}} {
			before := d.Queue.Counters()
			progress, err := d.Descend(t.Context(), start(), descent)
			require.NoError(t, err)
			require.Greater(t, progress[0].Rounds, 2*roundsPerWait)
			require.LessOrEqual(t, int(d.Queue.Counters().Waits-before.Waits), (progress[0].Rounds+roundsPerWait-1)/roundsPerWait)
		}
	})
}

// Whichever command fails or is lost, the error is the device's, the routes are some that the descent
// reached, and the device can go on.
func TestAFaultLosesNothing(t *testing.T) {
	faults := map[string]func(cl.CallKind, int) *cl.Fault{"dropped": cl.Drop, "failed": cl.InjectFault}
	eachShape(t, func(t *testing.T, on cl.Device, shape Shape) {
		tr, start := longDescent(t, 500)
		d, g := open(t, tr.Model, on, shape, 1), NewGo(tr.Model, 1, 1)
		for name, plan := range faults {
			for _, kind := range cl.Droppable() {
				for nth, fired := 1, true; fired; nth += 1 + nth/8 {
					states, fault := start(), plan(kind, nth)
					progress, err := d.Descend(t.Context(), states, whole)
					fault.Clear()
					if fired = fault.Fired(); fired {
						require.ErrorIs(t, err, device.ErrDevice, "%s %v %d", name, kind, nth)
					} else {
						require.NoError(t, err)
						require.True(t, progress[0].Converged)
					}
					want := start()
					if progress[0].Moves > 0 {
						_, err = g.Descend(t.Context(), want, tensor.Descent{Operators: standard, MaxMoves: progress[0].Moves, ManyMoves: true})
						require.NoError(t, err)
					}
					require.Equal(t, routesOf(want[0]), routesOf(states[0]))
				}
			}
		}
	})
}

func TestACancelledDeviceKeepsItsMoves(t *testing.T) {
	eachShape(t, func(t *testing.T, on cl.Device, shape Shape) {
		tr, start := longDescent(t, 1000)
		d, states := open(t, tr.Model, on, shape, 1), start()
		d.bounded = &limits{TasksPerStep: 500, CommitsPerStep: 500}
		_, before := servedBy(states[0])
		progress, err := d.Descend(&expiring{t.Context(), 1}, states, whole)
		require.ErrorIs(t, err, context.Canceled)
		_, after := servedBy(states[0])
		require.Less(t, after, before)
		require.False(t, progress[0].Converged)
		_, err = d.Descend(t.Context(), states, whole)
		require.NoError(t, err)
		requireLocalOptimum(t, tr, states[0], standard)
	})
}
