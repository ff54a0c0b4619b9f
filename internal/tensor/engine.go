package tensor

import (
	"context"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

// Extraction is the way moves between routes are enumerated.
type Extraction int

// The paper's three extractions.
const (
	NodeBased Extraction = iota
	RouteBased
	EdgeBased
)

// The limits that a caller may put on a move's score.
const (
	AnyScore  = 1 << 62 // above every score, with room to add to it
	Improving = -1
)

// Engine evaluates the solutions of one batch, in the same launches.
type Engine struct {
	Backend    Backend
	Extraction Extraction
	// Edges is set if, and only if, Extraction is EdgeBased.
	Edges *Edges
	// NoCache makes every step evaluate the whole neighbourhood.
	NoCache bool

	plan     Plan
	jobs     []Job       // by member
	bestOf   []Candidate // by member
	dry      []*State
	best     []Candidate
	partners Set
}

// NewEngine returns a node-based engine for a batch of so many members.
func NewEngine(p *exact.Problem, members int, backend Backend) *Engine {
	ids := IDs(p)
	e := &Engine{Backend: backend, jobs: make([]Job, members), bestOf: make([]Candidate, members), partners: NewSet(ids)}
	for i := range e.jobs {
		e.jobs[i] = Job{Strips: NewSet(ids), Rows: NewSet(ids)}
	}
	return e
}

// Best returns each state's best move that scores limit or less, or None. The
// slice is valid until the next call.
func (e *Engine) Best(ctx context.Context, states []*State, ops Operators, limit int64) ([]Candidate, error) {
	// A second pass fills the caches that a change of weights has left dry.
	for pending := states; len(pending) > 0; pending = e.dry {
		e.begin(ops)
		for _, s := range pending {
			e.planStep(s, limit)
		}
		if err := e.Backend.Evaluate(ctx, &e.plan); err != nil {
			for _, s := range pending {
				s.cache.forget()
			}
			return nil, err
		}
		e.dry = e.dry[:0]
		for _, job := range e.plan.Jobs {
			best, sure := job.State.cache.absorb(job, limit)
			if best.Score > limit {
				best = None
			}
			if e.bestOf[job.State.Member] = best; !sure {
				e.dry = append(e.dry, job.State)
			}
		}
	}
	e.best = e.best[:0]
	for _, s := range states {
		e.best = append(e.best, e.bestOf[s.Member])
	}
	return e.best, nil
}

func (e *Engine) begin(ops Operators) {
	if ops != e.plan.Operators {
		e.plan.Variants = VariantsOf(ops)
	}
	e.plan.Edges, e.plan.Jobs, e.plan.Tensor = e.Edges, e.plan.Jobs[:0], nil
}

func (e *Engine) addJob(s *State, floor, limit int64) *Job {
	s.Index()
	job := &e.jobs[s.Member]
	job.reset(s, floor, limit)
	e.plan.Jobs = append(e.plan.Jobs, job)
	return job
}

func (e *Engine) planStep(s *State, limit int64) {
	s.Index()
	c := &s.cache
	if e.NoCache || c.operators != e.plan.Operators {
		c.forget()
		c.operators = e.plan.Operators
	}
	job, before := e.addJob(s, c.floor, c.floor), c.reweigh(s)
	repriced := c.filled && c.prices != before
	c.reweighed = c.reweighed || repriced
	if c.dropChanged(job); repriced {
		c.dropRepriced(job, &before)
	}
	few := 2*len(c.changed.Members) < len(s.Routes)
	// Incoming edges are evaluated from both ends, which pays only if few routes changed.
	cheaper := few || (e.Edges == nil && !c.sinking())
	// New weights tend to take the very moves that were best, and those are likely to come back.
	if c.filled && cheaper && (len(c.entries) > 0 || c.floor >= limit || (repriced && few)) {
		job.Incoming = true
		e.planRoutes(job, &c.changed)
		return
	}
	floor := s.nextFloor(limit)
	c.empty()
	job.reset(s, floor, limit)
	e.planAll(job)
}

// planAll asks for the whole neighbourhood.
func (e *Engine) planAll(job *Job) {
	routes := &job.State.cache.changed
	routes.Clear()
	for r := range job.State.Routes {
		routes.Add(int32(r))
	}
	e.planRoutes(job, routes)
	if e.Extraction == NodeBased && job.Floor == NoFloor && job.Dense() {
		job.Strips.Clear()
		job.Triangle = true
	}
}

// planRoutes asks for every move that involves one of the routes.
func (e *Engine) planRoutes(job *Job, routes *Set) {
	between := e.plan.Between != 0
	for _, r := range routes.Members {
		route := &job.State.Routes[r]
		if route.Idle() {
			continue
		}
		if between && e.Edges == nil {
			job.Strips.Add(r)
		}
		for i := range route.Cuts {
			// A move within a route needs two customers after its first cut.
			if cut := &route.Cuts[i]; (between && e.Edges != nil) || (e.plan.Within != 0 && cut.Left >= 2) {
				job.Rows.Add(cut.ID)
			}
		}
		if e.plan.Operators.Has(SwapStarOperator) && len(route.Visits) > 0 {
			e.findPartners(job.State, r)
			for _, other := range e.partners.Members {
				if other > r || !routes.Has(other) {
					job.Stars = append(job.Stars, [2]int32{r, other}, [2]int32{other, r})
				}
			}
		}
	}
}

// findPartners collects the routes with which r may trade by SWAP*: all, or
// those that an edge joins to it.
func (e *Engine) findPartners(s *State, r int32) {
	e.partners.Clear()
	if e.Edges == nil {
		for other := range s.Routes {
			if len(s.Routes[other].Visits) > 0 {
				e.partners.Add(int32(other))
			}
		}
		return
	}
	for _, customer := range s.Routes[r].Visits {
		for _, list := range [...][]int32{e.Edges.Into.Of(customer), e.Edges.OutOf.Of(customer)} {
			for _, neighbor := range list {
				if cut := s.CutOf[neighbor]; cut != nil {
					e.partners.Add(cut.Route)
				}
			}
		}
	}
}
