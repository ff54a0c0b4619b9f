package vrpfile

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// listedLoad is one of the loads of an order list.
type listedLoad struct {
	name             string
	delivery, pickup int // columns, or -1
	// stated is set if a heading such as "demand", or the user, says that this is a
	// load. Any other, such as a weight, counts only where a capacity limits it.
	stated bool
	err    error // why its cells cannot be read
}

// findLoads pairs the columns of deliveries and pickups. Those that are stated come first.
func (t *stopTable) findLoads() (loads []listedLoad) {
	roles := slices.DeleteFunc(slices.Collect(maps.Keys(t.at)), func(r role) bool { return r.column != columnDelivery && r.column != columnPickup })
	rank := func(r role) int {
		if slices.Contains(t.inferred, t.at[r]) {
			return len(t.cells) + t.at[r]
		}
		return t.at[r]
	}
	slices.SortFunc(roles, func(a, b role) int { return cmp.Compare(rank(a), rank(b)) })
	index := map[string]int{}
	for _, r := range roles {
		at := t.at[r]
		name := cmp.Or(r.load, readWords(t.cells[at]).cargo().load)
		i, found := index[r.load]
		if !found && name != "" {
			i, found = index[name]
		}
		// A plain "pickup" beside "weight" is a weight too.
		if plain, ok := index[""]; !found && ok && r.column == columnDelivery && loads[plain].delivery < 0 && !t.has(columnDelivery) && loads[plain].name == "load" {
			i, found, loads[plain].name = plain, true, name
		}
		if !found {
			i, loads = len(loads), append(loads, listedLoad{name: cmp.Or(name, "load"), delivery: -1, pickup: -1, stated: rank(r) == at})
		}
		index[r.load], index[name] = i, i
		side := &loads[i].delivery
		if r.column == columnPickup {
			side = &loads[i].pickup
		}
		if *side >= 0 {
			t.note("the column %s is not used, because %s is the %s already", quote(t.cells[at]), quote(t.cells[*side]), loads[i].name)
			delete(t.at, r)
			continue
		}
		*side = at
	}
	return loads
}

// readLoads gives the nodes, one for each row, all the list's loads.
func (t *stopTable) readLoads(nodes []vrp.Node, depots listDepots) ([]listedLoad, error) {
	const mostColumns = 4 * vrp.MostLoads
	loads := t.findLoads()
	if len(loads) > mostColumns {
		return nil, errorAt(t.line, "%d columns look like loads, and the limit is %d: remove those that are not", len(loads), vrp.MostLoads)
	}
	deliveries, pickups := make([][]float64, len(loads)), make([][]float64, len(loads))
	for i := range loads {
		load := &loads[i]
		var unread, uncollected error
		deliveries[i], unread = t.amounts(load.delivery, columnDelivery)
		pickups[i], uncollected = t.amounts(load.pickup, columnPickup)
		load.err = cmp.Or(unread, uncollected)
		for _, row := range depots.rows {
			if load.err == nil && deliveries[i][row]+pickups[i][row] > 0 {
				load.err = t.loadedDepot(t.rows[row], depots)
			}
		}
		if load.err != nil && load.stated {
			return nil, load.err
		}
	}
	for row := range nodes {
		setLoads(&nodes[row], len(loads), func(i int) (float64, float64) { return deliveries[i][row], pickups[i][row] })
	}
	return loads, nil
}

// amounts reads a column of loads, whose cells may all name one unit: "12 kg".
func (t *stopTable) amounts(at int, c column) ([]float64, error) {
	amounts := make([]float64, len(t.rows))
	if at < 0 {
		return amounts, nil
	}
	guessed := slices.Contains(t.inferred, at)
	if guessed {
		c = column(t.cells[at])
	}
	var unit, first string
	for i, row := range t.rows {
		cell, suffix := cutUnit(row.cell(at))
		var err error
		if amounts[i], err = t.number(row, c, cell); err != nil {
			return amounts, err
		}
		switch {
		case amounts[i] < 0 && guessed:
			return amounts, errorAt(row.line, "%s %s is negative", c, quote(cell))
		case amounts[i] == 0:
		case first == "":
			unit, first = suffix, row.cell(at)
		case !strings.EqualFold(strings.TrimSuffix(suffix, "s"), strings.TrimSuffix(unit, "s")):
			return amounts, errorAt(row.line, "%s %s is not in the unit of %s above it", c, quote(row.cell(at)), quote(first))
		}
	}
	return amounts, nil
}

// cutUnit splits "12 kg". It leaves any other cell whole.
func cutUnit(cell string) (amount, unit string) {
	at := strings.IndexFunc(cell, unicode.IsLetter)
	if at <= 0 {
		return cell, ""
	}
	unit = strings.ToLower(strings.ReplaceAll(cell[at:], "³", "3"))
	if !inAny(unit, []wordSet{weightWords, volumeWords, pieceWords}) && !pieceWords[unit+"s"] && !slices.Contains([]string{"g", "t", "l"}, unit) {
		return cell, ""
	}
	return strings.TrimSpace(cell[:at]), unit
}

// setLoads replaces a node's loads, and keeps no list of zeros.
func setLoads(node *vrp.Node, count int, load func(int) (delivery, pickup float64)) {
	deliveries, pickups := make([]float64, max(count, 1)), make([]float64, max(count, 1))
	for i := range count {
		deliveries[i], pickups[i] = load(i)
	}
	later := func(amounts []float64) []float64 {
		if !slices.ContainsFunc(amounts[1:], func(amount float64) bool { return amount != 0 }) {
			return nil
		}
		return amounts[1:]
	}
	node.Delivery, node.Pickup = deliveries[0], pickups[0]
	var needs vrp.Needs
	if node.Needs != nil {
		needs = *node.Needs
	}
	needs.Deliveries, needs.Pickups, node.Needs = later(deliveries), later(pickups), nil
	if len(needs.Deliveries)+len(needs.Pickups)+len(needs.Skills)+len(needs.VehicleTypes) > 0 {
		node.Needs = &needs
	}
}

// NeedsCapacity reports, in [Options.Edit], whether the customers have loads that
// a fleet must have a capacity for. The weights and volumes of an order list may go without.
func (f *File) NeedsCapacity() bool {
	if f.list != nil && (len(f.list.loads) == 0 || !f.list.loads[0].stated) {
		return false
	}
	return slices.ContainsFunc(f.Instance.Nodes, func(n vrp.Node) bool {
		return n.Delivery+n.Pickup > 0 || n.Needs != nil && len(n.Needs.Deliveries)+len(n.Needs.Pickups) > 0 && f.list == nil
	})
}

// fitLoads leaves out of the instance the loads that no capacity limits.
func (f *File) fitLoads() error {
	inst, loads := f.Instance, f.list.loads
	limited := func(load int) bool {
		return load < inst.Loads() && slices.ContainsFunc(inst.Fleet, func(v vrp.VehicleType) bool { return !math.IsInf(v.CapacityFor(load), 1) })
	}
	if len(loads) == 0 {
		return nil
	}
	uneven := slices.ContainsFunc(inst.Fleet, func(v vrp.VehicleType) bool {
		return v.Equipment != nil && len(v.Equipment.Capacities) != inst.Loads()-1 || v.Equipment == nil && inst.Loads() > 1
	})
	if uneven || inst.Loads() != len(loads) && (inst.Loads() > 1 || limited(0) && !loads[0].stated) {
		return fmt.Errorf("the stops have these loads: %s; give each vehicle a capacity for each, as in --capacity %s=N",
			strings.Join(inst.LoadNames, ", "), strings.Join(inst.LoadNames, "=N,"))
	}
	var kept []int
	for i, load := range loads {
		switch {
		case limited(i) && load.err != nil:
			return load.err
		case limited(i), i == 0 && load.stated:
			kept = append(kept, i)
		default:
			f.note("no capacity limits the load %s, so it is not used; give one with --capacity %s=N", quote(load.name), load.name)
		}
	}
	if len(kept) < len(loads) {
		keepLoads(inst, kept)
	}
	if len(kept) == 1 && loads[kept[0]].stated {
		inst.LoadNames = nil
	}
	return nil
}

// keepLoads reduces an instance to some of its loads.
func keepLoads(inst *vrp.Instance, kept []int) {
	for i, node := range inst.Nodes {
		setLoads(&inst.Nodes[i], len(kept), func(load int) (float64, float64) { return node.Load(kept[load]) })
	}
	for i, v := range inst.Fleet {
		var equipment vrp.Equipment
		if v.Equipment != nil {
			equipment.Skills = v.Equipment.Skills
		}
		for _, load := range kept {
			equipment.Capacities = append(equipment.Capacities, v.CapacityFor(load))
		}
		if len(kept) > 0 {
			v.Capacity, equipment.Capacities = equipment.Capacities[0], equipment.Capacities[1:]
		}
		if v.Equipment = nil; len(equipment.Capacities)+len(equipment.Skills) > 0 {
			v.Equipment = &equipment
		}
		inst.Fleet[i] = v
	}
	names := inst.LoadNames
	inst.LoadNames = nil
	for _, load := range kept {
		if load < len(names) {
			inst.LoadNames = append(inst.LoadNames, names[load])
		}
	}
}
