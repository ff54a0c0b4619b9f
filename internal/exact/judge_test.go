package exact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func eachSolution(t *testing.T, test func(t *testing.T, f vrptest.Family, p *Problem, sol vrp.Solution)) {
	t.Helper()
	for _, f := range vrptest.Families {
		t.Run(f.Name, func(t *testing.T) {
			for seed := range uint64(15) {
				rng := rand.New(rand.NewPCG(seed, 1))
				inst := f.Instance(rng, 2+rng.IntN(25))
				test(t, f, scale(t, inst), vrptest.RandomSolution(rng, inst, 7))
			}
		})
	}
}

func TestTheJudgeAgreesWithTheChecker(t *testing.T) {
	eachSolution(t, func(t *testing.T, f vrptest.Family, p *Problem, sol vrp.Solution) {
		report, err := vrp.Check(p.Instance, sol)
		require.NoError(t, err)
		for r, route := range sol.Routes {
			cost, excess := p.Judge(int32(route.Type), vrptest.Visits(route))
			if slices.ContainsFunc(report.Violations, func(v vrp.Violation) bool { return v.Rule == vrp.RuleRoad && v.Route == r }) {
				require.Positive(t, excess[Overrun])
				continue
			}
			want, got := report.Routes[r], p.Unscaled(excess)
			e, tolerance := want.Excess, f.Tolerance*(1+want.Cost)
			require.InDelta(t, want.Cost, float64(cost)/p.Scale.Cost, tolerance)
			require.InDeltaSlice(t, []float64{e.Overload, e.Lateness, e.Overtime, e.Overrun, e.ExtraStops, e.Mismatch}, got[:], tolerance)
			for rule := range Rules {
				require.LessOrEqual(t, excess[rule], p.bounds[rule])
			}
		}
	})
}

func TestSegmentsAndCargoAgreeWithTheJudge(t *testing.T) {
	eachSolution(t, func(t *testing.T, _ vrptest.Family, p *Problem, sol vrp.Solution) {
		for _, route := range sol.Routes {
			kind, visits := int32(route.Type), vrptest.Visits(route)
			v, cargo := &p.Vehicles[kind], make(Cargo, p.CargoWords())
			for _, customer := range visits {
				p.AppendCargo(cargo, p.CargoOf(customer))
				require.Equal(t, p.Instance.MayServe(route.Type, int(customer)), p.MayServe(kind, customer))
			}
			whole := p.Route(v, visits)
			cost, excess := p.Judge(kind, visits)
			require.Equal(t, excess, v.Excess(&whole).Plus(p.CargoExcess(v, cargo)))
			for _, weights := range []Weights{p.Weights(p.NaturalPenalties()), {Strict: true}} {
				score, allowed := v.Score(&whole, &weights)
				require.Equal(t, cost+weights.Penalty(v.Excess(&whole)), score)
				require.Equal(t, weights.Allows(v.Excess(&whole)), allowed)
			}
			require.Zero(t, testing.AllocsPerRun(1, func() { p.Judge(kind, visits) }))
		}
	})
}

func TestARestrictedProblemJudgesAlike(t *testing.T) {
	eachSolution(t, func(t *testing.T, _ vrptest.Family, p *Problem, sol vrp.Solution) {
		for r, route := range sol.Routes {
			customers := vrptest.Visits(route)
			wantCost, wantExcess := p.Judge(int32(route.Type), customers)
			slices.Reverse(customers)
			sub := p.Restrict(customers)
			if r%2 == 0 {
				sub.Tabulate()
				require.True(t, sub.Distance.Tabulated() && sub.Time.Tabulated() && sub.Inbound.Tabulated())
			}
			var visits []int32
			for node := sub.Nodes - 1; node >= sub.First; node-- {
				visits = append(visits, node)
				require.Equal(t, p.Prizes[customers[node-sub.First]], sub.Prizes[node])
				require.Equal(t, p.Required(customers[node-sub.First]), sub.Required(node))
			}
			cost, excess := sub.Judge(int32(route.Type), visits)
			require.Equal(t, wantCost, cost)
			require.Equal(t, wantExcess, excess)
			for kind, v := range sub.Vehicles {
				if started := len(p.Vehicles[kind].Started); kind == route.Type && started > 0 {
					require.Equal(t, visits[:started], v.Started)
				} else {
					require.Empty(t, v.Started)
				}
			}
		}
	})
}

func TestSurchargesAreAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	table, want := scale(t, scattered(2, below(9))).Surcharged().Surcharges, map[[2]int32]int64{}
	for range 5000 {
		set, read := [2]int32{rng.Int32N(40), rng.Int32N(40)}, [2]int32{rng.Int32N(40), rng.Int32N(40)}
		want[set] = rng.Int64N(3)
		table.Set(set[0], set[1], want[set])
		require.Equal(t, want[read], table.At(read[0], read[1]))
	}
}

func TestNoRouteBreaksARuleThatDoesNotBind(t *testing.T) {
	eachSolution(t, func(t *testing.T, _ vrptest.Family, p *Problem, sol vrp.Solution) {
		var everyone []int32
		for _, route := range sol.Routes {
			everyone = append(everyone, vrptest.Visits(route)...)
		}
		for kind := range int32(len(p.Vehicles)) {
			_, excess := p.Judge(kind, everyone)
			for rule := range Rules {
				require.True(t, excess[rule] == 0 || p.Binds(rule), "rule %d", rule)
			}
		}
	})
}
