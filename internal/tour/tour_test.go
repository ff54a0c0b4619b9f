package tour

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/awkward"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

func never() bool { return false }

// oneRoute returns the problem, and the first vehicle's started customers followed by all the others.
func oneRoute(tb testing.TB, inst *vrp.Instance) (*exact.Problem, []int32) {
	tb.Helper()
	p, err := exact.New(inst)
	require.NoError(tb, err)
	visits := slices.Clone(p.Vehicles[0].Started)
	for customer := p.First; customer < p.Nodes; customer++ {
		if !slices.Contains(p.Vehicles[0].Started, customer) {
			visits = append(visits, customer)
		}
	}
	return p, visits
}

func check(tb testing.TB, inst *vrp.Instance, visits []int32) vrp.Report {
	tb.Helper()
	var route vrp.Route
	for _, customer := range visits {
		route.Visits = append(route.Visits, int(customer))
	}
	report, err := vrp.Check(inst, vrp.Solution{Routes: []vrp.Route{route}})
	require.NoError(tb, err)
	return report
}

func gradeOf(p *exact.Problem, visits []int32) grade {
	weights := p.Weights(p.NaturalPenalties())
	cost, excess := p.Judge(0, visits)
	return grade{weights.Penalty(excess), cost}
}

func TestImproveIsRepeatableAndNoWorseUnderEveryRule(t *testing.T) {
	improved := 0
	for seed := range uint64(300) {
		p, visits := oneRoute(t, awkward.Tiny(seed, 1+int(seed%14)))
		given, started := slices.Clone(visits), len(p.Vehicles[0].Started)
		got := Improve(p, 0, visits, 30, seed, never)
		require.Equal(t, given, visits)
		require.ElementsMatch(t, visits, got)
		require.Equal(t, visits[:started], got[:started])
		require.False(t, gradeOf(p, visits).beats(gradeOf(p, got)), "seed %d", seed)
		require.Equal(t, got, Improve(p, 0, visits, 30, seed, never))
		if gradeOf(p, got).beats(gradeOf(p, visits)) {
			improved++
		}
	}
	require.Greater(t, improved, 200)
}

func cheapestOrder(p *exact.Problem, visits []int32, from int) grade {
	best := gradeOf(p, visits)
	for i := from; i < len(visits); i++ {
		visits[from], visits[i] = visits[i], visits[from]
		if g := cheapestOrder(p, visits, from+1); g.beats(best) {
			best = g
		}
		visits[from], visits[i] = visits[i], visits[from]
	}
	return best
}

func TestShortRoutesBecomeOptimal(t *testing.T) {
	tried := 0
	for seed := range uint64(250) {
		if p, visits := oneRoute(t, awkward.Tiny(seed, 7)); !p.Windows && !p.Pickups && !p.MaxWork && !p.MaxDistance {
			tried++
			want := cheapestOrder(p, visits, len(p.Vehicles[0].Started))
			require.Equal(t, want, gradeOf(p, Improve(p, 0, visits, 200, seed, never)), "seed %d", seed)
		}
	}
	require.Greater(t, tried, 30)
}

func TestPlantedToursAreMatched(t *testing.T) {
	for _, c := range []struct {
		day    awkward.Day
		kicks  int
		margin float64
	}{
		{awkward.LongRoute(1, 48), 1000, 1.02},
		{awkward.Groups{Count: 5, Size: 81, Spacing: 0.02, Geographic: true}.Day(1), 500, 1.01},
		{awkward.Groups{Count: 4, Size: 100}.Day(1), 100, 1.001},
		{awkward.SparseRoads(1, 70), 200, 1},
		{awkward.SparseRoads(2, 70), 200, 1},
		{awkward.SparseRoads(3, 40), 200, 1},
	} {
		planted, err := vrp.Check(c.day.Instance, c.day.Plan)
		require.NoError(t, err)
		p, visits := oneRoute(t, c.day.Instance)
		report := check(t, c.day.Instance, Improve(p, 0, visits, c.kicks, 1, never))
		require.Empty(t, report.Violations)
		require.LessOrEqual(t, report.Cost, c.margin*planted.Cost)
	}
}

func TestOneBindingWindowDoesNotBarEveryGain(t *testing.T) {
	inst := awkward.LongRoute(1, 12).Instance
	inst.Nodes[1].Window = &vrp.Window{Latest: inst.Distance(0, 1) + 1}
	p, visits := oneRoute(t, inst)
	report := check(t, inst, Improve(p, 0, visits, 500, 1, never))
	require.Empty(t, report.Violations)
	require.Less(t, report.Cost, 1.25*100*12*12)
}

func TestImproveEndsWhenToldTo(t *testing.T) {
	p, visits := oneRoute(t, awkward.LongRoute(1, 10).Instance)
	calls := 0
	got := Improve(p, 0, visits, 1<<30, 1, func() bool { calls++; return calls > 20 })
	require.Less(t, calls, 25)
	require.True(t, gradeOf(p, got).beats(gradeOf(p, visits)))
}

// benchmark makes one kick for each stop, from a random order.
func benchmark(b *testing.B, inst *vrp.Instance, optimum float64) {
	b.Helper()
	p, visits := oneRoute(b, inst)
	var runs, gaps float64
	for rng := rand.New(rand.NewPCG(1, 1)); b.Loop(); runs++ {
		rng.Shuffle(len(visits), func(i, j int) { visits[i], visits[j] = visits[j], visits[i] })
		gaps += check(b, inst, Improve(p, 0, visits, len(visits), rng.Uint64(), never)).Cost/optimum - 1
	}
	b.ReportMetric(100*gaps/runs, "%gap")
}

func BenchmarkLattice(b *testing.B) { benchmark(b, awkward.LongRoute(1, 72).Instance, 100*72*72) }

func BenchmarkTSPLIB(b *testing.B) {
	for name, optimum := range map[string]float64{"pr1002": 259045, "fl1577": 22249, "pcb3038": 137694} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join("..", "..", "..", "shared", "data", "tsp", name+".vrp")
			if _, err := os.Stat(path); err != nil {
				b.Skip(err)
			}
			file, err := vrpfile.Load(path, vrpfile.Options{})
			require.NoError(b, err)
			benchmark(b, file.Instance, optimum)
		})
	}
}
