package anneal

import (
	"embed"
	"fmt"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
)

//go:embed *.cl
var sources embed.FS

// Shape is how rounds are laid over a device. It changes speed, never results.
type Shape int

// The shapes. The zero Shape follows the kind of device.
const (
	// CPUShape scans vectors of edges in groups of one work-item. Where it can be
	// resident, that item runs many rounds of a job in one launch.
	CPUShape Shape = iota + 1
	// GPUShape gives each proposal a work-group, and takes two launches a round.
	GPUShape
)

// group bounds the shape's work-group size: on a GPU, one wavefront or two warps.
func (s Shape) group() int {
	if s == CPUShape {
		return 1
	}
	return 64
}

// vector is the number of edges that the CPU shape scans at once.
const vector = 8

// Program returns the source and the build options of a problem's kernels. The
// options hold no size and no cost, so problems of one kind share a program.
func Program(p *exact.Problem, shape Shape) (source, options string) { return program(p, shape, false) }

func program(p *exact.Problem, shape Shape, resident bool) (source, options string) {
	var text strings.Builder
	text.WriteString(kernels.Preamble())
	for _, name := range [...]string{"plan", "random", "tables", "span", "route", "proposal", "cross", "ruin", "scan", "elsewhere", "recreate", "round"} {
		file, _ := sources.ReadFile(name + ".cl") // a missing file fails every build, and so every test
		fmt.Fprintf(&text, "#line 1 \"%s.cl\"\n%s\n", name, file)
	}
	source = text.String()

	text.Reset()
	text.WriteString(kernels.Defines(p, 1, shape.group()))
	t, resources := newTuning(p), len(demandsOf(nil, p, p.First))
	for _, flag := range [...]struct {
		name string
		on   bool
	}{
		{"RESIDENT", resident}, {"TIMED", p.Timed()}, {"LIMITS_TIME", p.LimitsTime()}, {"REVERSIBLE", p.Reversible()}, {"MIXED", len(p.Vehicles) > 1},
		{"MAY_JUDGE", resources > 1 || p.Timed() || p.Skills || p.MaxDistance},
	} {
		fmt.Fprintf(&text, " -D%s=%d", flag.name, count(flag.on))
	}
	for _, constant := range [...]struct {
		name  string
		value int32
	}{
		{"RESOURCES", int32(resources)}, {"VECTOR", vector}, {"ORDERS", orderCount}, {"SIDE_BITS", sideBits}, {"BEFORE", before},
		{"MOST_OPEN", mostOpen}, {"MOST_QUEUED", mostQueued}, {"MOST_STRINGS", mostStrings}, {"MOST_TRIES", mostTries},
		{"MOST_REFUSALS", mostRefusals}, {"MOST_LANES", MostLanes}, {"MOST_ANCHORS", t.mostAnchors()}, {"PROPOSAL_INTS", proposalInts(int32(resources))},
		{"SPLIT", t.split}, {"SPARED", t.spared}, {"BLINK", t.blink}, {"ENDS", t.ends}, {"DIVIDE", t.divide}, {"RETYPE", t.retype},
		{"TO_SPARE", t.toSpare}, {"NEAR_MISSING", t.nearMissing}, {"TAKES", t.takes}, {"TAKE", t.take}, {"BOOST", t.boost}, {"DISTRICT", t.district}, {"SCATTER", t.scatter},
	} {
		fmt.Fprintf(&text, " -D%s=%d", constant.name, constant.value)
	}
	fmt.Fprintf(&text, " -DMOST_PRICE=%dL", int64(mostPrice))
	return source, text.String()
}

func count(on bool) int32 {
	if on {
		return 1
	}
	return 0
}

// proposalInts bounds the size of a Proposal of proposal.cl, which refuses to build if it is larger.
func proposalInts(resources int32) int32 {
	return roundUp(mostOpen*(20+2*resources)+4*mostQueued+64, cacheLine)
}

// cacheLine is in ints.
const cacheLine = 16

func roundUp(value, multiple int32) int32 { return (value + multiple - 1) / multiple * multiple }
