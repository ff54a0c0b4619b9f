package bench

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// Study is a series of measurements that answers one question.
type Study string

// The paper's studies, and those of what goes beyond it.
const (
	// Size is the speed-up over the baseline, node-based and edge-based, along one trajectory.
	Size Study = "size"
	// Operators is the speed-up for each family of operators.
	Operators Study = "operators"
	// Steps times each of the paper's steps with unfused kernels, against the fused ones. It needs a device.
	Steps Study = "steps"
	// Batches is the time of a sweep for each solution, as more share the launches.
	Batches Study = "batches"
	// Descent times loading a poor solution and descending: by many moves, with and without SWAP*, and by best
	// moves. On a device it counts waits and bytes too and, in the GPU shape, the share of lanes that have a cell to look at.
	Descent Study = "descent"
	// Scale is the time and memory that it takes to construct and descend on large instances.
	Scale Study = "scale"
	// Traffic counts the launches, waits and bytes of a step, and the share of its lanes that have work.
	// It needs a device.
	Traffic Study = "traffic"
	// Solver is the default solver's gap against time, and its steps a second. The gap is to the case's
	// solution or, if it has none, to the best that any run found.
	Solver Study = "solver"
	// Parity checks that best moves, a descent and the solver end in the same routes as in Go. It needs a device.
	Parity Study = "parity"
)

// The studies whose figures have targets. Those are set for 1,000 customers on two cores of PoCL.
const (
	// FullSweep and EdgeSweep are the speed-ups of one sweep, from good, poor and random solutions.
	FullSweep Study = "full-sweep"
	EdgeSweep Study = "edge-sweep"
	// Cache compares a whole descent with and without the cache.
	Cache Study = "cache"
	// ManyMoves compares descents that apply many moves a round and one.
	ManyMoves Study = "many-moves"
	// Update is the share of an edge-based step that goes to applying a move and sending it to the device.
	Update Study = "update"
)

// plan is how a study is carried out and drawn.
type plan struct {
	title       string
	measure     func(*lab, context.Context) error
	sizes       []int
	needsDevice bool
	units       []string // that the picture shows
}

var plans = map[Study]plan{
	Size:      {"Speed-up over the baseline", (*lab).size, []int{100, 200, 400, 700, 1000}, false, []string{times}},
	Operators: {"Speed-up for each operator", (*lab).operators, []int{100, 300, 1000}, false, []string{times}},
	Steps:     {"Time of each step, for moves between routes", (*lab).steps, []int{100, 300, 1000}, true, []string{millis}},
	Batches:   {"Time of a sweep for each solution of a batch", (*lab).batches, []int{1000}, false, []string{millis}},
	Descent:   {"Time of a whole descent", (*lab).wholeDescents, []int{300, 1000}, false, []string{millis}},
	Scale:     {"Constructing and descending at scale", (*lab).scale, []int{3000, 10000, 30000}, false, []string{seconds, megabytes}},
	Traffic:   {"Traffic of one step", (*lab).traffic, []int{1000}, true, []string{bytesUnit}},
	FullSweep: {"Speed-up of a full sweep", (*lab).fullSweep, []int{1000}, false, []string{times}},
	EdgeSweep: {"Speed-up of an edge-based sweep", (*lab).edgeSweep, []int{1000}, false, []string{times}},
	Cache:     {"Speed-up of a descent from the cache", (*lab).cache, []int{1000}, false, []string{times}},
	ManyMoves: {"Many moves a round against one", (*lab).manyMoves, []int{1000}, false, []string{times}},
	Update:    {"Update and transfer as a share of a step", (*lab).update, []int{1000, 3000, 10000}, false, []string{percent}},
	Solver:    {"The solver's gap against time", (*lab).solver, []int{1000}, false, []string{percent}},
	Parity:    {"Routes that differ from those of Go", (*lab).parity, []int{200}, true, nil},
}

// headlines has the quantities that a summary shows, for the studies of which it does not show all.
var headlines = map[Study][]string{
	Size:    {"sweep"},
	Descent: {"descent", "descent with SWAP*", "waits"},
	Solver:  {stepsQuantity, finalGap},
}

// Validate reports whether the study exists.
func (s Study) Validate() error {
	if _, ok := plans[s]; !ok {
		return fmt.Errorf("%w: study %q is not one of %v", tga.ErrInvalidArgument, string(s), slices.Sorted(maps.Keys(plans)))
	}
	return nil
}

// Run carries out a study on the cases or, if there are none, on generated instances of the three
// problems. If it needs a device and there is none, the error wraps [tga.ErrNoOpenCL]. After any error,
// the report holds what had been measured.
func Run(ctx context.Context, study Study, cases []Case, options Options) (Report, error) {
	report := Report{Study: study, Host: fmt.Sprintf("%s/%s, %d CPUs, %s", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())}
	if err := study.Validate(); err != nil {
		return report, err
	}
	m, err := newMachine(options)
	if err != nil {
		return report, err
	}
	if study != Solver && study != Parity {
		m.devices = m.devices[:min(len(m.devices), 1)]
	}
	report.Device = m.deviceNames()
	p := plans[study]
	if p.needsDevice && m.device == nil {
		return report, m.absent
	}
	if len(m.Sizes) > 0 {
		p.sizes = m.Sizes
	}
	if len(cases) == 0 {
		if cases, err = generatedCases(p.sizes); err != nil {
			return report, err
		}
	}
	for i, c := range cases {
		l, err := newLab(m, c)
		if err != nil {
			return report, err
		}
		if m.Progress != nil {
			m.Progress(float64(i)/float64(len(cases)), c.Instance.Name)
		}
		err = p.measure(l, ctx)
		report.Measurements = append(report.Measurements, l.measurements...)
		if err != nil {
			return report, fmt.Errorf("%s on %s: %w", study, c.Instance.Name, err)
		}
	}
	return report, nil
}

func generatedCases(sizes []int) ([]Case, error) {
	const routeLength = 20 // the mean of the paper's benchmarks is of this order
	var cases []Case
	for _, problem := range []vrpgen.Problem{vrpgen.CVRP, vrpgen.VRPTW, vrpgen.VRPSPDTW} {
		for _, size := range sizes {
			inst, err := vrpgen.Generate(vrpgen.Options{Problem: problem, Customers: size, Seed: 1, RouteLength: routeLength})
			if err != nil {
				return nil, err
			}
			cases = append(cases, Case{Instance: inst})
		}
	}
	return cases, nil
}
