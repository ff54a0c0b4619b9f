// Package awkward generates, for tests, days that are shaped like real ones and
// unlike benchmarks. Each comes with a feasible plan that a dispatcher would
// find obvious, or that was planted, so a solver has something to match.
package awkward

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Day is an instance and a good, feasible plan for it. The plan need not be optimal.
type Day struct {
	Instance *vrp.Instance
	Plan     vrp.Solution
}

// Kind is a family of days.
type Kind struct {
	Name string
	// Day returns the same day for the same seed.
	Day func(seed uint64) Day
}

// Kinds lists every family, each with 60 to 600 customers.
func Kinds() []Kind {
	groups := func(name string, g Groups) Kind { return Kind{name, g.Day} }
	sized := func(name string, day func(uint64, int) Day, size int) Kind {
		return Kind{name, func(seed uint64) Day { return day(seed, size) }}
	}
	return []Kind{
		groups("tower blocks", Groups{Count: 4, Size: 100}),
		groups("tower blocks with windows", Groups{Count: 4, Size: 80, Windows: true}),
		groups("tower blocks with capacities", Groups{Count: 6, Size: 70, PerVehicle: 2}),
		groups("villages", Groups{Count: 4, Size: 81, Spacing: 0.02}),
		groups("villages by latitude", Groups{Count: 4, Size: 81, Spacing: 0.02, Windows: true, PerVehicle: 2, Geographic: true}),
		groups("villages by matrix", Groups{Count: 3, Size: 81, Spacing: 0.02, Matrix: true}),
		{"mornings and afternoons", MorningsAndAfternoons},
		{"one street", OneStreet},
		{"a stray address", StrayAddress},
		sized("a long route", LongRoute, 24),
		sized("sparse roads", SparseRoads, 70),
		{"a one-way ring", OneWayRing},
		{"vans and lorries", VansAndLorries},
		{"large fixed costs", LargeFixedCosts},
		{"a cheap distant depot", CheapDistantDepot},
		{"appointments", Appointments},
		sized("exact packing", ExactPacking, 30),
		{"weight and volume", WeightAndVolume},
		{"deliver before collecting", DeliverBeforeCollecting},
		{"a scarce skill", ScarceSkill},
		{"prizes that pay together", PrizesThatPayTogether},
		{"paid waiting", PaidWaiting},
		{"too few vehicles", TooFewVehicles},
		{"vans already out", VansAlreadyOut},
	}
}

// builder adds customers route by route, and then hides the plan by renumbering them.
type builder struct {
	*rand.Rand
	inst *vrp.Instance
	plan vrp.Solution
	// leg, if set, fills a matrix. It takes nodes as they were numbered when added.
	leg func(from, to int) float64
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x61776b77617264)) }

// newBuilder starts with one depot, at the origin.
func newBuilder(seed uint64, fleet ...vrp.VehicleType) *builder {
	return &builder{Rand: newRand(seed), inst: &vrp.Instance{Nodes: make([]vrp.Node, 1), Fleet: fleet}}
}

// route adds customers whom one vehicle serves in this order, and returns their numbers.
func (b *builder) route(vehicleType int, customers []vrp.Node) []int {
	visits := make([]int, len(customers))
	for i := range visits {
		visits[i] = len(b.inst.Nodes) + i
	}
	b.leaveOut(customers)
	b.plan.Routes = append(b.plan.Routes, vrp.Route{Type: vehicleType, Visits: visits})
	return slices.Clone(visits)
}

func (b *builder) leaveOut(customers []vrp.Node) { b.inst.Nodes = append(b.inst.Nodes, customers...) }

func (b *builder) day() Day {
	inst := *b.inst
	number := make([]int, len(inst.Nodes))
	for i := range number {
		number[i] = i
	}
	customers := number[inst.FirstCustomer():]
	b.Shuffle(len(customers), func(i, j int) { customers[i], customers[j] = customers[j], customers[i] })

	inst.Nodes = make([]vrp.Node, len(number))
	for old, node := range b.inst.Nodes {
		inst.Nodes[number[old]] = node
	}
	if b.leg != nil {
		inst.Distances = squareMatrix(len(number))
		for from := range number {
			inst.Nodes[from].X, inst.Nodes[from].Y = 0, 0
			for to := range number {
				if from != to {
					inst.Distances[number[from]][number[to]] = b.leg(from, to)
				}
			}
		}
	}
	renumber := func(visits []int) {
		for i, old := range visits {
			visits[i] = number[old]
		}
	}
	for _, route := range b.plan.Routes {
		renumber(route.Visits)
	}
	for _, v := range inst.Fleet {
		renumber(v.StartedVisits())
	}
	return Day{&inst, b.plan}
}

func squareMatrix(size int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, size*size), size))
}

// polar returns the place at a distance from the origin, so many turns round it.
func polar(distance, turns float64) (x, y float64) {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return distance * cos, distance * sin
}

// district returns copies of a customer within a radius of a place, in the order of a sweep round it.
func (b *builder) district(customer vrp.Node, count int, distance, turns, radius float64) []vrp.Node {
	x, y := polar(distance, turns)
	customers := slices.Repeat([]vrp.Node{customer}, count)
	for i := range customers {
		dx, dy := polar(radius*(0.8+0.2*b.Float64()), turns+0.5+(float64(i)+b.Float64())/float64(count))
		customers[i].X, customers[i].Y = x+dx, y+dy
	}
	return customers
}

// sweep returns count customers with a delivery of one, scattered round the origin, by angle.
func (b *builder) sweep(count int, radius float64) []vrp.Node {
	customers := make([]vrp.Node, count)
	for i := range customers {
		customers[i] = vrp.Node{X: math.Round(radius * (2*b.Float64() - 1)), Y: math.Round(radius * (2*b.Float64() - 1)), Delivery: 1}
	}
	slices.SortStableFunc(customers, func(a, b vrp.Node) int { return cmp.Compare(math.Atan2(a.Y, a.X), math.Atan2(b.Y, b.X)) })
	return customers
}
