package anneal

import "github.com/tensorvrp/tensorvrp/internal/exact"

// tuning holds the constants of a proposal. Chances are in 1,024ths.
type tuning struct {
	// near and anchors are the lengths of the neighbour lists.
	near, anchors int32
	// removed is the mean number of customers that a ruin removes, and longest the most from one route.
	removed, longest int32
	// split is the chance that a string spares its middle, and spared the mean length of that.
	split, spared int32
	// blink is the chance of overlooking the best position, and ends that of looking at the ends of all routes.
	blink, ends int32
	// The chances of dividing a route, of changing its vehicle, and that the new one is a spare.
	divide, retype, toSpare int32
	// nearMissing is the chance of ruining around a required customer who is unserved.
	nearMissing int32
	// A ruin queues up to takes of the unserved customers that it passes, each with the chance take.
	takes, take int32
	// boost is the chance of paying more than a prize, which a new cluster of optional customers needs.
	boost int32
	// district is the chance of a ruin that can drop or take dozens of optional customers at once.
	district int32
	// scatter is the chance of a scattered ruin in a job that asks for them.
	scatter int32
}

func newTuning(p *exact.Problem) tuning {
	t := tuning{
		near: 64, anchors: 16, removed: 10, longest: 10, split: 512, spared: 100, blink: 10, ends: 150,
		divide: 12, retype: 100, toSpare: 640, nearMissing: 400, takes: 8, take: 700, boost: 300, district: 20, scatter: 900,
	}
	if p.Windows {
		// Most of the nearest are served at another time of day, and load alone rules out few routes.
		t.near, t.removed, t.ends = 100, 13, 40
	}
	return t
}

// mostAnchors bounds a customer's anchors, which with windows come from two lists.
func (t *tuning) mostAnchors() int32 { return 2*t.anchors + 1 }
