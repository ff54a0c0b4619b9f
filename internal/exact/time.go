package exact

// Time holds the paper's four time attributes.
type Time struct {
	Duration int64 // T_D: travel, service and waiting
	Earliest int64 // T_E: the first start that gives the least duration and warp
	Latest   int64 // T_L: the last such start
	Warp     int64 // T_V: lateness that no start avoids
}

// Merge returns the times of a, a leg of the given travel time, and b.
func (a Time) Merge(travel int64, b Time) Time {
	// The paper adds waiting here too, but Duration already holds it.
	offset := a.Duration - a.Warp + travel
	wait := max(b.Earliest-offset-a.Latest, 0)
	warp := max(a.Earliest+offset-b.Latest, 0)
	return Time{
		Duration: a.Duration + travel + wait + b.Duration,
		Earliest: max(a.Earliest, b.Earliest-offset) - wait,
		Latest:   min(a.Latest, b.Latest-offset) + warp,
		Warp:     a.Warp + warp + b.Warp,
	}
}

// Finish returns the earliest time at which the segment can be left.
func (a Time) Finish() int64 { return a.Earliest + a.Duration - a.Warp }
