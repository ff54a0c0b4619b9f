package solve

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// ErrInvalidOptions marks options that make no sense.
var ErrInvalidOptions = errors.New("invalid solver options")

// Algorithm names a solver.
type Algorithm string

// The solvers.
const (
	// Annealing is ruin and recreate under simulated annealing. It finds the better routes.
	Annealing Algorithm = "annealing"
	// Memetic is the memetic algorithm of Lei, Hao and Wu.
	Memetic Algorithm = "memetic"
)

// Options configure [Solve]. The zero value anneals on every core, for a
// number of iterations that suits the size of the instance.
type Options struct {
	// Algorithm is Annealing if empty.
	Algorithm Algorithm

	// TimeLimit counts from the call of Solve. Zero means none.
	TimeLimit time.Duration
	// Iterations limits the proposals of Annealing, each ruined and recreated,
	// or the generations of Memetic. Zero means no limit.
	Iterations int
	// Stagnation stops Memetic after so many generations with no new best. Zero
	// means never, unless there is no other limit.
	Stagnation int
	// Population is the size of Memetic's population, the paper's μ. Zero picks one.
	Population int

	// Seed picks the random choices. The same Seed, Iterations and Threads give
	// the same routes on every device and machine, unless time runs out first.
	// Distances from latitude and longitude alone may differ between architectures.
	Seed uint64
	// Threads is the number of workers. Zero means one for each core.
	Threads int
	// Device is where Annealing runs its rounds, and Memetic its evaluator. With a
	// time limit, Go searches while a device compiles its kernels.
	Device tga.Device
	// Neighbors is the θ of descents, as in [tga.Options]. Zero means 20.
	Neighbors int
	// FullNeighborhood makes Memetic search every pair of positions, as the paper's MA-N and MA-NTGA do.
	FullNeighborhood bool

	// AllowUnserved solves as if the instance had [vrp.Instance.AllowUnserved] set.
	AllowUnserved bool
	// Initial is a solution to start from, which Solve does not change. It may be
	// infeasible or leave customers out. If it is feasible, the result is no worse.
	Initial *vrp.Solution
	// Progress is called on the goroutine of Solve, up to 50 times a second and
	// once at the end. The search waits for it.
	Progress func(Progress)
	// ProgressRoutes has each call of Progress hand over a copy of the best routes so far.
	ProgressRoutes bool
}

func (o *Options) validate() error {
	if o.Algorithm != "" && o.Algorithm != Annealing && o.Algorithm != Memetic {
		return fmt.Errorf("%w: the algorithm is %q, not %q or %q", ErrInvalidOptions, o.Algorithm, Annealing, Memetic)
	}
	if err := o.Device.Validate(); err != nil {
		return fmt.Errorf("%w: %w", ErrInvalidOptions, err)
	}
	if o.TimeLimit < 0 {
		return fmt.Errorf("%w: the time limit of %v is negative", ErrInvalidOptions, o.TimeLimit)
	}
	for _, count := range []struct {
		name  string
		value int
	}{
		{"iterations", o.Iterations}, {"stagnation", o.Stagnation}, {"population", o.Population},
		{"threads", o.Threads}, {"neighbors", o.Neighbors},
	} {
		if count.value < 0 {
			return fmt.Errorf("%w: %s is %d, which is negative", ErrInvalidOptions, count.name, count.value)
		}
	}
	if o.Algorithm != Memetic && (o.Stagnation > 0 || o.Population > 0 || o.FullNeighborhood) {
		return fmt.Errorf("%w: stagnation, population and the full neighbourhood apply only to the %s algorithm", ErrInvalidOptions, Memetic)
	}
	if o.FullNeighborhood && o.Neighbors > 0 {
		return fmt.Errorf("%w: ask for the full neighbourhood or for a number of neighbours, not both", ErrInvalidOptions)
	}
	if o.Population == 1 {
		return fmt.Errorf("%w: a population needs at least two members", ErrInvalidOptions)
	}
	return nil
}

// withDefaults fills in what is zero, for an instance with so many customers.
func (o Options) withDefaults(customers int) Options {
	const mostThreads, neighbors = 1024, 20
	o.Threads = min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	if !o.FullNeighborhood {
		o.Neighbors = cmp.Or(o.Neighbors, neighbors)
	}
	endless := o.TimeLimit == 0 && o.Iterations == 0 && o.Stagnation == 0
	if o.Algorithm == Memetic {
		if endless {
			o.Iterations = min(500+3*customers, 50_000)
			o.Stagnation = o.Iterations / 2
		}
		return o
	}
	if endless {
		// A fraction of a second for 20 customers, seconds for 1,000 and a minute for 30,000, on two cores.
		size := min(customers, 100_000)
		o.Iterations = max(min(50*size*min(size, 60), 2_000_000+400*size), 100)
	}
	return o
}
