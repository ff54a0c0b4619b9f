// Package kernels holds the OpenCL C 1.2 sources, one file for each step of the
// paper, and the build options that specialise them for an instance and a device.
package kernels

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/exact"
)

//go:embed *.cl
var files embed.FS

// Program is a group of kernels that are built together.
type Program int

// The programs. Those on tiles use the shape's lanes, and those on rows one lane.
const (
	Tiles Program = iota
	Rows
	// Extras has SWAP* and insertion, which many searches never need.
	Extras
	UnfusedTiles
	UnfusedRows
	Programs // how many there are
)

var (
	preamble = []string{
		"lanes", "occupancy", "overload", "lateness", "overtime", "overrun", "extrastops", "mismatch", "surcharge",
		"segment", "judge", "model", "legs",
	}
	common = []string{"plan", "variant", "cut", "difference", "argmin", "bound", "between"}
	own    = [Programs][]string{
		Tiles:        {"tile"},
		Rows:         {"extract", "update", "reduce", "path", "within", "rows"},
		Extras:       {"path", "swapstar", "insert"},
		UnfusedTiles: {"unfused"},
		UnfusedRows:  {"unfused"},
	}
)

func (p Program) onTiles() bool { return p == Tiles || p == UnfusedTiles }

// Preamble returns the source that every program starts with: lanes, rules,
// segments, the judge, the model and legs. Its build options are [Defines].
func Preamble() string { return source(preamble) }

// Source returns the program's text.
func (p Program) Source() string { return source(slices.Concat(preamble, common, own[p])) }

func source(names []string) string {
	var source strings.Builder
	for _, name := range names {
		text, _ := files.ReadFile(name + ".cl") // a missing file fails every build, and so every test
		fmt.Fprintf(&source, "#line 1 \"%s.cl\"\n%s\n", name, text)
	}
	return source.String()
}

// Shape is how work is laid over a device.
type Shape struct {
	// Lanes is the number of moves that a work-item handles at once: 1, 4, 8 or 16.
	Lanes int
	// TileGroup and RowGroup bound the work-group sizes. Each is a power of two.
	TileGroup, RowGroup int
	// A tile has at most so many rows and columns of cuts.
	TileRows, TileColumns int
	// RowsPerTask is how many cuts a group of one item scans in turn, when only the best move of all is wanted.
	RowsPerTask int
	// MostReadBack is how many groups' bests are quicker to read than to reduce in another launch.
	MostReadBack int
}

// CPUShape has wide vectors, long rows and one work-item to a group.
func CPUShape(lanes int) Shape {
	return Shape{Lanes: lanes, TileGroup: 1, RowGroup: 1, TileRows: 32, TileColumns: 112, RowsPerTask: 16, MostReadBack: 512}
}

// GPUShape has scalar lanes and a work-item for each column. With the four
// nodes beyond its last cut, a tile is 64 wide.
func GPUShape() Shape {
	return Shape{Lanes: 1, TileGroup: 128, RowGroup: 64, TileRows: 32, TileColumns: 60}
}

// Group returns the bound on a program's work-group size.
func (s Shape) Group(p Program) int {
	if p.onTiles() {
		return s.TileGroup
	}
	return s.RowGroup
}

// Fit halves the tile until a group needs at most so many bytes of local memory.
func (s Shape) Fit(f exact.Features, bytes int64) Shape {
	for s.TileRows > 1 && s.localMemory(f) > bytes {
		s.TileRows /= 2
	}
	return s
}

func (s Shape) localMemory(f exact.Features) int64 {
	const halo, candidate = 4, 16
	tile := (s.TileRows + halo) * (s.TileColumns + halo + s.Lanes - 1) * 4
	if f.WideLegs {
		tile *= 2
	}
	if !f.Symmetric {
		tile *= 2
	}
	return int64(tile + s.TileGroup*candidate + 128)
}

// Grid returns the grid from which the program computes legs, or nil if it reads
// a table. Given the choice, only a root in 32 bits that fills a tile beats a look-up.
func (p Program) Grid(problem *exact.Problem) *exact.Grid {
	if grid := problem.Distance.Grid; grid != nil && grid.Narrow && p.onTiles() {
		return grid
	}
	return untabulatedGrid(problem)
}

func untabulatedGrid(problem *exact.Problem) *exact.Grid {
	if problem.Distance.Tabulated() {
		return nil
	}
	return problem.Distance.Grid
}

// Options returns the program's build options. They hold no size and no cost,
// so instances of one kind share a compiled program.
func (p Program) Options(problem *exact.Problem, shape Shape) string {
	lanes := 1
	if p.onTiles() {
		lanes = shape.Lanes
	}
	return defines(problem, lanes, shape.Group(p), p.Grid(problem)) + fmt.Sprintf(" -DTILES=%d -DTILE_ROWS=%d -DTILE_COLUMNS=%d -DRECORD_WORDS=%d",
		count(p.onTiles()), shape.TileRows, shape.TileColumns, RecordWords(problem.Features))
}

func count(on bool) int {
	if on {
		return 1
	}
	return 0
}
