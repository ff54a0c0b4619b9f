package anneal

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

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
	T := func(name string, v float64) int32 { return int32(search.Tune(name, v)) }
	near, anchors, ends := 64.0, 20.0, 300.0
	if p.Windows {
		near, anchors, ends = 100, 20, 100
	}
	return tuning{
		near: T("near", near), anchors: T("anchors", anchors), removed: T("removed", 10), longest: T("longest", 10), split: T("split", 512), spared: T("spared", 100),
		blink: T("blink", 10), ends: T("ends", ends), toSpare: 640, divide: T("divide", 12), retype: T("retype", 100),
		nearMissing: T("nearMissing", 400), takes: T("takes", 8), take: T("take", 700), boost: T("boost", 300), scatter: T("scatter", 900), district: T("district", 20),
	}
}

// mostAnchors bounds a customer's anchors, which with windows come from two lists.
func (t *tuning) mostAnchors() int32 { return 2*t.anchors + 1 }
