package tensor

import (
	"context"
	"math"
)

// Backend evaluates plans. An Engine calls it from one goroutine at a time.
type Backend interface {
	// Evaluate fills in the Found of every job, and the plan's Tensor if it has
	// one. After an error they mean nothing, but the same plan may be given to
	// another back end.
	Evaluate(ctx context.Context, plan *Plan) error
	// Close frees what the back end holds.
	Close() error
}

// Plan is one step's work, for every solution that takes part.
type Plan struct {
	Variants
	// Edges is nil unless extraction is edge-based.
	Edges *Edges
	Jobs  []*Job
	// Tensor, if not nil, is filled with NoScore and is to receive the score of
	// every move of the plan's one job, at [mirrored][x][y] by cut ID. For
	// insertions it is [index in Customers][y].
	Tensor []int64
}

// NoFloor is the Floor of a job that wants its best move alone.
const NoFloor = math.MinInt64

// Job is the work on one solution. It is made of tasks: a route pair, a row, a
// SWAP* pair or a customer. Found must hold the best move of the job, and the
// best move of each task if that scores Floor or less. Moves that score above
// Limit are not wanted, and anything else in Found is ignored.
type Job struct {
	State        *State
	Floor, Limit int64

	// Triangle asks for all moves between routes, as one task: node-based extraction.
	Triangle bool
	// Strips asks for each pair of routes that has one in the set: route-based extraction.
	Strips Set
	// Pairs asks for further pairs of routes, of which neither is in Strips.
	Pairs [][2]int32
	// Rows asks, for each cut, for the moves within its route in which it is the
	// earlier cut, and for those that edges admit with it as the first cut. With
	// Incoming, it also asks for those with it as the second.
	Rows     Set
	Incoming bool
	// Stars asks for SWAP* between pairs of routes. Each pair comes in both
	// orders, and the two tasks together must find the pair's best move.
	Stars [][2]int32
	// Customers asks for insertions of each.
	Customers []int32

	Found []Found
}

// Found is a task's best move.
type Found struct {
	Candidate
	// Owner is the cut of a row task, the index of a customer task, and otherwise NoOwner.
	Owner int32
}

// NoOwner is the Owner of a move found in a pair of routes.
const NoOwner = -1

func (j *Job) reset(s *State, floor, limit int64) {
	j.Strips.Clear()
	j.Rows.Clear()
	*j = Job{State: s, Floor: floor, Limit: limit, Strips: j.Strips, Pairs: j.Pairs[:0], Rows: j.Rows, Stars: j.Stars[:0], Found: j.Found[:0]}
}

// InStrip reports whether the pair of r and other belongs to r's strip, so that
// no pair belongs to two.
func (j *Job) InStrip(r, other int32) bool {
	return !j.State.Routes[other].Idle() && (other > r || !j.Strips.Has(other))
}

// Dense reports whether the job needs a Layout.
func (j *Job) Dense() bool { return j.Triangle || len(j.Strips.Members)+len(j.Pairs) > 0 }

// Cells estimates the plan's work, in pairs of cuts.
func (p *Plan) Cells() int64 {
	var cells int64
	for _, j := range p.Jobs {
		s := j.State
		cuts := int64(s.IDs())
		perRoute := cuts / int64(len(s.Routes)+1)
		perRow := perRoute / 2
		if p.Edges != nil {
			// An edge costs several cells of a dense scan: it is looked up, and passes the gate more often.
			perRow += 4 * int64(len(p.Edges.Into.Nodes)) / cuts
		}
		if strips := min(int64(len(j.Strips.Members))*perRoute, cuts); j.Triangle {
			cells += cuts * cuts / 2
		} else {
			cells += strips * (cuts - strips/2)
		}
		cells += int64(len(j.Rows.Members))*perRow + int64(len(j.Pairs)+len(j.Stars))*perRoute*perRoute + int64(len(j.Customers))*cuts
	}
	return cells
}
