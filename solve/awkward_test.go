package solve_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/awkward"
	"github.com/tensorvrp/tensorvrp/internal/cltest"
	"github.com/tensorvrp/tensorvrp/internal/enumerate"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

func inGo(iterations int, seed uint64) solve.Options {
	return solve.Options{Iterations: iterations, Threads: 2, Seed: seed, Device: tga.Go}
}

// seeds returns how many seeds a test takes: more in CI.
func seeds(few, many uint64) uint64 {
	if cltest.InCI() {
		return many
	}
	return few
}

func TestAwkwardDaysEndWithinThreePercentOfTheirPlans(t *testing.T) {
	for _, kind := range awkward.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			iterations := 20_000
			if kind.Name == "exact packing" {
				iterations = 270_000 // the default for its size
			}
			for seed := range seeds(1, 3) {
				day := kind.Day(seed)
				plan, err := vrp.Check(day.Instance, day.Plan)
				require.NoError(t, err)
				report := feasible(t, day.Instance, inGo(iterations, seed)).Report
				require.LessOrEqual(t, report.Cost, 1.03*plan.Cost, "seed %d", seed)
				if day.Instance.AllowUnserved {
					require.LessOrEqual(t, len(report.Unserved), len(plan.Unserved), "seed %d", seed)
				}
			}
		})
	}
}

// Package enumerate holds its optimum to plain enumeration and the checker.
func TestTinyInstancesAreSolvedToOptimality(t *testing.T) {
	for seed := range seeds(200, 2000) {
		inst := awkward.Tiny(seed, 1+int(seed%7))
		p, err := exact.New(inst)
		require.NoError(t, err)
		optimum, proven := enumerate.Solve(t.Context(), p)
		require.True(t, proven)
		want, err := vrp.Check(inst, optimum)
		require.NoError(t, err)
		res := checked(t.Context(), t, inst, solve.Options{})
		require.Equal(t, solve.StopStagnation, res.Stop)
		require.Equal(t, want.Feasible(), res.Report.Feasible(), "seed %d", seed)
		if want.Feasible() {
			require.InDelta(t, want.Cost, res.Report.Cost, 1e-9*want.Cost, "seed %d", seed)
		}
	}
}

// Any mix of rules, on instances too large to enumerate, gives routes that keep to the fleet and to their started parts.
func TestEveryMixOfRulesIsSearched(t *testing.T) {
	for seed := range seeds(30, 300) {
		inst := awkward.Tiny(seed, 12+int(seed%9))
		eachAlgorithm(t, func(t *testing.T, opts solve.Options) {
			opts.Iterations /= 4
			for _, violation := range checked(t.Context(), t, inst, opts).Report.Violations {
				require.NotContains(t, []vrp.Rule{vrp.RuleFleet, vrp.RuleStarted, vrp.RuleUnserved}, violation.Rule, "seed %d", seed)
			}
		})
	}
}

func TestSmallInputsThatMisledTheSolver(t *testing.T) {
	const folder = "../testdata/cases/"
	for name, c := range map[string]struct {
		most     float64
		vehicles int
		edit     func(*vrp.Instance)
	}{
		"two-addresses.csv": {most: 210.4988, vehicles: 1},
		"villages.csv":      {most: 125.08, vehicles: 1},
		"fixed-costs.json":  {most: 1512, vehicles: 1},
		"sparse.json":       {most: 410, vehicles: 1},
		"packing.json":      {most: 1e4, vehicles: 30},
		"appointments.csv":  {40, 1, func(inst *vrp.Instance) { inst.Rounding = vrp.Nearest }},
		"truck.csv": {2640, 1, func(inst *vrp.Instance) {
			inst.Fleet = []vrp.VehicleType{{Capacity: 10, FixedCost: 500}, {Count: 1, Capacity: 100, FixedCost: 2000}}
		}},
	} {
		t.Run(name, func(t *testing.T) {
			var options vrpfile.Options
			if name == "appointments.csv" {
				options.Speed = 40
			}
			f, err := vrpfile.Load(folder+name, options)
			require.NoError(t, err)
			if c.edit != nil {
				c.edit(f.Instance)
			}
			opts := inGo(20_000, 1)
			if name == "packing.json" {
				opts.Iterations = 0
			}
			report := feasible(t, f.Instance, opts).Report
			require.LessOrEqual(t, report.Cost, c.most*(1+1e-4))
			require.Equal(t, c.vehicles, report.Vehicles)
		})
	}
}

// Other units round temperatures otherwise, so the search may take another way to the same plan.
func TestUnitsChangeNoAnswer(t *testing.T) {
	base := generate(t, vrpgen.VRPSPDTW, 40)
	small := base.Fleet[0]
	small.FixedCost = 400
	large := small
	large.Capacity, large.FixedCost = 2*small.Capacity, 600
	base.Fleet = []vrp.VehicleType{small, large}
	var legs [][]float64
	for from := range base.Nodes {
		var row []float64
		for to := range base.Nodes {
			row = append(row, base.Distance(from, to))
		}
		legs = append(legs, row)
	}
	base.Distances, base.Durations = legs, legs
	want := feasible(t, inUnits(base, 1, 1, 1, 1), inGo(30_000, 1))
	for name, inst := range map[string]*vrp.Instance{
		"cents": inUnits(base, 100, 1, 1, 1), "thousands": inUnits(base, 1e-3, 1, 1, 1), "metres": inUnits(base, 1, 1000, 1, 1),
		"grams": inUnits(base, 1, 1, 1000, 1), "tonnes": inUnits(base, 1, 1, 1e-3, 1), "seconds": inUnits(base, 1, 1, 1, 60),
	} {
		got := feasible(t, inst, inGo(30_000, 1))
		require.ElementsMatch(t, want.Solution.Routes, got.Solution.Routes, name)
	}
}

// inUnits multiplies each kind of quantity in an instance that has both matrices.
func inUnits(base *vrp.Instance, cost, distance, load, time float64) *vrp.Instance {
	times := func(matrix [][]float64, factor float64) (scaled [][]float64) {
		for _, row := range matrix {
			row = slices.Clone(row)
			for i := range row {
				row[i] *= factor
			}
			scaled = append(scaled, row)
		}
		return scaled
	}
	inst := *base
	inst.Nodes, inst.Fleet = slices.Clone(base.Nodes), slices.Clone(base.Fleet)
	inst.Distances, inst.Durations = times(base.Distances, distance), times(base.Durations, time)
	for i := range inst.Nodes {
		node := &inst.Nodes[i]
		earliest, latest := node.Window.Bounds()
		node.Delivery, node.Pickup, node.Service = node.Delivery*load, node.Pickup*load, node.Service*time
		node.Window = &vrp.Window{Earliest: earliest * time, Latest: latest * time}
	}
	for i := range inst.Fleet {
		v := &inst.Fleet[i]
		v.Capacity, v.FixedCost, v.DistanceCost = v.Capacity*load, v.FixedCost*cost, v.Rate()*cost/distance
	}
	return &inst
}
