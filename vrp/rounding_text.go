package vrp

import "fmt"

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
