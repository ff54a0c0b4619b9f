package vrp

import (
	"fmt"
	"math"
)

// Rounding is applied to each distance that comes from coordinates.
type Rounding int

// The roundings.
const (
	Exact   Rounding = iota // none
	Nearest                 // to the nearest integer, halves up
	Trunc1                  // down to one decimal
	Floor                   // down to an integer
	Ceil                    // up to an integer
	Round3                  // to the nearest thousandth
)

// String returns the rounding's name in files and on the command line.
func (r Rounding) String() string {
	if r < Exact || r > Round3 {
		return "unknown"
	}
	return [...]string{"exact", "nint", "trunc1", "floor", "ceil", "round3"}[r]
}

// MarshalText returns the rounding's name, as [Rounding.String] does.
func (r Rounding) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText sets the rounding from its name.
func (r *Rounding) UnmarshalText(name []byte) error {
	for candidate := Exact; candidate <= Round3; candidate++ {
		if candidate.String() == string(name) {
			*r = candidate
			return nil
		}
	}
	return fmt.Errorf("rounding %.40q is none of exact, nint, trunc1, floor, ceil and round3", name)
}

func (r Rounding) apply(d float64) float64 {
	switch r {
	case Nearest:
		return math.Floor(d + 0.5)
	case Trunc1:
		return math.Floor(d*10) / 10
	case Floor:
		return math.Floor(d)
	case Ceil:
		return math.Ceil(d)
	case Round3:
		return math.Floor(float64(d*1000)+0.5) / 1000 // the conversion forbids a fused multiply-add
	default:
		return d
	}
}
