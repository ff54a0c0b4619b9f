package exact

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func scattered(nodes int, coordinate func(*rand.Rand) float64) *vrp.Instance {
	rng := rand.New(rand.NewPCG(1, 2))
	inst := &vrp.Instance{Nodes: make([]vrp.Node, nodes), Fleet: []vrp.VehicleType{{Capacity: 10}}}
	for i := range inst.Nodes {
		inst.Nodes[i] = vrp.Node{X: coordinate(rng), Y: coordinate(rng), Delivery: float64(min(i, 1))}
	}
	return inst
}

func below(side int) func(*rand.Rand) float64 {
	return func(rng *rand.Rand) float64 { return float64(rng.IntN(side)) }
}

func scale(t require.TestingT, inst *vrp.Instance) *Problem {
	p, err := New(inst)
	require.NoError(t, err)
	return p
}

func TestMergingInAnyOrderEqualsDriving(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := func(most int) float64 { return float64(rapid.IntRange(0, most).Draw(t, "")) }
		inst := scattered(rapid.IntRange(2, 9).Draw(t, "nodes"), below(20))
		inst.Rounding, inst.Fleet[0].MaxDuration = vrp.Nearest, 70
		visits := make([]int, len(inst.Nodes)-1)
		for i := range visits {
			opens := number(150)
			visits[i] = i + 1
			node := &inst.Nodes[i+1]
			node.Delivery, node.Pickup, node.Service = number(10), number(10), number(9)
			node.Window = &vrp.Window{Earliest: opens, Latest: max(opens+number(30), 30)}
		}
		p := scale(t, inst)
		vehicle := &p.Vehicles[0]
		parts := slices.Concat([]Segment{vehicle.Start}, p.Visits[1:], []Segment{vehicle.End})
		for len(parts) > 1 {
			i := rapid.IntRange(0, len(parts)-2).Draw(t, "join")
			p.Append(&parts[i], &parts[i+1])
			parts = slices.Delete(parts, i+1, i+2)
		}
		report, err := vrp.Check(inst, vrp.Solution{Routes: []vrp.Route{{Visits: visits}}})
		require.NoError(t, err)
		driven := report.Routes[0]
		require.Equal(t, int64(driven.Distance), parts[0].Distance)
		if p.Windows {
			require.Equal(t, int64(driven.Duration), parts[0].Time.Duration)
		}
		require.Equal(t, Excess{int64(driven.Excess.Overload), int64(driven.Excess.Lateness), int64(driven.Excess.Overtime), 0},
			vehicle.Excess(&parts[0]))
	})
}

func TestNeverDoesNotSetTheScale(t *testing.T) {
	for _, never := range []float64{1e9, math.MaxInt64, math.Inf(1)} {
		inst := scattered(50, below(100))
		inst.Rounding = vrp.Trunc1
		inst.Fleet[0] = vrp.VehicleType{Capacity: never, MaxDistance: never, MaxDuration: never, MaxWork: never, Shift: &vrp.Window{Latest: never}}
		inst.Nodes[1].Window = &vrp.Window{Latest: never}
		require.Equal(t, Features{Symmetric: true}, scale(t, inst).Features)

		inst.Nodes[2].Window = &vrp.Window{Earliest: 200, Latest: 300}
		p := scale(t, inst)
		require.Equal(t, Features{Symmetric: true, Windows: true}, p.Features)
		require.InDelta(t, 10, p.Scale.Time, 0)
	}
}

func TestClockTimesKeepNarrowWords(t *testing.T) {
	const epoch = 1.8e9
	inst := scattered(50, below(100))
	inst.Rounding = vrp.Nearest
	for i := range inst.Nodes {
		inst.Nodes[i].Window = &vrp.Window{Earliest: epoch, Latest: epoch + 400}
	}
	require.Equal(t, Features{Symmetric: true, Windows: true}, scale(t, inst).Features)
}

func TestRoundingIsAgainstUs(t *testing.T) {
	// Two customers fit, and arrive in time, by less than any step; but for a hair, they would not.
	for _, hair := range []float64{1e-8, -1e-8} {
		inst := &vrp.Instance{Fleet: []vrp.VehicleType{{Capacity: 2.0/3 + hair}}, Nodes: []vrp.Node{
			{}, {X: 1, Y: 1, Delivery: 1.0 / 3}, {X: 2, Y: 0, Delivery: 1.0 / 3, Window: &vrp.Window{Latest: 2*math.Sqrt2 + hair}},
		}}
		p := scale(t, inst)
		route := p.Route(&p.Vehicles[0], []int32{1, 2})
		excess := p.Vehicles[0].Excess(&route)
		require.Less(t, float64(excess[Lateness])/p.Scale.Time, 1e-5)
		if hair < 0 {
			require.Positive(t, excess[Overload])
			require.Positive(t, excess[Lateness])
		}
	}
}

func TestDecimalsAreExact(t *testing.T) {
	inst := &vrp.Instance{Fleet: []vrp.VehicleType{{Capacity: 0.3}}, Nodes: []vrp.Node{{}, {Delivery: 0.1}, {Delivery: 0.2}, {Delivery: 0.1}}}
	p := scale(t, inst)
	route := p.Route(&p.Vehicles[0], []int32{1, 2})
	require.Zero(t, p.Vehicles[0].Excess(&route))
}

func TestExtremeMagnitudesDoNotOverflow(t *testing.T) {
	for _, size := range []float64{1e-12, 1, 1e13} {
		for _, cost := range []float64{1e-12, 1e14} {
			inst := scattered(30, func(rng *rand.Rand) float64 { return size * rng.Float64() })
			inst.Fleet[0].FixedCost, inst.Fleet[0].DistanceCost = cost, 1/cost
			inst.Nodes[1].Window = &vrp.Window{Earliest: size, Latest: 2 * size}
			p := scale(t, inst)
			all := make([]int32, 29)
			for i := range all {
				all[i] = int32(29 - i)
			}
			route, weights := p.Route(&p.Vehicles[0], all), p.Weights(p.NaturalPenalties().Times(math.Inf(1)))
			for _, value := range []int64{p.Vehicles[0].Cost(&route), weights.Penalty(p.Vehicles[0].Excess(&route))} {
				require.True(t, value > 0 && value < 1<<61, "size %g, cost %g: %d", size, cost, value)
			}
		}
	}
}

func TestGridLegsEqualTheInstances(t *testing.T) {
	for rounding := vrp.Exact; rounding <= vrp.Round3; rounding++ {
		for name, coordinate := range map[string]func(*rand.Rand) float64{
			"small": below(30), "large": below(200_000), "fractional": func(rng *rand.Rand) float64 { return 500 * rng.Float64() },
		} {
			inst := scattered(tableNodes+1, coordinate)
			inst.Rounding = rounding
			p := scale(t, inst)
			require.NotNil(t, p.Distance.Grid)
			require.False(t, p.Distance.Tabulated())
			// Fractional coordinates may add a margin, and never take anything away.
			var margin int64
			if name == "fractional" {
				margin = 4
			}
			for from := range int32(40) {
				for to := from + 1; to < p.Nodes; to++ {
					over := p.Distance.At(from, to) - up(inst.Distance(int(from), int(to)), p.Scale.Distance)
					if over < 0 || over > margin {
						require.Failf(t, "wrong leg", "%v, %s: %d to %d is off by %d", rounding, name, from, to, over)
					}
				}
			}
		}
	}
}

// city has stops by latitude and longitude, with half-hour windows in seconds from a given start of day.
func city(day float64) *vrp.Instance {
	inst := scattered(1000, func(rng *rand.Rand) float64 { return 50 + rng.Float64()/4 })
	inst.Metric, inst.Speed = vrp.GreatCircle, 30.0/3600
	for i := 1; i < len(inst.Nodes); i++ {
		opens := day + 7200 + float64(i%16)*1800
		inst.Nodes[i].Window = &vrp.Window{Earliest: opens, Latest: opens + 1800}
	}
	return inst
}

func TestOddCostsAndClocksLeaveRoomForSteepWeights(t *testing.T) {
	thirds, miles := city(0), city(0)
	thirds.Fleet[0].FixedCost, miles.Fleet[0].DistanceCost = 100.0/3, 0.186451
	for _, inst := range []*vrp.Instance{city(1.8e9), thirds, miles} {
		p := scale(t, inst)
		steep := 100 * p.NaturalPenalties()[Lateness]
		require.InEpsilon(t, steep, p.Penalties(p.Weights(Penalties{Lateness: steep}))[Lateness], 0.1)
	}
}

func TestAHugeFixedCostKeepsRatesApart(t *testing.T) {
	inst := city(0)
	inst.Fleet = []vrp.VehicleType{{Capacity: 10, FixedCost: 1e9, DistanceCost: 1.4}, {Capacity: 10, FixedCost: 1e9, DistanceCost: 0.6}}
	p := scale(t, inst)
	require.Equal(t, 3*p.Vehicles[0].Rate, 7*p.Vehicles[1].Rate)
}

func TestBackToBackAppointmentsFitAtAnySpeed(t *testing.T) {
	inst := &vrp.Instance{Speed: 40.0 / 60, Fleet: []vrp.VehicleType{{}}, Nodes: make([]vrp.Node, 4)}
	for i := 1; i < 4; i++ {
		at := 540 + 10*float64(i)
		inst.Nodes[i] = vrp.Node{X: 1, Y: 1, Service: 10, Window: &vrp.Window{Earliest: at, Latest: at}}
	}
	p := scale(t, inst)
	require.Zero(t, p.Route(&p.Vehicles[0], []int32{1, 2, 3}).Time.Warp)
}
