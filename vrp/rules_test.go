package vrp_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func rules(report vrp.Report) (broken []vrp.Rule) {
	for _, violation := range report.Violations {
		broken = append(broken, violation.Rule)
	}
	return broken
}

func TestEachLoadIsKeptOnEveryLeg(t *testing.T) {
	inst := rectangle()
	inst.LoadNames = []string{"weight", "volume"}
	inst.Fleet[0].Equipment = &vrp.Equipment{Capacities: []float64{5}}
	inst.Nodes[1].Needs = &vrp.Needs{Pickups: []float64{4}}
	inst.Nodes[3].Needs = &vrp.Needs{Deliveries: []float64{3}}
	assert.True(t, check(t, inst, plan([]int{3, 2, 1})).Feasible())

	inst.Fleet[0].Capacity = 8
	report := check(t, inst, plan(tour))
	assert.Equal(t, [][]float64{{9, 3}, {7, 7}, {4, 7}, {0, 4}, {0, 4}}, report.Routes[0].Loads)
	assert.Equal(t, vrp.Excess{Overload: 1 + 2}, report.Excess)
	assert.Equal(t, "route 1: load 7 (volume) on leaving customer 1 is above the capacity of 5", report.Violations[1].Message)
}

func TestSkillsPinsAndStops(t *testing.T) {
	inst := rectangle()
	inst.Fleet = []vrp.VehicleType{{Capacity: 10, MaxStops: 1}, {Capacity: 10, MaxStops: 3, Equipment: &vrp.Equipment{Skills: []string{"lift", "cold"}}}}
	inst.Nodes[1].Needs = &vrp.Needs{Skills: []string{"cold"}}
	inst.Nodes[2].Needs = &vrp.Needs{VehicleTypes: []int{1}}
	assert.True(t, check(t, inst, vrp.Solution{Routes: []vrp.Route{{Type: 1, Visits: tour}}}).Feasible())

	report := check(t, inst, plan(tour))
	assert.Equal(t, []vrp.Rule{vrp.RuleStops, vrp.RuleSkill, vrp.RulePin}, rules(report))
	assert.Equal(t, vrp.Excess{ExtraStops: 2, Mismatch: 1}, report.Excess)
}

func TestTimeCostsLeaveAsLateAsHelps(t *testing.T) {
	inst := rectangle()
	inst.Speed = 0.5
	inst.Nodes[1].Window, inst.Nodes[2].Window = window(0, 16), window(50, 60)
	inst.Fleet[0].DurationCost, inst.Fleet[0].TravelCost = 2, 10
	report := check(t, inst, plan(tour))
	assert.InDelta(t, 10, report.Routes[0].Stops[0].Departure, 0)
	assert.InDelta(t, 2*(66-10)+10*28, report.Cost, 0)

	inst.Fleet[0].DistanceCost = 1
	assert.InDelta(t, report.Cost+14, check(t, inst, plan(tour)).Cost, 0)
}

func TestTheVehicleWaitsForItsEndDepot(t *testing.T) {
	end := 1
	inst := &vrp.Instance{
		Depots: 2, Nodes: []vrp.Node{{}, {X: 20, Window: window(200, 300)}, {X: 10, Window: window(0, 10)}},
		Fleet: []vrp.VehicleType{{EndDepot: &end}},
	}
	report := check(t, inst, plan([]int{2}))
	assert.True(t, report.Feasible())
	assert.Equal(t, vrp.Stop{Node: 1, Arrival: 20, Wait: 180, Departure: 200}, report.Routes[0].Stops[2])

	inst.Fleet[0].Shift = window(0, 100)
	assert.Equal(t, vrp.Excess{Lateness: 100}, check(t, inst, plan([]int{2})).Excess)
	assert.Equal(t, vrp.ReasonTime, check(t, inst, plan()).Unserved[0].Reason)
}

func TestStartedRoutes(t *testing.T) {
	inst := rectangle()
	inst.Fleet[0].Count, inst.Fleet[0].Started = 1, &vrp.Started{Visits: []int{1, 2}}
	assert.True(t, check(t, inst, plan(tour)).Feasible())

	inst.AllowUnserved = true
	for _, sol := range []vrp.Solution{plan([]int{2, 1, 3}), plan([]int{1, 3, 2}), plan([]int{1}), plan()} {
		assert.Equal(t, []vrp.Rule{vrp.RuleStarted}, rules(check(t, inst, sol)), sol)
	}

	inst.AllowUnserved = false
	inst.Nodes[1].Window, inst.Nodes[2].Delivery = window(0, 1), 11
	assert.Equal(t, []vrp.Rule{vrp.RuleCapacity, vrp.RuleWindow}, rules(check(t, inst, plan(tour))), "reported, not refused")
}

func TestWhyACustomerIsLeftOut(t *testing.T) {
	type node = *vrp.Node
	type kind = *vrp.VehicleType
	for message, c := range map[string]struct {
		reason vrp.Reason
		change func(node, kind)
	}{
		`the skill "cold", which no`: {vrp.ReasonSkill, func(n node, _ kind) { n.Needs = &vrp.Needs{Skills: []string{"cold"}} }},
		"demand of 11":               {vrp.ReasonTooLarge, func(n node, _ kind) { n.Delivery, n.Prize = 11, 50 }},
		"arrive before 4":            {vrp.ReasonTime, func(n node, _ kind) { n.Window = window(0, 3) }},
		"arrive before 12":           {vrp.ReasonTime, func(n node, v kind) { n.Window, v.Started = window(0, 11), &vrp.Started{Visits: []int{1, 2}} }},
		"a distance of 200":          {vrp.ReasonTooFar, func(n node, v kind) { n.Y, v.MaxDistance = 100, 50 }},
		"full or busy":               {vrp.ReasonNoRoom, func(n node, _ kind) { n.Delivery, n.Prize = 6, 50 }},
		"are full":                   {vrp.ReasonNoRoom, func(_ node, v kind) { v.MaxStops = 2 }},
		"or busy":                    {vrp.ReasonNoRoom, func(_ node, v kind) { v.Shift = window(0, 16) }},
		"costs 0.5":                  {vrp.ReasonPrize, func(n node, _ kind) { n.Prize = 0.5 }},
		"costs 1":                    {vrp.ReasonPrize, func(n node, v kind) { n.Prize, n.Delivery, v.Count = 1, 6, 2 }},
		"could take it":              {vrp.ReasonOmitted, func(node, kind) {}},
	} {
		inst := rectangle()
		inst.AllowUnserved, inst.Fleet[0].Count = true, 1
		c.change(&inst.Nodes[3], &inst.Fleet[0])
		report := check(t, inst, plan([]int{1, 2}))
		assert.Empty(t, report.Violations, message)
		assert.InDelta(t, 12+inst.Nodes[3].Prize, report.Cost, 0, message)
		require.Len(t, report.Unserved, 1, message)
		assert.Equal(t, c.reason, report.Unserved[0].Reason, message)
		assert.Contains(t, report.Unserved[0].Message, message)
	}
}

func TestRoomIsFoundWhereverAnInsertionIsFeasible(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	some := func(n int) float64 { return float64(rng.IntN(n)) }
	outcomes := map[bool]int{}
	for range 2000 {
		inst := &vrp.Instance{AllowUnserved: true, Nodes: []vrp.Node{{}}, Rounding: vrp.Nearest}
		inst.Fleet = []vrp.VehicleType{{Count: 1, Capacity: 10, MaxDuration: 30 * some(3), Open: rng.IntN(2) == 0}}
		for range 4 {
			opens := some(40)
			inst.Nodes = append(inst.Nodes, vrp.Node{X: some(9), Y: some(9), Delivery: some(5), Pickup: some(5), Service: some(3), Window: window(opens, opens+some(40))})
		}
		report := check(t, inst, plan(tour))
		if !report.Feasible() {
			continue
		}
		fits := false
		for place := range len(tour) + 1 {
			fits = fits || check(t, inst, plan(slices.Insert(slices.Clone(tour), place, 4))).Feasible()
		}
		outcomes[fits]++
		require.Equal(t, fits, report.Unserved[0].Reason == vrp.ReasonOmitted)
	}
	assert.Greater(t, min(outcomes[true], outcomes[false]), 50)
}

func TestAllHopelessCustomersAreNamedAtOnce(t *testing.T) {
	inst := rectangle()
	inst.Nodes[1].Delivery, inst.Nodes[3].Window = 11, window(0, 1)
	err := inst.Validate()
	var all *vrp.HopelessError
	var first *vrp.NodeError
	require.ErrorAs(t, err, &all)
	require.ErrorAs(t, err, &first)
	assert.Len(t, all.Customers, 2)
	assert.Equal(t, 1, first.Node)
	assert.Regexp(t, `(?s)customer 1: its demand.*customer 3: its window`, err.Error())

	inst.Nodes[1].Prize, inst.Nodes[3].Optional = 1, true
	assert.True(t, check(t, inst, plan([]int{2})).Feasible())
}

func TestValidationOfNeedsAndEquipment(t *testing.T) {
	type instance = *vrp.Instance
	start := func(visits ...int) vrp.VehicleType {
		return vrp.VehicleType{Count: 1, Capacity: 10, Started: &vrp.Started{Visits: visits}}
	}
	carry := func(more ...float64) vrp.VehicleType {
		return vrp.VehicleType{Capacity: 10, Equipment: &vrp.Equipment{Capacities: more}}
	}
	for cause, spoil := range map[string]func(instance){
		"prize is -1":               func(in instance) { in.Nodes[1].Prize = -1 },
		"depot cannot have a prize": func(in instance) { in.Nodes[0].Prize = 1 },
		"priority is 101":           func(in instance) { in.Nodes[1].Priority = 101 },
		"delivery is a list of 2":   func(in instance) { in.Nodes[1].Needs = &vrp.Needs{Deliveries: []float64{1}} },
		"pickup is NaN (load 2)": func(in instance) {
			in.Fleet[0], in.Nodes[1].Needs = carry(1), &vrp.Needs{Pickups: []float64{math.NaN()}}
		},
		"pinned to vehicle type 1":   func(in instance) { in.Nodes[1].Needs = &vrp.Needs{VehicleTypes: []int{1}} },
		"a skill has no name":        func(in instance) { in.Nodes[1].Needs = &vrp.Needs{Skills: []string{""}} },
		"depot cannot need":          func(in instance) { in.Nodes[0].Needs = &vrp.Needs{Skills: []string{"a"}} },
		"type 1: its capacity is":    func(in instance) { in.Fleet = append(in.Fleet, carry(1)) },
		"type 0: it has 9":           func(in instance) { in.Fleet[0] = carry(make([]float64, 8)...) },
		"type 0: travel cost is -1":  func(in instance) { in.Fleet[0].TravelCost = -1 },
		"type 0: it has started, so": func(in instance) { in.Fleet[0].Started = start(1).Started },
		"type 0: it has started wi":  func(in instance) { in.Fleet[0] = start(0) },
		"type 0: customer 1 is twi":  func(in instance) { in.Fleet[0] = start(1, 1) },
		"type 1: customer 2 is also": func(in instance) { in.Fleet = []vrp.VehicleType{start(2), start(1, 2)} },
		"row 3, column 4":            func(in instance) { in.Distances = ones(); in.Distances[2][3] = -1 },
	} {
		inst := rectangle()
		spoil(inst)
		err := inst.Validate()
		require.ErrorContains(t, err, cause)
		assert.Equal(t, cause[:5] == "type ", errors.As(err, new(*vrp.VehicleTypeError)), cause)
	}
}

func TestShortfalls(t *testing.T) {
	inst := rectangle()
	assert.Empty(t, inst.Shortfalls())
	inst.Fleet[0] = vrp.VehicleType{Count: 2, Capacity: 4, MaxStops: 1}
	require.NoError(t, inst.Validate())
	assert.Equal(t, []string{"the orders total 9 and the fleet carries 8", "there are 3 orders and the fleet makes at most 2 stops"}, inst.Shortfalls())
	inst.Nodes[1].Prize = 1
	assert.Empty(t, inst.Shortfalls())

	cold := []string{"cold"}
	inst.Fleet = append(inst.Fleet, vrp.VehicleType{Count: 1, Capacity: 5, Equipment: &vrp.Equipment{Skills: cold}})
	inst.Nodes[2].Needs, inst.Nodes[3].Needs = &vrp.Needs{Skills: cold}, &vrp.Needs{Skills: cold}
	assert.Equal(t, []string{`for the skill "cold", the orders total 7 and the fleet carries 5`}, inst.Shortfalls())
}

func TestNotes(t *testing.T) {
	inst := rectangle()
	inst.Rounding = vrp.Nearest
	assert.Empty(t, inst.Notes())
	for i := range inst.Nodes {
		inst.Nodes[i].X /= 10
	}
	require.Len(t, inst.Notes(), 1)
	assert.Contains(t, inst.Notes()[0], "--round exact")

	for entry, notes := range map[float64]int{500: 0, 12345: 0, 99999: 1, math.MaxInt32: 1, 7654321: 1, vrp.NoRoad: 0} {
		inst.Distances = ones()
		inst.Distances[3][0] = entry
		assert.Len(t, plan(tour).Notes(inst), notes, entry)
		assert.Empty(t, plan([]int{3, 2, 1}).Notes(inst))
	}
}

// BenchmarkCheckAMillion leaves out every second customer, so that it also measures the reasons.
func BenchmarkCheckAMillion(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	inst := &vrp.Instance{Nodes: make([]vrp.Node, 1_000_001), Fleet: []vrp.VehicleType{{Count: 5000, Capacity: 100}}, Rounding: vrp.Nearest}
	var served []int
	for node := 1; node < len(inst.Nodes); node++ {
		inst.Nodes[node] = vrp.Node{X: 1e4 * rng.Float64(), Y: 1e4 * rng.Float64(), Delivery: 1}
		if node%2 == 0 {
			served = append(served, node)
		}
	}
	sol := plan(slices.Collect(slices.Chunk(served, 100))...)
	for b.Loop() {
		_, err := vrp.Check(inst, sol)
		require.NoError(b, err)
	}
}

// BenchmarkReasonsAmongManyDepots has customers that each depot's detours fail to reach in time.
func BenchmarkReasonsAmongManyDepots(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	inst := &vrp.Instance{Depots: 200, Nodes: make([]vrp.Node, 2000), AllowUnserved: true}
	for node := range inst.Nodes {
		row := make([]float64, len(inst.Nodes))
		for to := range row {
			row[to] = 10 + rng.Float64()
		}
		if inst.Distances = append(inst.Distances, row); node < inst.Depots {
			inst.Fleet = append(inst.Fleet, vrp.VehicleType{Depot: node, Count: 1})
		} else if node%10 == 0 {
			inst.Nodes[node].Window = window(0, 1)
		}
	}
	for b.Loop() {
		_, err := vrp.Check(inst, vrp.Solution{})
		require.NoError(b, err)
	}
}
