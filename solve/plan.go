package solve

import (
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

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

func (p *plan) solution() vrp.Solution { return vrp.Solution{Routes: p.routes} }

// add joins the plan of another part of the solution to p.
func (p *plan) add(part plan) {
	p.violation += part.violation
	p.cost += part.cost
	p.routes = append(p.routes, part.routes...)
}

func (s *search) gradeOf(d *tga.Draft) grade {
	if d.Feasible() {
		return grade{cost: d.Cost()}
	}
	return grade{violation: s.natural.price(d.Excess()), cost: d.Cost()}
}

func (s *search) planOf(d *tga.Draft) plan { return plan{s.gradeOf(d), d.Solution().Routes} }

// offerSolution makes a plan of a whole solution, and offers it.
func (s *search) offerSolution(sol vrp.Solution) (plan, error) {
	d := s.drafts[0]
	if err := d.Load(sol); err != nil {
		return plan{}, err
	}
	p := s.planOf(d)
	s.offer(p)
	return p, nil
}
