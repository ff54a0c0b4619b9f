package tensor

import (
	"context"
	"slices"
)

// Descent says how to descend.
type Descent struct {
	Operators Operators
	// ManyMoves applies, each round, improving moves on disjoint routes, best first.
	ManyMoves bool
	// MaxMoves is the most moves to apply to each solution.
	MaxMoves int
}

// Progress counts what a descent did to one solution.
type Progress struct {
	Moves, Rounds int
	// Converged reports that no improving move is left.
	Converged bool
}

// Descend improves the states until each is a local optimum or has had its
// moves. It returns their progress, in order, even with an error.
func (e *Engine) Descend(ctx context.Context, states []*State, d Descent) ([]Progress, error) {
	byMember, progress := make([]*Progress, len(e.jobs)), make([]Progress, len(states))
	for i, s := range states {
		byMember[s.Member] = &progress[i]
		if d.ManyMoves && e.Edges != nil {
			// Which row holds an edge's move depends on the past, and rounds choose by row.
			s.cache.forget()
		}
	}
	for active := slices.Clone(states); len(active) > 0; {
		if err := ctx.Err(); err != nil {
			return progress, err
		}
		best, err := e.step(ctx, active, d.Operators, Improving, d.ManyMoves)
		if err != nil {
			return progress, err
		}
		unfinished := active[:0]
		for i, s := range active {
			p := byMember[s.Member]
			p.Rounds++
			switch {
			case best[i] == None:
				p.Converged = true
			case d.ManyMoves:
				p.Moves += s.applyDisjoint(d.MaxMoves - p.Moves)
			default:
				s.Apply(best[i].Key)
				p.Moves++
			}
			if !p.Converged && p.Moves < d.MaxMoves {
				unfinished = append(unfinished, s)
			}
		}
		active = unfinished
	}
	return progress, nil
}

// Adopt takes over the routes and spares that a descent of this state ended with elsewhere. Routes that
// are as they were keep their versions.
func (s *State) Adopt(routes int, route func(r int) (vehicleType int32, visits []int32), spares []int32) {
	for r := range int32(routes) {
		vehicleType, visits := route(int(r))
		if int(r) == len(s.Routes) {
			s.setVisits(s.addRoute(vehicleType), nil)
		}
		old, spare := &s.Routes[r], spares[vehicleType] == r
		if old.Type == vehicleType && slices.Equal(old.Visits, visits) && spare == (s.Spares[vehicleType] == r) {
			continue
		}
		s.setVisits(r, nil)
		old.Type = vehicleType
		if s.rewrite(r, visits); spare {
			s.index(r)
		}
	}
	copy(s.Spares, spares)
}
