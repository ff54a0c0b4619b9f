package descent

// scope is what a round prices. The kernels use the same numbers.
type scope int32

const (
	// allRows is every move but SWAP*.
	allRows scope = iota
	// awakeRows skims the rows beside new legs and those that last had a move: it takes only the cells
	// that are likely to have one.
	awakeRows
	starRows
)

// schedule chooses each round's scope from counts that are the same on every device.
type schedule struct {
	scope scope
	// turns is into how many turns the awake rows are split. Rows that are near each other find moves that
	// rule each other out, so while many are awake a round takes only one turn.
	turns int32
	// dry counts the rounds over all rows since the last move.
	dry      int
	starsDue bool
	// probing says that the round is the first, whose one turn shows how far from a local optimum the start is.
	probing bool
}

var firstRound = schedule{scope: awakeRows, turns: mostTurns, probing: true}

// These were measured on X and GH instances, and change only speed and which local optimum is reached.
const (
	mostTurns, turnsIfAllAwake = 6, 8
	// Skimming goes on while one row in so many is awake.
	fewAwake = 32
	// SWAP* waits until a round over all rows makes only one move for so many customers.
	fewMoves = 64
	// Skimming ends at once if the first round makes only one move for so many customers.
	fewProbed = 128
	// A round over all rows lists those that are stale if one customer in so many is in a changed route.
	fewStale = 4
)

// advance takes a round's outcome, and reports whether the solution is a local optimum.
func (s *schedule) advance(moves, awake, served int, stars bool) (converged bool) {
	if s.scope != awakeRows {
		s.starsDue = stars && s.scope == allRows && moves <= served/fewMoves
		s.dry++
	}
	if moves > 0 {
		s.dry = 0
	}
	nearOptimum := s.probing && moves <= served/fewProbed
	switch s.probing = false; {
	case awake > served/fewAwake && !nearOptimum:
		s.scope, s.turns = awakeRows, int32(min(1+turnsIfAllAwake*awake/served, mostTurns))
	case s.starsDue:
		s.scope = starRows
	default:
		s.scope = allRows
	}
	return s.dry > oneIf(stars)
}
