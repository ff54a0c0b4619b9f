package memetic

import (
	"math"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// steep is the ratio of an evaluator's default penalties to the natural ones.
const steep = 100

var unlimited = math.Inf(1)

// grade ranks solutions that serve the same customers.
type grade struct {
	// violation is the excess at the instance's natural penalties: zero if there is none.
	violation float64
	cost      float64
}

func (g grade) feasible() bool { return g.violation == 0 }

func (g grade) beats(other grade) bool {
	if g.violation != other.violation {
		return g.violation < other.violation
	}
	return g.cost < other.cost
}

// plan is a graded set of routes. Its visits are never changed, so plans may share them.
type plan struct {
	grade
	routes []vrp.Route
}
