package tga

import (
	"fmt"
	"runtime"
	"time"
)

// Options configure an evaluator. The zero value evaluates the full
// neighbourhood, with a cache, wherever that is fastest.
type Options struct {
	// Device is Auto if empty.
	Device Device
	// Threads is the most that the Go back end uses. Zero means GOMAXPROCS.
	Threads int
	// Shape overrides how work is laid over an OpenCL device.
	Shape Shape

	// Extraction is how moves between routes are enumerated. If it is not set, it
	// is EdgeBased when Neighbors or Edges is, and otherwise NodeBased.
	Extraction Extraction
	// Neighbors is the paper's θ: each customer gets an edge from the θ customers
	// that best precede it, by distance, waiting and lateness. Zero means 20.
	Neighbors int
	// Edges is your own edge mask, in place of Neighbors. It has a list for each
	// node, and Edges[v] holds the customers that a move may put right after v.
	// Depots' lists are ignored.
	Edges [][]int

	// NoCache makes each step evaluate everything again. The moves stay the same.
	NoCache bool
	// Deadline keeps Auto from compiling kernels when little time is left.
	Deadline time.Time
	// OpenInBackground makes New return once it has found a named device, without
	// waiting for its compiler. With a Deadline, Go evaluates until the kernels are
	// ready. Without one, a call waits for them, or for the end of its context.
	OpenInBackground bool
}

// Extraction is one of the paper's ways to enumerate moves between routes.
// Moves within routes are always evaluated in full.
type Extraction int

// The extractions. The first two find the same moves, and so does the third with a full mask.
const (
	// NodeBased pairs every position with every other (the paper's NTGA).
	NodeBased Extraction = iota + 1
	// RouteBased does the same, one pair of routes at a time.
	RouteBased
	// EdgeBased tries only the moves that an edge admits (ETGA). An edge from v to
	// u admits those that put u, or a segment or tail that starts with it, right
	// after v, or right before v if v leads its route. Moves into an unused vehicle
	// need no edge, and SwapStar needs one between the two routes.
	EdgeBased
)

// Shape is how kernels lay their work over a device. It changes speed, never results.
type Shape int

// The shapes. The zero Shape follows the kind of device.
const (
	// CPUShape gives each work-item a vector of moves and long rows.
	CPUShape Shape = iota + 1
	// GPUShape gives each work-item one column, with tiles in local memory.
	GPUShape
)

// complete checks the options and fills in their defaults.
func (o Options) complete() (Options, error) {
	const defaultNeighbors, mostThreads = 20, 1024
	masked := o.Neighbors > 0 || o.Edges != nil
	var cause string
	switch {
	case o.Threads < 0 || o.Neighbors < 0:
		cause = fmt.Sprintf("Threads is %d and Neighbors is %d; neither may be negative", o.Threads, o.Neighbors)
	case o.Shape < 0 || o.Shape > GPUShape:
		cause = fmt.Sprintf("shape %d is unknown", o.Shape)
	case o.Extraction < 0 || o.Extraction > EdgeBased:
		cause = fmt.Sprintf("extraction %d is unknown", o.Extraction)
	case o.Neighbors > 0 && o.Edges != nil:
		cause = "give Neighbors or Edges, not both"
	case masked && o.Extraction != 0 && o.Extraction != EdgeBased:
		cause = "Neighbors and Edges need edge-based extraction"
	}
	if cause != "" {
		return o, fmt.Errorf("%w: %s", ErrInvalidArgument, cause)
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	o.Threads = min(o.Threads, mostThreads)
	switch {
	case masked:
		o.Extraction = EdgeBased
	case o.Extraction == EdgeBased:
		o.Neighbors = defaultNeighbors
	case o.Extraction == 0:
		o.Extraction = NodeBased
	}
	return o, o.Device.Validate()
}
