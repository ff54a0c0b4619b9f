package vrp_test

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/vrp"
)

func ones() [][]float64 {
	return [][]float64{{0, 1, 1, 1}, {1, 0, 1, 1}, {1, 1, 0, 1}, {1, 1, 1, 0}}
}

func TestValidationNamesTheCause(t *testing.T) {
	const noNode = -1
	type instance = *vrp.Instance
	for cause, c := range map[string]struct {
		node  int
		spoil func(instance)
	}{
		"no nodes":                    {noNode, func(in instance) { in.Nodes = nil }},
		"5 depots among 4 nodes":      {noNode, func(in instance) { in.Depots = 5 }},
		"no vehicle type":             {noNode, func(in instance) { in.Fleet = nil }},
		"metric 9":                    {noNode, func(in instance) { in.Metric = 9 }},
		"rounding -1":                 {noNode, func(in instance) { in.Rounding = -1 }},
		"speed is NaN":                {noNode, func(in instance) { in.Speed = math.NaN() }},
		"count is -1":                 {noNode, func(in instance) { in.Fleet[0].Count = -1 }},
		"capacity is NaN":             {noNode, func(in instance) { in.Fleet[0].Capacity = math.NaN() }},
		"fixed cost is +Inf":          {noNode, func(in instance) { in.Fleet[0].FixedCost = math.Inf(1) }},
		"depot is 1":                  {noNode, func(in instance) { in.Fleet[0].Depot = 1 }},
		"cannot have an end":          {noNode, func(in instance) { in.Fleet[0].Open, in.Fleet[0].EndDepot = true, new(int) }},
		"two types have this id":      {noNode, func(in instance) { in.Fleet = []vrp.VehicleType{{ID: "a"}, {ID: "a"}} }},
		"outside the hours":           {noNode, func(in instance) { in.Nodes[0].Window, in.Fleet[0].Shift = window(0, 50), window(60, 90) }},
		"3 rows for 4 nodes":          {noNode, func(in instance) { in.Durations = ones()[:3] }},
		"a depot cannot have":         {0, func(in instance) { in.Nodes[0].Pickup = 1 }},
		"customer 2: y is NaN":        {2, func(in instance) { in.Nodes[2].Y = math.NaN() }},
		"latitude is 91":              {2, func(in instance) { in.Metric, in.Nodes[2].Y = vrp.GreatCircle, 91 }},
		"service time is -1":          {2, func(in instance) { in.Nodes[2].Service = -1 }},
		"same id":                     {2, func(in instance) { in.Nodes[1].ID, in.Nodes[2].ID = "a", "a" }},
		"before it opens":             {2, func(in instance) { in.Nodes[2].Window = window(9, 8) }},
		"window end is NaN":           {2, func(in instance) { in.Nodes[2].Window = window(0, math.NaN()) }},
		"arrive before 5":             {2, func(in instance) { in.Nodes[2].Window = window(0, 4) }},
		"ends at 11 at best":          {2, func(in instance) { in.Nodes[0].Window = window(0, 10) }},
		"a distance of 10":            {2, func(in instance) { in.Fleet[0].MaxDistance = 9 }},
		"11, above the maximum of 10": {2, func(in instance) { in.Fleet[0].MaxWork = 10 }},
		`"mill": its demand of 11`:    {2, func(in instance) { in.Nodes[2].ID, in.Nodes[2].Pickup = "mill", 11 }},
		"1 entries for 4 nodes":       {2, func(in instance) { in.Distances = ones(); in.Distances[2] = []float64{1} }},
		"to customer 3 is NaN":        {2, func(in instance) { in.Distances = ones(); in.Distances[2][3] = math.NaN() }},
		"no road": {2, func(in instance) {
			in.Distances = ones()
			in.Distances[2] = []float64{vrp.NoRoad, vrp.NoRoad, 0, vrp.NoRoad}
		}},
	} {
		t.Run(cause, func(t *testing.T) {
			inst := rectangle()
			c.spoil(inst)
			err := inst.Validate()
			require.ErrorIs(t, err, vrp.ErrInvalidInstance)
			require.ErrorContains(t, err, cause)
			fault := &vrp.NodeError{Node: noNode}
			errors.As(err, &fault)
			assert.Equal(t, c.node, fault.Node)
		})
	}
	assert.ErrorIs(t, (*vrp.Instance)(nil).Validate(), vrp.ErrInvalidInstance)
}

func TestWhatIsValid(t *testing.T) {
	for name, change := range map[string]func(*vrp.Instance){
		"no customers": func(in *vrp.Instance) { in.Nodes = in.Nodes[:1] },
		"never, three ways": func(in *vrp.Instance) {
			in.Nodes[1].Window, in.Nodes[2].Window, in.Fleet[0].Capacity = window(0, 1e9), window(0, math.MaxInt64), math.Inf(1)
		},
		"only one type fits":            func(in *vrp.Instance) { in.Fleet = append([]vrp.VehicleType{{Capacity: 1}}, in.Fleet...) },
		"an open route need not return": func(in *vrp.Instance) { in.Fleet[0].Open, in.Fleet[0].MaxDistance = true, 5 },
		"a detour is in time": func(in *vrp.Instance) {
			in.Distances, in.Nodes[2].Window = ones(), window(0, 3)
			in.Distances[0][2], in.Distances[2][0] = 50, vrp.NoRoad
		},
	} {
		inst := rectangle()
		change(inst)
		assert.NoError(t, inst.Validate(), name)
	}
}
