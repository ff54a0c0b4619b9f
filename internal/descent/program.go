package descent

import (
	"embed"
	"fmt"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/cl"
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
)

//go:embed *.cl
var files embed.FS

// Shape is how many items a group has.
type Shape int

// The shapes. They change speed, never results.
const (
	// CPUShape has one item, which takes whole rows and commits moves one by one.
	CPUShape Shape = 1
	// GPUShape has teams of eight items to a row, and commits moves in different routes at once.
	GPUShape Shape = 64
)

// ShapeFor returns the shape that suits a device.
func ShapeFor(d cl.Device) Shape {
	if d.Kind == cl.CPU {
		return CPUShape
	}
	return GPUShape
}

// roundsPerWait is the fewest rounds that the host queues before it waits.
const roundsPerWait = 16

const routeBytes = 56

// estimates reports whether the kernels bound distances from coordinates. The sink of open routes has none.
func estimates(p *exact.Problem, shape Shape) bool {
	return shape == CPUShape && p.Distance.Grid != nil && !p.Open
}

// bytesPerID is room for all that plan.cl keeps for a cut. The kernels refuse to build if it is too little.
func bytesPerID(p *exact.Problem, shape Shape) int {
	const timeBytes, outlineBytes = 32, 56
	const lengths, words, sites, siteBytes, others = 13, 5, 7, 12, 200
	lengthBytes, wordBytes := 4<<oneIf(p.WideLegs), 4*kernels.WordInts(p.Features)
	return (lengths*lengthBytes + (words+2*kernels.SegmentWords(p.Features))*wordBytes + sites*siteBytes + others + timeBytes*oneIf(p.Windows) + outlineBytes*oneIf(estimates(p, shape)) + 7) &^ 7
}

// Program returns the source and the build options of the kernels.
func Program(p *exact.Problem, shape Shape) (source, options string) {
	var text strings.Builder
	text.WriteString(kernels.Preamble())
	for _, name := range []string{"interval", "plan", "estimate", "cut", "move", "bound", "tally", "mark", "row", "between", "sift", "price", "swapstar", "commit", "schedule", "descent"} {
		file, _ := files.ReadFile(name + ".cl") // a missing file fails every build, and so every test
		fmt.Fprintf(&text, "#line 1 \"descent/%s.cl\"\n%s\n", name, file)
	}
	return text.String(), kernels.Defines(p, 1, int(shape)) + fmt.Sprintf(
		" -DESTIMATES=%d -DHEADER_BYTES=%d -DROUTE_BYTES=%d -DBYTES_PER_ID=%d -DROUNDS_PER_WAIT=%d -DMOST_TURNS=%d -DTURNS_IF_ALL_AWAKE=%d -DFEW_AWAKE=%d -DFEW_MOVES=%d -DFEW_PROBED=%d -DFEW_STALE=%d",
		oneIf(estimates(p, shape)), 4*headerInts, routeBytes, bytesPerID(p, shape), roundsPerWait, mostTurns, turnsIfAllAwake, fewAwake, fewMoves, fewProbed, fewStale)
}
