package cooling

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// chain is one course of annealing.
type chain struct {
	// plan is where it stands, and best the best plan of its last epoch.
	plan, best search.Plan
	// width is the number of lanes in its rounds.
	width int
	// surcharges are its absence counters, once it has left a required customer out.
	surcharges []int64
	// overload holds by node the logarithm of what overload costs there, once capacity is soft.
	overload []float64
}

// chains are courses that run side by side.
type chains struct {
	members []chain
	// mostParts says into how many parts a plan may be cut.
	mostParts func(search.Plan) int
}

// best returns the best plan of the last epoch.
func (c *chains) best() search.Plan {
	best := c.members[0].best
	for i := range c.members {
		best = bestOf(best, c.members[i].best)
	}
	return best
}

// newChains returns as many chains as it takes to keep every thread busy.
func (r *run) newChains(p search.Plan, mostParts func(search.Plan) int) *chains {
	return &chains{slices.Repeat([]chain{{plan: p, best: p, width: firstWidth}}, max(r.Threads/mostParts(p), 1)), mostParts}
}

// fill adds chains while a device has room for more jobs. Only the clock may steer that.
func (r *run) fill(c *chains) {
	each := max(min(r.Threads, c.mostParts(c.members[0].plan)), partsToCache(c.members[0].plan))
	for r.Limit == 0 && r.Engine.Capacity() > r.Threads && (len(c.members)+1)*each <= r.Engine.Capacity() {
		twin := c.members[r.Rand.IntN(len(c.members))]
		twin.surcharges, twin.overload = slices.Clone(twin.surcharges), slices.Clone(twin.overload)
		c.members = append(c.members, twin)
	}
}

// partsToCache returns how many parts it takes for each to stay in a core's cache, or to have just enough routes.
func partsToCache(p search.Plan) int {
	const cachedCustomers, enoughRoutes, mostCustomers = 600, 8, 1400
	return p.Size() / min(max(cachedCustomers, int(enoughRoutes*p.RouteLength())), mostCustomers)
}

// wholePlans is mostParts for fitting a fleet, where room anywhere may be needed.
func wholePlans(p search.Plan) int {
	const mostCustomers = 1200
	return min(1+p.Size()/mostCustomers, mostParts(p))
}

// mostParts returns into how many parts a plan can be cut before they get too small to improve.
func mostParts(p search.Plan) int {
	const fewestCustomers, fewestRoutes = 125, 4
	return max(min(p.Size()/fewestCustomers, len(p.Routes)/fewestRoutes), 1)
}

const firstWidth = 16

// nextWidth makes rounds as wide as they can be while few of their lanes conflict:
// narrow when it is hot or routes are few, and wide when it is cold.
func nextWidth(width, made, lanes int) int {
	const usefulShare = 0.8
	if float64(made) < usefulShare*float64(lanes) {
		return max(width*3/4, firstWidth/2)
	}
	return min(width*4/3, anneal.MostLanes)
}
