package anneal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/search"
	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func instanceOf(family vrptest.Family, seed uint64, customers int) *vrp.Instance {
	return family.Instance(rand.New(rand.NewPCG(seed, 7)), customers)
}

// requireWhole checks that a plan has each customer once, keeps to the fleet, and begins as it must.
func requireWhole(t *testing.T, g *search.Grader, p search.Plan) vrp.Report {
	t.Helper()
	require.ElementsMatch(t, g.PlanOf(p.Solution()).Unserved, p.Unserved)
	report, err := vrp.Check(g.Instance, p.Solution())
	require.NoError(t, err)
	for _, violation := range report.Violations {
		require.NotContains(t, []vrp.Rule{vrp.RuleFleet, vrp.RuleStarted}, violation.Rule)
	}
	return report
}

func TestJobsKeepEveryHardRule(t *testing.T) {
	for _, family := range vrptest.Families {
		t.Run(family.Name, func(t *testing.T) {
			for seed := range uint64(3) {
				g := graderOf(t, instanceOf(family, seed, 40))
				jobs := variedJobs(t, g, 1500)
				results, _, err := run(t, engineOf(t, g, Config{}), jobs)
				require.NoError(t, err)
				for _, result := range results {
					requireWhole(t, g, result.Last)
					requireWhole(t, g, result.Best)
					require.Zero(t, g.Grade(result.Met, nil).Penalty)
				}
				start, hard := jobs[0].Plan, results[0]
				require.Equal(t, 1500, hard.Iterations)
				require.LessOrEqual(t, hard.Last.Penalty, start.Penalty)
				require.Equal(t, g.Vehicles[0].End.Time.Warp == 0, hard.Best.Beats(start.Grade), "only a vehicle that is always late serves no one")
				require.False(t, hard.Last.Beats(hard.Best.Grade))
				if start.Penalty == 0 {
					require.Zero(t, requireWhole(t, g, hard.Last).Excess)
				}
			}
		})
	}
}

// warmPlan returns the plan of a job after it has run.
func warmPlan(t *testing.T, g *search.Grader, job Job) *plan {
	t.Helper()
	w := engineOf(t, g, Config{}).Worker(0)
	w.anneal(w.prepare(&job), func() bool { return false })
	return &w.plan
}

func TestEditsLeaveThePlanAsAFreshLoadWould(t *testing.T) {
	for _, family := range vrptest.Families {
		g := graderOf(t, instanceOf(family, 1, 40))
		for _, job := range variedJobs(t, g, 1000) {
			edited := warmPlan(t, g, job)
			part := *edited.part
			part.links = edited.lastLinks
			var fresh plan
			fresh.load(&part)
			require.Equal(t, fresh.now, edited.now, family.Name)
			require.Equal(t, fresh.routes, edited.routes, family.Name)
			require.Equal(t, fresh.rooms, edited.rooms, family.Name)
			require.ElementsMatch(t, fresh.spares, edited.spares, family.Name)
			for index, r := range fresh.routes {
				first := index * int(part.stride)
				if part.spans {
					require.Equal(t, fresh.worked[first:][:r.size+1], edited.worked[first:][:r.size+1], family.Name)
				}
				require.Equal(t, fresh.edges[first:][:r.size+1], edited.edges[first:][:r.size+1], family.Name)
			}
		}
	}
}

// judgeAndScan returns the least that the judge allows a customer to cost in a route, and what a scan of it finds.
func judgeAndScan(w *proposal, index, customer int32) (least int64, found position) {
	w.opened, least = 0, math.MaxInt64
	r := w.open(index)
	w.copyRoute(r)
	for at := range r.size + 1 {
		if v := w.plan.judge(r, at, customer); v.hard == 0 {
			least = min(least, v.score()-r.score())
		}
	}
	for i := range w.rooms {
		w.rooms[i] = closed
	}
	return least, w.scan(customer, 1<<61)
}

// A scan of one open route must find whatever the judge allows. Where filters are
// said to cover the rules, it must find nothing else, and the same least cost.
func TestFiltersRuleOutOnlyWhatTheJudgeDoes(t *testing.T) {
	allowed, refused := 0, 0
	for _, family := range vrptest.Families {
		for seed := range uint64(6) {
			inst := instanceOf(family, seed, 30)
			if family.Name == "vrptw" && seed > 0 {
				// Limits on time, with no other rule that needs the judge.
				inst.AllowUnserved, inst.Fleet[0].MaxDuration, inst.Fleet[0].MaxWork = true, 60*float64(seed), 200*float64(seed%2)
			}
			g := graderOf(t, inst)
			p := warmPlan(t, g, emptyJob(g, seed, 500))
			w := p.newProposal()
			for index := range int32(len(p.routes)) {
				for customer := range p.customers {
					if p.places[customer].route == index || p.routes[index].hard > 0 {
						continue
					}
					least, found := judgeAndScan(w, index, customer)
					exact := !p.judged && p.distanceShift+p.timeShift == 0
					if least == math.MaxInt64 {
						refused++
						require.False(t, exact && found.id != nowhere, family.Name)
						continue
					}
					allowed++
					require.NotEqual(t, int32(nowhere), found.id, family.Name)
					require.False(t, exact && found.cost != least, family.Name)
				}
			}
		}
	}
	require.Greater(t, min(allowed, refused), 1000)
}

func TestARouteOfAnyLengthIsAnnealedInStretches(t *testing.T) {
	inst, err := vrpgen.Generate(vrpgen.Options{Customers: 2 * mostCustomers, Seed: 1})
	require.NoError(t, err)
	inst.Fleet = []vrp.VehicleType{{Capacity: math.Inf(1), Count: 1}}
	g := graderOf(t, inst)
	plan := g.PlanOf(vrp.Solution{})
	plan = g.Grade([]search.Route{{Visits: plan.Unserved}}, nil)
	worker := engineOf(t, g, Config{}).Worker(0)
	first := plan.Routes[0].Visits
	for seed := range uint64(8) {
		job := Job{Part: search.Part{Plan: plan, Spare: []int{0}}, Seed: seed, Iterations: 200, Hard: g.Steep}
		next := worker.Run(job, func() bool { return false }).Last
		require.LessOrEqual(t, worker.plan.customers, int32(mostCustomers+1))
		require.Less(t, next.Cost, plan.Cost)
		plan = next
	}
	last := plan.Routes[0].Visits
	require.Equal(t, first, slices.Sorted(slices.Values(last)))
	require.NotEqual(t, first[:mostCustomers/2], last[:mostCustomers/2])
	require.NotEqual(t, first[3*mostCustomers/2:], last[3*mostCustomers/2:])
}

func TestThresholdsAreExponential(t *testing.T) {
	const draws = 200_000
	var sum, beyond float64
	for lane := range int32(draws) {
		r := newRandom(1, 5, lane)
		draw := float64(r.exponential()) / 256
		sum, beyond = sum+draw, beyond+float64(count(draw > 2))
	}
	require.InDelta(t, 1, sum/draws, 0.01)
	require.InDelta(t, math.Exp(-2), beyond/draws, 0.005)
}
