package awkward

import (
	"math"
	"math/rand/v2"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Tiny returns a valid instance with a random mix of all the rules. It has no
// plan, and may have no feasible one: enumerate to find out.
func Tiny(seed uint64, customers int) *vrp.Instance {
	for rng := newRand(seed); ; {
		t := tiny{Rand: rng, inst: &vrp.Instance{Depots: 1 + rng.IntN(2), Rounding: vrp.Nearest}}
		t.inst.Nodes, t.inst.Fleet = make([]vrp.Node, t.inst.Depots+customers), make([]vrp.VehicleType, 1+rng.IntN(3))
		t.basics()
		share := 0.1 + 0.4*rng.Float64()
		for _, add := range []func(){
			t.matrices, t.missingRoads, t.pickups, t.extraLoads, t.windows, t.shifts, t.ends, t.limits,
			t.costs, t.timeCosts, t.skills, t.pins, t.prizes, t.unserved, t.started,
		} {
			if rng.Float64() < share {
				add()
			}
		}
		if t.inst.Validate() == nil {
			return t.inst
		}
	}
}

type tiny struct {
	*rand.Rand
	inst *vrp.Instance
}

// between draws a whole number, both ends included.
func (t tiny) between(low, high int) float64 { return float64(low + t.IntN(high-low+1)) }

// sometimes is between, or as often zero.
func (t tiny) sometimes(low, high int) float64 { return t.between(0, 1) * t.between(low, high) }

func (t tiny) eachCustomer(change func(*vrp.Node)) {
	for i := t.inst.Depots; i < len(t.inst.Nodes); i++ {
		change(&t.inst.Nodes[i])
	}
}

func (t tiny) eachType(change func(*vrp.VehicleType)) {
	for i := range t.inst.Fleet {
		change(&t.inst.Fleet[i])
	}
}

func needs(n *vrp.Node) *vrp.Needs {
	if n.Needs == nil {
		n.Needs = &vrp.Needs{}
	}
	return n.Needs
}

func equipment(v *vrp.VehicleType) *vrp.Equipment {
	if v.Equipment == nil {
		v.Equipment = &vrp.Equipment{}
	}
	return v.Equipment
}

func (t tiny) basics() {
	for i := range t.inst.Nodes {
		t.inst.Nodes[i].X, t.inst.Nodes[i].Y = t.between(0, 30), t.between(0, 30)
	}
	t.eachCustomer(func(n *vrp.Node) { n.Delivery, n.Service = t.between(0, 9), t.sometimes(1, 10) })
	t.eachType(func(v *vrp.VehicleType) {
		v.Count, v.Capacity, v.Depot = t.IntN(3), t.between(6, 25), t.IntN(t.inst.Depots)
	})
}

// matrix is asymmetric, and breaks the triangle inequality.
func (t tiny) matrix() [][]float64 {
	matrix := squareMatrix(len(t.inst.Nodes))
	for from, row := range matrix {
		for to := range row {
			if from != to {
				row[to] = t.between(0, 40)
			}
		}
	}
	return matrix
}

func (t tiny) matrices() {
	if t.inst.Distances = t.matrix(); t.IntN(2) == 0 {
		t.inst.Durations = t.matrix()
	}
}

func (t tiny) missingRoads() {
	t.inst.Distances = t.matrix()
	for from, row := range t.inst.Distances {
		for to := range row {
			if from != to && t.IntN(4) == 0 {
				row[to] = vrp.NoRoad
			}
		}
	}
}

func (t tiny) pickups() { t.eachCustomer(func(n *vrp.Node) { n.Pickup = t.sometimes(1, 9) }) }

func (t tiny) extraLoads() {
	for range 1 + t.IntN(2) {
		t.eachType(func(v *vrp.VehicleType) { equipment(v).Capacities = append(equipment(v).Capacities, t.between(6, 20)) })
		t.eachCustomer(func(n *vrp.Node) {
			needs(n).Deliveries = append(needs(n).Deliveries, t.between(0, 7))
			needs(n).Pickups = append(needs(n).Pickups, t.sometimes(0, 7))
		})
	}
}

func (t tiny) window(latestOpening, shortest, longest int) *vrp.Window {
	if t.IntN(4) == 0 {
		return nil
	}
	opens := t.between(0, latestOpening)
	return &vrp.Window{Earliest: opens, Latest: opens + t.between(shortest, longest)}
}

func (t tiny) windows() { t.eachCustomer(func(n *vrp.Node) { n.Window = t.window(100, 0, 50) }) }

func (t tiny) shifts() {
	t.eachType(func(v *vrp.VehicleType) { v.Shift = t.window(40, 60, 160) })
	for depot := range t.inst.Depots {
		t.inst.Nodes[depot].Window, t.inst.Nodes[depot].Service = t.window(60, 100, 200), t.sometimes(1, 5)
	}
}

func (t tiny) ends() {
	t.eachType(func(v *vrp.VehicleType) {
		if v.Open = t.IntN(2) == 0; !v.Open {
			end := t.IntN(t.inst.Depots)
			v.EndDepot = &end
		}
	})
}

func (t tiny) limits() {
	t.eachType(func(v *vrp.VehicleType) {
		v.MaxDuration, v.MaxWork, v.MaxDistance = t.sometimes(50, 130), t.sometimes(50, 120), t.sometimes(40, 100)
		v.MaxStops = int(t.sometimes(1, 4))
	})
}

func (t tiny) costs() {
	scale := math.Pow10(t.IntN(5))
	t.eachType(func(v *vrp.VehicleType) { v.FixedCost, v.DistanceCost = scale*t.sometimes(1, 30), t.between(1, 6)/2 })
}

func (t tiny) timeCosts() {
	t.eachType(func(v *vrp.VehicleType) { v.DurationCost, v.TravelCost = t.sometimes(1, 4)/2, t.sometimes(1, 4)/2 })
}

func (t tiny) skills() {
	for _, skill := range []string{"lift", "cold"} {
		certain := &t.inst.Fleet[t.IntN(len(t.inst.Fleet))]
		t.eachType(func(v *vrp.VehicleType) {
			if v == certain || t.IntN(2) == 0 {
				equipment(v).Skills = append(equipment(v).Skills, skill)
			}
		})
		t.eachCustomer(func(n *vrp.Node) {
			if t.IntN(3) == 0 {
				needs(n).Skills = append(needs(n).Skills, skill)
			}
		})
	}
}

func (t tiny) pins() {
	t.eachCustomer(func(n *vrp.Node) {
		if types := len(t.inst.Fleet); t.IntN(3) == 0 {
			needs(n).VehicleTypes = t.Perm(types)[:1+t.IntN(types)]
		}
	})
}

func (t tiny) prizes() {
	t.eachCustomer(func(n *vrp.Node) { n.Prize, n.Optional = t.sometimes(1, 60), t.IntN(8) == 0 })
}

func (t tiny) unserved() {
	t.inst.AllowUnserved = true
	t.eachCustomer(func(n *vrp.Node) {
		if n.Required() {
			n.Priority = int(t.sometimes(1, 3))
		}
	})
}

func (t tiny) started() {
	free := t.Perm(t.inst.Customers())
	t.eachType(func(v *vrp.VehicleType) {
		var visits []int
		for range min(t.IntN(3), len(free)) {
			visits, free = append(visits, t.inst.Depots+free[0]), free[1:]
		}
		if len(visits) > 0 {
			v.Count, v.Started = 1, &vrp.Started{Visits: visits}
		}
	})
}
