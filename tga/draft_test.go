package tga_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/vrptest"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

func loadDraft(t *testing.T, inst *vrp.Instance, sol vrp.Solution, penalties tga.Penalties) *tga.Draft {
	t.Helper()
	ev, err := tga.New(inst, inGo)
	require.NoError(t, err)
	d, err := ev.NewDraft(t.Context())
	require.NoError(t, err)
	require.NoError(t, ev.Close())
	require.NoError(t, d.Load(sol))
	require.NoError(t, d.SetPenalties(penalties))
	return d
}

// audit is the checker's verdict on a draft's routes.
type audit struct {
	vrp.Report
	score            float64
	roadless, barred bool
}

func auditOf(t *testing.T, inst *vrp.Instance, sol vrp.Solution, p tga.Penalties) audit {
	t.Helper()
	report, err := vrp.Check(inst, sol)
	require.NoError(t, err)
	a, e := audit{Report: report, score: report.Cost}, report.Excess
	if !p.FeasibleOnly {
		a.score += p.Overload*e.Overload + p.Lateness*e.Lateness + p.Overtime*e.Overtime + p.Overrun*e.Overrun +
			p.ExtraStops*e.ExtraStops + p.Mismatch*e.Mismatch
	}
	for _, v := range report.Violations {
		a.roadless = a.roadless || v.Rule == vrp.RuleRoad
		a.barred = a.barred || v.Rule == vrp.RuleFleet || v.Rule == vrp.RuleStarted
	}
	return a
}

func requireNear(t *testing.T, f family, want, got, size float64) {
	t.Helper()
	require.InDelta(t, want, got, f.tolerance*(1+math.Abs(size))+1e-9)
}

func requireDraftMatchesChecker(t *testing.T, f family, inst *vrp.Instance, d *tga.Draft, penalties tga.Penalties) audit {
	t.Helper()
	sol := d.Solution()
	a := auditOf(t, inst, sol, penalties)
	unserved, err := sol.Unserved(inst)
	require.NoError(t, err)
	require.ElementsMatch(t, unserved, d.Unserved(nil))
	require.False(t, a.barred, "more vehicles than the fleet has, or a started route changed")
	require.Equal(t, a.Vehicles, d.Vehicles())
	require.Equal(t, a.Feasible(), d.Feasible())
	if !a.roadless {
		requireNear(t, f, a.Cost, d.Cost(), a.Cost)
		requireNear(t, f, a.Excess.Overload, d.Excess().Overload, a.Cost)
		requireNear(t, f, a.Excess.Lateness, d.Excess().Lateness, a.Cost)
		requireNear(t, f, a.Excess.Overtime, d.Excess().Overtime, a.Cost)
		requireNear(t, f, a.Excess.Overrun, d.Excess().Overrun, a.Cost)
		requireNear(t, f, a.Excess.ExtraStops+100*a.Excess.Mismatch, d.Excess().ExtraStops+100*d.Excess().Mismatch, 0)
	}
	return a
}

func TestDraftMatchesTheCheckerThroughEveryKindOfEdit(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		for seed := range 12 {
			rng := seeded(seed)
			inst, penalties := f.instance(rng, 1+rng.IntN(30)), randomPenalties(rng)
			d := loadDraft(t, inst, randomSolution(rng, inst, 6), penalties)
			d.Seed(uint64(seed))
			committed, kept := d.Solution(), d.Solution()
			before := requireDraftMatchesChecker(t, f, inst, d, penalties)
			for range 60 {
				require.NoError(t, d.Ruin(tga.Ruin{Customers: 5, CrossTails: 0.8, SplitRoute: 0.2, ChangeVehicle: 0.3}))
				requireDraftMatchesChecker(t, f, inst, d, penalties)
				limit := []float64{math.Inf(1), 0, 50}[rng.IntN(3)]
				ok := d.Recreate(0.05, limit)
				after := requireDraftMatchesChecker(t, f, inst, d, penalties)
				if !inst.AllowUnserved && !penalties.FeasibleOnly {
					require.Equal(t, ok, len(required(inst, d)) == 0 && d.Change() <= limit)
				}
				d.Edited(func(route vrp.Route, cost float64) {
					alone := auditOf(t, inst, vrp.Solution{Routes: []vrp.Route{route}}, penalties)
					require.Contains(t, d.Solution().Routes, route)
					require.Zero(t, alone.Excess)
					requireNear(t, f, alone.Routes[0].Cost, cost, cost)
				})
				if !before.roadless && !after.roadless {
					requireNear(t, f, after.score-before.score, d.Change(), after.score+before.score)
				}
				switch rng.IntN(4) {
				case 0:
					d.Keep()
					kept, committed, before = d.Solution(), d.Solution(), after
				case 1:
					d.Commit()
					committed, before = d.Solution(), after
				default:
					d.Rollback()
				}
				require.Equal(t, committed, d.Solution())
				require.Equal(t, kept, d.Kept())
				require.Zero(t, d.Change())
			}
		}
	})
}

func required(inst *vrp.Instance, d *tga.Draft) []int {
	return slices.DeleteFunc(d.Unserved(nil), func(customer int) bool { return !inst.Nodes[customer].Required() })
}

// startedExcess returns what the started routes break by themselves.
func startedExcess(t *testing.T, inst *vrp.Instance) vrp.Excess {
	t.Helper()
	return auditOf(t, inst, loadDraft(t, inst, vrp.Solution{}, tga.Penalties{}).Solution(), tga.Penalties{}).Excess
}

func requireWithin(t *testing.T, most, got vrp.Excess) {
	t.Helper()
	const noise = 1e-9
	require.True(t, got.Overload <= most.Overload+noise && got.Lateness <= most.Lateness+noise && got.Overtime <= most.Overtime+noise &&
		got.Overrun <= most.Overrun+noise && got.ExtraStops <= most.ExtraStops && got.Mismatch <= most.Mismatch, "%+v is above %+v", got, most)
}

func TestAFeasibleDraftStaysFeasible(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		for seed := range 8 {
			inst, strict := f.instance(seeded(seed), 25), tga.Penalties{FeasibleOnly: true}
			d, most := loadDraft(t, inst, vrp.Solution{}, strict), startedExcess(t, inst)
			d.Seed(uint64(seed))
			d.Construct(t.Context())
			for step := range 60 {
				if step%2 == 0 {
					require.NoError(t, d.Ruin(tga.Ruin{Customers: 5, CrossTails: 0.9, SplitRoute: 0.3, ChangeVehicle: 0.4}))
				} else {
					d.Recreate(0.05, math.Inf(1))
					d.Commit()
				}
				a := auditOf(t, inst, d.Solution(), strict)
				require.False(t, a.roadless || a.barred)
				requireWithin(t, most, a.Excess)
			}
		}
	})
}

// cheapestInsertion tries every position with the checker, and returns the least score, or +Inf.
func cheapestInsertion(t *testing.T, inst *vrp.Instance, sol vrp.Solution, customer int, penalties tga.Penalties) float64 {
	t.Helper()
	for kind := range inst.Fleet {
		sol.Routes = append(sol.Routes, vrp.Route{Type: kind})
	}
	least := math.Inf(1)
	for r, route := range sol.Routes {
		for i := range len(route.Visits) + 1 {
			trial := sol.Clone()
			trial.Routes[r].Visits = slices.Insert(trial.Routes[r].Visits, i, customer)
			a := auditOf(t, inst, trial, penalties)
			if !a.barred && !a.roadless && (!penalties.FeasibleOnly || a.Routes[r].Excess == vrp.Excess{}) {
				least = min(least, a.score)
			}
		}
	}
	return least
}

func TestDraftInsertsWhereBruteForceDoes(t *testing.T) {
	eachFamily(t, func(t *testing.T, f family) {
		compared := 0
		for seed := range 20 {
			rng := seeded(seed)
			inst, penalties := f.instance(rng, 2+rng.IntN(12)), randomPenalties(rng)
			if startedExcess(t, inst) != (vrp.Excess{}) {
				penalties.FeasibleOnly = false
			}
			d := loadDraft(t, inst, randomSolution(rng, inst, 4), penalties)
			for customer := inst.FirstCustomer(); customer < len(inst.Nodes); customer++ {
				if vrptest.Started(inst, customer) {
					require.ErrorIs(t, d.Remove(customer), tga.ErrInvalidArgument)
					continue
				}
				// A step that is undone must leave no trace in the attributes.
				require.NoError(t, d.Ruin(tga.Ruin{CrossTails: 1, SplitRoute: 0.3, ChangeVehicle: 0.3}))
				d.Recreate(0, math.Inf(1))
				d.Rollback()

				require.NoError(t, d.Remove(customer))
				without := d.Solution()
				want := cheapestInsertion(t, inst, without, customer, penalties)
				placed, err := d.Insert(customer)
				require.NoError(t, err)
				got := auditOf(t, inst, d.Solution(), penalties)
				if !got.roadless && !auditOf(t, inst, without, penalties).roadless {
					require.Equal(t, !math.IsInf(want, 1), placed)
					if compared++; placed {
						requireNear(t, f, want, got.score, want)
					}
				}
				if placed {
					d.Commit()
				}
				d.Rollback()
			}
		}
		require.Greater(t, compared, 40)
	})
}

func TestDraftConstructsWithinEveryLimitEvenIfCancelled(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	eachFamily(t, func(t *testing.T, f family) {
		for seed := range 10 {
			ctx := []context.Context{t.Context(), cancelled}[seed%2]
			inst := f.instance(seeded(seed), 40)
			ev, err := tga.New(inst, inGo)
			require.NoError(t, err)
			d, err := ev.NewDraft(ctx)
			require.NoError(t, err)
			require.NoError(t, ev.Close())

			d.Construct(ctx)
			a := requireDraftMatchesChecker(t, f, inst, d, tga.Penalties{})
			requireWithin(t, startedExcess(t, inst), a.Excess)
			require.False(t, a.roadless)
			require.True(t, a.Vehicles > 0 || inst.AllowUnserved)

			require.NoError(t, d.SetPenalties(tga.Penalties{Overload: 1, Lateness: 1}))
			d.Construct(ctx)
			requireDraftMatchesChecker(t, f, inst, d, tga.Penalties{})
			require.True(t, len(required(inst, d)) == 0 || inst.AllowUnserved)
		}
	})
}

func TestDraftOfAPartKeepsToItsCustomersAndVehicles(t *testing.T) {
	inst := families[0].instance(seeded(1), 30)
	d := loadDraft(t, inst, vrp.Solution{}, tga.Penalties{Overload: 100}).Fork()
	require.NoError(t, d.SetPenalties(tga.Penalties{Overload: 100}))
	require.NoError(t, d.LoadPart(tga.Part{Routes: []vrp.Route{{Visits: []int{2, 3, 4, 5, 6, 7}}}, Unserved: []int{8, 9, 10, 11}, Spare: []int{1}}))
	for range 200 {
		require.NoError(t, d.Ruin(tga.Ruin{SplitRoute: 0.5}))
		require.True(t, d.Recreate(0, math.Inf(1)))
		d.Commit()
		part, served := d.Part(), []int(nil)
		for _, route := range part.Routes {
			served = append(served, route.Visits...)
		}
		require.ElementsMatch(t, []int{2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, served)
		require.Equal(t, 2, len(part.Routes)+part.Spare[0])
		require.GreaterOrEqual(t, part.Spare[0], 0)
	}
}

func TestDraftStepAllocatesNothing(t *testing.T) {
	rng := seeded(2)
	inst := families[4].instance(rng, 60)
	d := loadDraft(t, inst, randomSolution(rng, inst, 5), tga.Penalties{Overload: 5, Lateness: 5})
	require.Zero(t, testing.AllocsPerRun(2000, func() {
		_ = d.Ruin(tga.Ruin{CrossTails: 1, ChangeVehicle: 0.2})
		if d.Recreate(0.01, 1) {
			d.Commit()
		}
		d.Rollback()
	}))
}

func TestDraftRefusesMisuseAndStaysAsItWas(t *testing.T) {
	inst := families[1].instance(seeded(3), 5) // customers 2 to 6, and two vehicles
	sol := vrp.Solution{Routes: []vrp.Route{{Visits: []int{2, 3}}}}
	d := loadDraft(t, inst, sol, tga.Penalties{})
	three := []vrp.Route{{Visits: []int{2}}, {Visits: []int{3}}, {Visits: []int{4}}}
	require.ErrorIs(t, d.Load(vrp.Solution{Routes: three}), vrp.ErrInvalidSolution)
	for name, part := range map[string]tga.Part{
		"too many routes":  {Routes: three},
		"a repeat":         {Routes: sol.Routes, Unserved: []int{3}},
		"a depot":          {Unserved: []int{1}},
		"a stranger":       {Routes: []vrp.Route{{Visits: []int{7}}}},
		"an unknown type":  {Routes: []vrp.Route{{Type: 1}}},
		"too many spares":  {Routes: sol.Routes, Spare: []int{2}},
		"negative spares":  {Spare: []int{-1}},
		"spares of a type": {Spare: []int{1, 1}},
	} {
		require.ErrorIs(t, d.LoadPart(part), vrp.ErrInvalidSolution, name)
	}
	for i, err := range []error{
		d.Remove(4), d.Remove(-1), errorOf(d.Insert(2)), errorOf(d.Insert(99)), d.SetPenalties(tga.Penalties{Overload: -1}),
		d.Ruin(tga.Ruin{Around: 1}), d.Ruin(tga.Ruin{Customers: -1}), d.Ruin(tga.Ruin{CrossTails: math.NaN()}),
	} {
		require.ErrorIs(t, err, tga.ErrInvalidArgument, i)
	}
	require.False(t, d.Recreate(math.NaN(), math.NaN()))
	require.Equal(t, sol, d.Solution())
	require.NoError(t, d.Ruin(tga.Ruin{Customers: math.MaxInt, StringLength: math.MaxInt}))

	for _, empty := range []*tga.Draft{nil, {}} {
		require.ErrorIs(t, empty.Load(sol), vrp.ErrInvalidSolution)
		require.NoError(t, empty.Fork().Ruin(tga.Ruin{}))
		empty.Construct(t.Context())
		empty.Rollback()
		require.Empty(t, empty.Solution().Routes)
	}
	var closed *tga.Evaluator
	require.ErrorIs(t, errorOf(closed.NewDraft(t.Context())), tga.ErrClosed)
}
