package descent

import (
	"embed"
	"fmt"
	"maps"
	"slices"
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
	const lengths, words, sites, siteBytes, others = 13, 5, 7, 12, 208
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
	constants := map[string]int{
		"ESTIMATES": oneIf(estimates(p, shape)), "HEADER_BYTES": 4 * headerInts, "ROUTE_BYTES": routeBytes, "BYTES_PER_ID": bytesPerID(p, shape),
		"ROUNDS_PER_WAIT": roundsPerWait, "CUTOFF_DIVISOR": cutoffDivisor, "ROUNDS_PER_CUTOFF": roundsPerCutoff,
		"MOST_TURNS": mostTurns, "TURNS_IF_ALL_AWAKE": turnsIfAllAwake, "FEW_AWAKE": fewAwake, "FEW_MOVES": fewMoves, "FEW_PROBED": fewProbed, "FEW_STALE": fewStale,
	}
	options = kernels.Defines(p, 1, int(shape))
	for _, name := range slices.Sorted(maps.Keys(constants)) {
		options += fmt.Sprintf(" -D%s=%d", name, constants[name])
	}
	return text.String(), options
}
