package memetic

import (
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// weights holds a number for each kind of excess: overload, lateness, overtime and overrun.
type weights [4]float64

var feasibleOnly = tga.Penalties{FeasibleOnly: true}

func amounts(e vrp.Excess) weights { return weights{e.Overload, e.Lateness, e.Overtime, e.Overrun} }

func (w weights) penalties() tga.Penalties {
	return tga.Penalties{Overload: w[0], Lateness: w[1], Overtime: w[2], Overrun: w[3]}
}

func (w weights) price(e vrp.Excess) (sum float64) {
	for i, amount := range amounts(e) {
		sum += float64(w[i] * amount)
	}
	return sum
}

func (w weights) times(factor float64) weights {
	for i := range w {
		w[i] *= factor
	}
	return w
}
