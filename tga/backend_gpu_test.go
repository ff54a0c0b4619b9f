package tga_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// simulatedGPU is a clock that charges the commands of a real device at a GPU's prices.
type simulatedGPU struct {
	launch, wait time.Duration
	// inGo is what Go takes for the work in hand, and elapsed the time so far.
	inGo, elapsed time.Duration
	seen          cl.Traffic
	timing        bool // the last reading began a run
	open          bool // before that, commands are those of opening, in the background
}

func (g *simulatedGPU) now() time.Time {
	// A mid-range card: so many work-items at once, each of a few thousand instructions, and 10 GB/s over the bus.
	const lanes, itemTime, bytesPerNanosecond = 16_000, 20 * time.Microsecond, 10
	t := cl.TrafficSoFar()
	switch launches := t.Launches - g.seen.Launches; {
	case !g.timing:
	case launches == 0 || !g.open:
		g.elapsed += g.inGo
	default:
		g.elapsed += time.Duration(launches)*(g.launch+itemTime) + time.Duration(t.WorkItems-g.seen.WorkItems)*itemTime/lanes +
			time.Duration(t.Waits-g.seen.Waits)*g.wait + time.Duration((t.Bytes-g.seen.Bytes)/bytesPerNanosecond)
	}
	g.seen, g.timing = t, !g.timing
	return time.Unix(0, int64(g.elapsed))
}

// A processor is quicker by the evaluator's steps, each of which waits.
func TestAutoLeavesTheFullNeighborhoodToAGPUAlone(t *testing.T) {
	standIn := cltest.Devices(t)[0]
	cltest.Slow(t, "it descends in the GPU shape")
	inst, sol := generate(t, vrpgen.CVRP, 100)
	for _, standIn.Kind = range []cl.Kind{cl.GPU, cl.CPU} {
		ev := load(t, inst, tga.Options{Threads: 1}, sol)
		ev.Policy().Eager, ev.Policy().Candidates = true, func() ([]cl.Device, error) { return []cl.Device{standIn}, nil }
		const comparisons = 3
		var stats tga.Stats
		var before cl.Traffic
		for range comparisons + 1 {
			require.NoError(t, ev.Load(sol))
			var err error
			before = cl.TrafficSoFar()
			stats, err = ev.Descend(background, tga.Descent{})
			require.NoError(t, err)
		}
		waits := int(cl.TrafficSoFar().Waits - before.Waits)
		require.NoError(t, ev.Backend().Fault)
		require.Positive(t, waits)
		require.Equal(t, standIn.Kind == cl.GPU, waits <= (stats.Rounds+15)/16, "%d waits in %d rounds", waits, stats.Rounds)
	}
}

func TestAutoGivesWholeDescentsToAGPU(t *testing.T) {
	standIn := cltest.Devices(t)[0]
	cltest.Slow(t, "it descends at full size in the GPU shape")
	standIn.Kind = cl.GPU
	const customers, descentInGo = 1000, 20 * time.Millisecond
	inst, err := vrpgen.Generate(vrpgen.Options{Customers: customers, Seed: 1, RouteLength: 20})
	require.NoError(t, err)
	start := randomSolution(seeded(1), inst, customers/20)
	for _, c := range []struct {
		members      int
		launch, wait time.Duration
		faster       bool
	}{
		{1, 5 * time.Microsecond, 50 * time.Microsecond, true},
		{2, 5 * time.Microsecond, 50 * time.Microsecond, true},
		{1, time.Millisecond, 5 * time.Millisecond, false}, // as over a network
	} {
		t.Run(fmt.Sprint(c.members, " members, launches of ", c.launch), func(t *testing.T) {
			gpu := simulatedGPU{launch: c.launch, wait: c.wait, inGo: time.Duration(c.members) * descentInGo}
			ev := load(t, inst, tga.Options{Neighbors: 20, Threads: 1}, start)
			ev.Policy().Now, ev.Policy().Candidates = gpu.now, func() ([]cl.Device, error) { return []cl.Device{standIn}, nil }
			batch, err := ev.NewBatch(c.members)
			require.NoError(t, err)
			defer func() { require.NoError(t, batch.Close()) }()
			descendsOnDevice := func() bool {
				for i := range c.members {
					require.NoError(t, batch.Member(i).Load(start))
				}
				before := cl.TrafficSoFar().Launches
				require.NoError(t, errorOf(batch.Descend(background, tga.Descent{ManyMoves: true})))
				require.NoError(t, batch.Backend().Fault)
				return cl.TrafficSoFar().Launches > before
			}
			for deadline := time.Now().Add(5 * time.Minute); batch.Backend().Device == tga.Go; time.Sleep(100 * time.Millisecond) {
				require.True(t, time.Now().Before(deadline), batch.Backend().Reason)
				descendsOnDevice()
			}
			gpu.open = true
			const comparisonsAndTrials = 6
			for range comparisonsAndTrials - 1 {
				require.True(t, descendsOnDevice())
			}
			began := gpu.elapsed
			for range 2 {
				require.Equal(t, c.faster, descendsOnDevice())
			}
			t.Logf("a descent takes %v of simulated time", (gpu.elapsed-began)/2)
		})
	}
}
