package cooling

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/construct"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// constructed returns a run that has its first plan.
func constructed(t *testing.T, options vrpgen.Options, threads, iterations int) *run {
	t.Helper()
	inst, err := vrpgen.Generate(options)
	require.NoError(t, err)
	p, err := exact.New(inst)
	require.NoError(t, err)
	s := &search.State{
		Grader: search.NewGrader(p), Budget: search.Budget{Began: time.Now(), Limit: iterations},
		Threads: threads, Rand: search.NewRand(1), Report: func() {},
	}
	r := &run{State: s, Config: Config{Builder: construct.New(t.Context(), s), DescentNeighbors: 10}}
	r.Engine, err = anneal.New(t.Context(), s.Grader, anneal.Config{Threads: threads})
	require.NoError(t, err)
	r.leg = s.TypicalLeg(r.Builder.Start(t.Context(), vrp.Solution{}))
	return r
}

func TestAnAmpleBudgetIsCooledMoreThanOnce(t *testing.T) {
	const customers = 30
	for effort, coolings := range map[int]int{4000: 1, 11_000: 2} {
		r := constructed(t, vrpgen.Options{Customers: customers, Seed: 1}, 1, effort*customers)
		chains := r.newChains(r.Best, mostParts)
		// A chain is far above the best when it is hot, and close to it when it is cold.
		cooled, hot := 0, false
		r.Report = func() {
			switch above := float64(chains.members[0].plan.Cost) / float64(r.Best.Cost); {
			case above > 1.1:
				hot = true
			case hot && above < 1.001:
				hot = false
				cooled++
			}
		}
		require.NoError(t, r.coolRepeatedly(t.Context(), chains, regime{fleet: r.Fleet(), effort: coolingEffort}, 50, frozen, 1))
		require.GreaterOrEqual(t, cooled, coolings)
		require.Less(t, cooled, 2*coolings+1)
		require.Equal(t, effort*customers, r.Iterations)
	}
}

func TestSoftCapacityOverloadsRoutesAndEndsFeasible(t *testing.T) {
	r := constructed(t, vrpgen.Options{Customers: 150, RouteLength: 8, Seed: 1}, 1, 60_000)
	first, chains, overloaded := r.Best, r.newChains(r.Best, mostParts), 0
	r.Report = func() { overloaded += int(min(chains.members[0].plan.Penalty, 1)) }
	require.NoError(t, r.cool(t.Context(), chains, regime{fleet: r.Fleet(), effort: coolingEffort, overloaded: 0.1}, 2, coldest, 0.9))
	require.Greater(t, overloaded, 10)
	require.True(t, chains.best().Feasible())
	require.True(t, chains.best().Beats(first.Grade))
}

func TestAnOverloadThatNoEpochLiftsIsRepaired(t *testing.T) {
	r := constructed(t, vrpgen.Options{Customers: 60, RouteLength: 10, Seed: 1}, 1, 1)
	var all []int32
	for _, route := range r.Best.Routes {
		all = append(all, route.Visits...)
	}
	// At this weight a descent keeps the overload rather than open a vehicle.
	r.Steep.Of[exact.Overload] = 1
	piled := r.Grade([]search.Route{{Visits: all}}, nil)
	require.Positive(t, r.descend(t.Context(), piled).Penalty)
	require.True(t, r.quench(t.Context(), piled, regime{fleet: r.Fleet(), overloaded: fewOverloaded}).Feasible())
}

func TestRoundsWidenInTheColdUntilTheyFillAGPU(t *testing.T) {
	const itemsPerLane = 64
	r := constructed(t, vrpgen.Options{Customers: 1000, Seed: 1}, 2, 400_000)
	chains := r.newChains(r.descend(t.Context(), r.Best), mostParts)
	var widths []int
	r.Report = func() { widths = append(widths, chains.members[0].width) }
	require.NoError(t, r.cool(t.Context(), chains, regime{fleet: r.Fleet(), effort: coolingEffort}, 1, frozen, 1))
	require.Less(t, widths[len(widths)/10], anneal.MostLanes/2)
	require.GreaterOrEqual(t, r.Threads*slices.Max(widths)*itemsPerLane, 16_000)
}
