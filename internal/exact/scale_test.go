package exact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// appointments has a route that meets its windows, its shift and its duration to the second.
// Unit is the seconds in a unit of time, and pace those that a unit of distance takes.
func appointments(rng *rand.Rand, unit, pace float64) (inst *vrp.Instance, visits []int32) {
	start := float64(8*3600 + rng.IntN(3600))
	inst = &vrp.Instance{Speed: unit / pace, Nodes: make([]vrp.Node, 1)}
	now, x := start, 0.0
	for customer := range int32(6) {
		leg, service := float64(rng.IntN(12)), float64(rng.IntN(900))
		x, now = x+leg, now+leg*pace
		inst.Nodes = append(inst.Nodes, vrp.Node{X: x, Service: service / unit, Window: &vrp.Window{Earliest: now / unit, Latest: now / unit}})
		now, visits = now+service, append(visits, customer+1)
	}
	now += x * pace
	inst.Fleet = []vrp.VehicleType{{Shift: &vrp.Window{Earliest: start / unit, Latest: now / unit}, MaxDuration: (now - start) / unit}}
	return inst, visits
}

func withMatrix(inst *vrp.Instance, leg func(from, to int) float64) (matrix [][]float64) {
	for from := range inst.Nodes {
		matrix = append(matrix, nil)
		for to := range inst.Nodes {
			matrix[from] = append(matrix[from], leg(from, to))
		}
	}
	return matrix
}

func TestTimesThatAreWholeInSecondsAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, unit := range []float64{1, 60, 3600} {
		for _, pace := range []float64{1, 60, 72, 77, 90, 97, 120, 3600} {
			for rounding := vrp.Exact; rounding <= vrp.Round3; rounding++ {
				for form := range 3 {
					inst, visits := appointments(rng, unit, pace)
					switch inst.Rounding = rounding; form {
					case 1:
						inst.Distances = withMatrix(inst, inst.Distance)
					case 2:
						inst.Durations, inst.Speed = withMatrix(inst, inst.Duration), 0
					}
					_, excess := scale(t, inst).Judge(0, visits)
					require.Zero(t, excess, "unit %v, pace %v, %v, form %d", unit, pace, rounding, form)

					inst.Fleet[0].MaxDuration -= 1 / unit
					if p, err := New(inst); err == nil {
						_, excess = p.Judge(0, visits)
						require.InEpsilon(t, 1/unit, p.Unscaled(excess)[Overtime], 1e-9)
					}
				}
			}
		}
	}
}

func TestAppointmentsAtOneAddressFitAtAnIrrationalSpeed(t *testing.T) {
	for rounding := vrp.Exact; rounding <= vrp.Round3; rounding++ {
		inst := &vrp.Instance{Speed: 10 * math.Pi, Rounding: rounding, Fleet: []vrp.VehicleType{{}}, Nodes: make([]vrp.Node, 4)}
		for i := 1; i < 4; i++ {
			at := 9 + float64(i)*7/60
			inst.Nodes[i] = vrp.Node{X: 3, Y: 5, Service: 7.0 / 60, Window: &vrp.Window{Earliest: at, Latest: at}}
		}
		_, excess := scale(t, inst).Judge(0, []int32{1, 2, 3})
		require.Zero(t, excess, rounding)
	}
}

func TestWaitingForAnEndDepotCounts(t *testing.T) {
	end := 1
	inst := &vrp.Instance{
		Depots: 2, Nodes: []vrp.Node{{Window: &vrp.Window{}}, {X: 20, Window: &vrp.Window{Earliest: 200, Latest: 300}}, {X: 10}},
		Fleet: []vrp.VehicleType{{EndDepot: &end, DurationCost: 1}, {EndDepot: &end, Shift: &vrp.Window{Latest: 150}}},
	}
	p := scale(t, inst)
	cost, excess := p.Judge(0, []int32{2})
	require.Equal(t, int64(200*p.Scale.Cost), cost)
	require.Zero(t, excess)
	_, excess = p.Judge(1, []int32{2})
	require.Equal(t, [Rules]float64{Lateness: 50}, p.Unscaled(excess))
}

// inUnits multiplies every distance, time, load and cost of an instance that has both matrices.
func inUnits(inst *vrp.Instance, distance, time, load, cost float64) {
	times := func(list []float64, factor float64) {
		for i := range list {
			list[i] *= factor
		}
	}
	window := func(w *vrp.Window) {
		if w != nil {
			w.Earliest, w.Latest = w.Earliest*time, w.Latest*time
		}
	}
	for i := range inst.Nodes {
		n := &inst.Nodes[i]
		times(inst.Distances[i], distance)
		times(inst.Durations[i], time)
		window(n.Window)
		n.Delivery, n.Pickup, n.Service, n.Prize = n.Delivery*load, n.Pickup*load, n.Service*time, n.Prize*cost
		if n.Needs != nil {
			times(n.Needs.Deliveries, load)
			times(n.Needs.Pickups, load)
		}
	}
	for t := range inst.Fleet {
		v := &inst.Fleet[t]
		window(v.Shift)
		times(v.Equipment.Capacities, load)
		v.Capacity, v.MaxDistance, v.MaxDuration, v.MaxWork = v.Capacity*load, v.MaxDistance*distance, v.MaxDuration*time, v.MaxWork*time
		v.FixedCost, v.DistanceCost = v.FixedCost*cost, v.Rate()*cost/distance
		v.DurationCost, v.TravelCost = v.DurationCost*cost/time, v.TravelCost*cost/time
	}
}

func TestChangingUnitsChangesNoCostAndNoNaturalPenalty(t *testing.T) {
	every := vrptest.Named("every rule")
	for _, u := range [][4]float64{{1000, 60, 1000, 100}, {0.001, 1.0 / 60, 0.001, 0.01}, {1, 3600, 1e6, 1e-3}, {1609.344, 1.0 / 3600, 1, 1e6}} {
		t.Run(fmt.Sprint(u), func(t *testing.T) {
			inst, other := every.Instance(rand.New(rand.NewPCG(2, 1)), 30), every.Instance(rand.New(rand.NewPCG(2, 1)), 30)
			inUnits(other, u[0], u[1], u[2], u[3])
			p, q := scale(t, inst), scale(t, other)
			score := func(p *Problem, route vrp.Route) (cost, penalty float64) {
				scaled, excess := p.Judge(int32(route.Type), vrptest.Visits(route))
				weights := p.Weights(p.NaturalPenalties().Times(10))
				return float64(scaled) / p.Scale.Cost, float64(weights.Penalty(excess)) / p.Scale.Cost
			}
			for _, route := range vrptest.RandomSolution(rand.New(rand.NewPCG(3, 1)), inst, 4).Routes {
				cost, penalty := score(p, route)
				otherCost, otherPenalty := score(q, route)
				require.InEpsilon(t, cost*u[3], otherCost, 1e-4)
				require.InDelta(t, penalty*u[3], otherPenalty, 1e-3*otherPenalty)
			}
		})
	}
}
