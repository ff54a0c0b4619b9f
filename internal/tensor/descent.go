package tensor

import (
	"context"
	"slices"
)

// Descent says how to descend.
type Descent struct {
	Operators Operators
	// MaxMoves is the most moves to apply to each solution.
	MaxMoves int
	// ManyMoves applies each row's best move in a round, and not only the best of all. An [Engine] cannot.
	ManyMoves bool
}

// Progress counts what a descent did to one solution.
type Progress struct {
	Moves, Rounds int
	// Converged reports that no improving move is left.
	Converged bool
}

// Descend applies each state's best move, until it is a local optimum or has had its moves. It returns
// their progress, in order, even with an error.
func (e *Engine) Descend(ctx context.Context, states []*State, d Descent) ([]Progress, error) {
	byMember, progress := make([]*Progress, len(e.jobs)), make([]Progress, len(states))
	for i, s := range states {
		byMember[s.Member] = &progress[i]
	}
	for active := slices.Clone(states); len(active) > 0; {
		if err := ctx.Err(); err != nil {
			return progress, err
		}
		best, err := e.Best(ctx, active, d.Operators, Improving)
		if err != nil {
			return progress, err
		}
		unfinished := active[:0]
		for i, s := range active {
			p := byMember[s.Member]
			if p.Rounds, p.Converged = p.Rounds+1, best[i] == None; p.Converged {
				continue
			}
			s.Apply(best[i].Key)
			if p.Moves++; p.Moves < d.MaxMoves {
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
