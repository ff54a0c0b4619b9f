package exact

import (
	"math"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Grid computes Euclidean legs in integers alone, so that a device without
// fp64 gets the same legs as the host and neither needs a matrix:
//
//	leg = (√(dx² + dy²) + Bias) / Divisor × Factor
//
// The root is rounded down, or up if RoundUp is set, and the division down.
type Grid struct {
	// Points holds x and y of each node, and a placeholder for the sink.
	Points                [][2]int32
	RoundUp               bool
	Bias, Divisor, Factor int64
	// Narrow reports that dx² + dy² fits 31 bits.
	Narrow bool
}

// gridSpan bounds coordinates, so that dx² + dy² fits 63 bits and its root 31.
const gridSpan = 1 << 30

// newGrid returns nil if the legs are not planar Euclidean, or if a table
// would be both affordable and more exact.
func newGrid(p *Problem) *Grid {
	inst := p.Instance
	if inst.Distances != nil || inst.Durations != nil || inst.Metric != vrp.Euclidean {
		return nil
	}
	var coordinates quantity
	first := inst.Nodes[0]
	left, right, bottom, top := first.X, first.X, first.Y, first.Y
	for _, node := range inst.Nodes {
		if node.Z != first.Z {
			return nil
		}
		coordinates.see(node.X)
		coordinates.see(node.Y)
		left, right, bottom, top = min(left, node.X), max(right, node.X), min(bottom, node.Y), max(top, node.Y)
	}
	span := max(right-left, top-bottom, 1e-9)

	steps := p.Scale.Distance // what a leg is rounded to, in steps per unit
	if inst.Rounding != vrp.Exact {
		steps = math.Pow10(roundingDigits(inst))
	}
	finest := powerBelow(gridSpan / 2 / span)
	if steps > p.Scale.Distance || steps > gridSpan/2/span {
		return nil
	}
	// Decimal coordinates put some legs exactly on a rounding boundary, where
	// float64 may fall on either side. Only a margin is safe for those.
	unit, margin := steps, int64(0)
	if coordinates.digits > 0 || !isWhole(steps) {
		if p.Nodes <= tableNodes {
			return nil
		}
		if inst.Rounding != vrp.Exact {
			unit = max(min(finest, steps*1e8), steps)
		}
		margin = 2
	}
	g := &Grid{Factor: int64(math.Round(p.Scale.Distance / steps)), Divisor: int64(math.Round(unit / steps))}
	switch inst.Rounding {
	case vrp.Nearest, vrp.Round3:
		unit, g.Divisor, g.Bias = 2*unit, 2*g.Divisor, g.Divisor
	case vrp.Exact, vrp.Ceil:
		g.RoundUp, g.Bias = true, g.Divisor-1
	case vrp.Trunc1, vrp.Floor:
	}
	g.Bias += margin
	g.Narrow = span*unit < 32000
	g.Points = make([][2]int32, p.Nodes+1)
	for i, node := range inst.Nodes {
		g.Points[i] = [2]int32{int32(math.Round((node.X - left) * unit)), int32(math.Round((node.Y - bottom) * unit))}
	}
	return g
}

func (g *Grid) leg(from, to int32) int64 {
	if int(max(from, to)) == len(g.Points)-1 {
		return 0
	}
	a, b := g.Points[from], g.Points[to]
	dx, dy := int64(a[0]-b[0]), int64(a[1]-b[1])
	squared := dx*dx + dy*dy
	// Beyond 2^53 the conversion rounds, which can only raise the root to the next integer.
	root := int64(math.Sqrt(float64(squared)))
	if root*root > squared {
		root--
	}
	if g.RoundUp && root*root < squared {
		root++
	}
	// Whole coordinates need no division, which takes as long as the root.
	if g.Divisor <= 2 {
		return (root + g.Bias) >> (g.Divisor >> 1 & 1) * g.Factor
	}
	return int64(uint32(root+g.Bias)/uint32(g.Divisor)) * g.Factor
}
