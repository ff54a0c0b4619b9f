package vrpgen

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Problem is a kind of instance.
type Problem string

// The problems.
const (
	CVRP     Problem = "cvrp"     // deliveries
	VRPTW    Problem = "vrptw"    // deliveries and time windows
	VRPSPDTW Problem = "vrpspdtw" // deliveries, pickups and time windows
)

// ErrInvalidOptions marks options that describe no instance.
var ErrInvalidOptions = errors.New("invalid generator options")

// Options describe an instance.
type Options struct {
	// Problem is CVRP if empty.
	Problem Problem
	// Customers is at most 1,000,000. Zero makes an instance with only a depot.
	Customers int
	// Seed picks one instance among those that fit the other options.
	Seed uint64
	// RouteLength is how many average customers fill a vehicle. Zero means 10.
	RouteLength int
	// Clusters is the number of towns that customers gather in. Zero spreads them evenly.
	Clusters int
	// WindowPercent is a window's mean width, as a percentage of the day. Zero means 20.
	WindowPercent int
}

const (
	mostCustomers = 1_000_000
	mostDemand    = 99
	meanDemand    = (1 + mostDemand) / 2
	serviceTime   = 10
)

// Generate makes the instance that opts describe. The error wraps
// [ErrInvalidOptions]. It is safe for concurrent use.
func Generate(opts Options) (*vrp.Instance, error) {
	opts.Problem = cmp.Or(opts.Problem, CVRP)
	opts.RouteLength = cmp.Or(opts.RouteLength, 10)
	opts.WindowPercent = cmp.Or(opts.WindowPercent, 20)
	if err := opts.validate(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalidOptions, err)
	}
	g := generator{opts: opts, source: rand.NewPCG(opts.Seed, 0x7e450a), side: root(1000 * int64(max(opts.Customers, 1000)))}
	inst := &vrp.Instance{
		Name:     fmt.Sprintf("%s-n%d-s%d", opts.Problem, opts.Customers, opts.Seed),
		Nodes:    g.place(),
		Fleet:    []vrp.VehicleType{{Capacity: float64(max(meanDemand*opts.RouteLength, mostDemand))}},
		Rounding: vrp.Nearest,
	}
	customers := inst.Nodes[1:]
	for i := range customers {
		customers[i].Delivery = float64(g.between(1, mostDemand))
	}
	if opts.Problem != CVRP {
		inst.Rounding = vrp.Trunc1
		g.schedule(inst.Nodes)
	}
	if opts.Problem == VRPSPDTW {
		inst.Rounding = vrp.Exact
		for i := range customers {
			customers[i].Pickup = float64(g.between(1, mostDemand))
		}
	}
	return inst, nil
}

func (o Options) validate() error {
	if o.Problem != CVRP && o.Problem != VRPTW && o.Problem != VRPSPDTW {
		return fmt.Errorf("problem %q is none of %s, %s and %s", o.Problem, CVRP, VRPTW, VRPSPDTW)
	}
	for _, option := range []struct {
		name        string
		value, most int
	}{
		{"number of customers", o.Customers, mostCustomers},
		{"route length", o.RouteLength, mostCustomers},
		{"number of clusters", o.Clusters, mostCustomers},
		{"window percentage", o.WindowPercent, 100},
	} {
		if option.value < 0 || option.value > option.most {
			return fmt.Errorf("the %s is %d, outside 0 to %d", option.name, option.value, option.most)
		}
	}
	return nil
}

type generator struct {
	opts   Options
	source *rand.PCG
	side   int64
}

// between draws from low to high inclusive. It uses the bare generator, whose
// sequence is fixed, and not rand.Rand, whose methods a Go release may change.
func (g generator) between(low, high int64) int64 {
	return low + int64(g.source.Uint64()%uint64(high-low+1))
}

// root returns the square root of n, rounded up.
func root(n int64) int64 { return int64(math.Ceil(math.Sqrt(float64(n)))) }

func (g generator) place() []vrp.Node {
	reach := g.side / 2
	towns := [][2]int64{{reach, reach}}
	if g.opts.Clusters > 0 {
		reach = max(g.side/(3*root(int64(g.opts.Clusters))), 1)
		towns = make([][2]int64, g.opts.Clusters)
		for i := range towns {
			towns[i] = [2]int64{g.between(reach, g.side-reach), g.between(reach, g.side-reach)}
		}
	}
	offset := func() int64 {
		if g.opts.Clusters == 0 {
			return g.between(-reach, reach)
		}
		return g.between(0, reach) + g.between(0, reach) - reach // densest at the centre
	}
	nodes := make([]vrp.Node, g.opts.Customers+1)
	nodes[0].X, nodes[0].Y = float64(g.side/2), float64(g.side/2)
	for i := 1; i < len(nodes); i++ {
		town := towns[g.between(0, int64(len(towns)-1))]
		nodes[i].X, nodes[i].Y = float64(town[0]+offset()), float64(town[1]+offset())
	}
	return nodes
}

// schedule gives each customer a window around a moment at which a vehicle of
// its own could serve it. The day is long enough for a full vehicle's route.
func (g generator) schedule(nodes []vrp.Node) {
	leg := 2 * g.side / root(int64(len(nodes)))
	day := 3*g.side/2 + int64(g.opts.RouteLength)*(serviceTime+leg)
	width := day * int64(g.opts.WindowPercent) / 100
	nodes[0].Window = &vrp.Window{Latest: float64(day)}
	for i := 1; i < len(nodes); i++ {
		dx, dy := int64(nodes[i].X-nodes[0].X), int64(nodes[i].Y-nodes[0].Y)
		first := root(dx*dx + dy*dy)
		last := day - first - serviceTime
		moment, half := g.between(first, last), g.between(width/4, 3*width/4)
		nodes[i].Service = serviceTime
		nodes[i].Window = &vrp.Window{Earliest: float64(max(moment-half, 0)), Latest: float64(min(moment+half, last))}
	}
}
