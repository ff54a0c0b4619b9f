package textbook

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// segment is an entry of a route's attribute matrix.
type segment struct {
	first, last        int32
	distance, delivery int64
	*schedule          // nil in a CVRP
}

// schedule holds the attributes that depend on the order of visits.
type schedule struct {
	time         exact.Time
	pickup, peak int64
}

func (s *segment) load() exact.Load { return exact.Load{In: s.delivery, Out: s.pickup, Peak: s.peak} }

// route is a route's attribute matrix. Its stops are numbered from 0, the start depot, to customers + 1.
type route struct {
	customers int
	score     int64
	ids       []int32 // of the cut after each stop but the last
	matrix    []segment
	schedules []schedule

	state   *tensor.State
	version uint64
}

// span returns the stops from i to j, both included.
func (r *route) span(i, j int) *segment { return &r.matrix[i*(r.customers+2)+j] }

// head returns the stops up to i, and tail those from i on.
func (r *route) head(i int) *segment { return &r.matrix[i] }
func (r *route) tail(i int) *segment { return r.span(i, r.customers+1) }

// place is where a customer stands. Its route is nil if it is in none.
type place struct {
	route *route
	stop  int
}

func (s *search[L]) update(state *tensor.State) {
	state.Index()
	s.state = state
	for len(s.storage) < len(state.Routes) {
		s.storage = append(s.storage, &route{})
	}
	s.routes, s.spare, s.weights = s.routes[:0], nil, state.Weights
	clear(s.places)
	for index := range state.Routes {
		source, r := &state.Routes[index], s.storage[index]
		if source.Idle() {
			continue
		}
		if r.state != state || r.version != source.Version {
			r.state, r.version = state, source.Version
			s.fill(r, source)
		}
		r.score = source.Score
		s.routes = append(s.routes, r)
		if r.customers == 0 {
			s.spare = r
		}
		for i, customer := range source.Visits {
			s.places[customer] = place{r, i + 1}
		}
	}
}

func (s *search[L]) fill(r *route, source *tensor.Route) {
	r.customers, r.ids = len(source.Visits), r.ids[:0]
	for i := range source.Cuts {
		r.ids = append(r.ids, source.Cuts[i].ID)
	}
	stops := r.customers + 2
	r.matrix = slices.Grow(r.matrix[:0], stops*stops)[:stops*stops]
	if s.ordered {
		r.schedules = slices.Grow(r.schedules[:0], stops*stops)[:stops*stops]
		for i := range r.matrix {
			r.matrix[i].schedule = &r.schedules[i]
		}
	}
	for j := range stops {
		visit := &s.vehicle.Start
		if j > r.customers {
			visit = &s.vehicle.End
		} else if j > 0 {
			visit = &s.visits[source.Visits[j-1]]
		}
		alone := r.span(j, j)
		*alone = segment{first: visit.First, last: visit.Last, delivery: visit.Load.In, schedule: alone.schedule}
		if s.ordered {
			*alone.schedule = schedule{time: visit.Time, pickup: visit.Load.Out, peak: visit.Load.Peak}
		}
		for i := range j {
			s.concatenate(r.span(i, j), r.span(i, j-1), alone)
		}
	}
}
