package vrpfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// Format is a file format.
type Format string

// The formats.
const (
	VRPLIB  Format = "vrplib"  // instances: TSPLIB, CVRPLIB, LKH-3, PyVRP and JD Logistics
	Solomon Format = "solomon" // instances: Solomon's and Wang and Chen's tables
	JSON    Format = "json"    // instances and solutions
	CSV     Format = "csv"     // stops in, schedules out
	Sol     Format = "sol"     // solutions, as CVRPLIB publishes them
	GeoJSON Format = "geojson" // solutions on latitude and longitude, for maps
	Cordeau Format = "cordeau" // instances: Cordeau's tables for several depots
	VROOM   Format = "vroom"   // VROOM's requests in, its answers out
)

// File is an instance, with what its file said about how to read and write its
// solutions. For an instance built in code, &File{Instance: inst} is complete.
type File struct {
	Instance *vrp.Instance
	// Format is what the content turned out to be.
	Format Format
	// TimeUnit is the instance's unit of time, which then counts from midnight, or
	// zero if the file does not imply one.
	TimeUnit time.Duration
	// Notes tell of what the reader assumed or left unused. Show them to the user.
	Notes []string

	vehicles []int   // the type of each vehicle, if the file lists them one by one
	costUnit float64 // how many of the published cost's units make one of ours, if not one
	lineOf   func(node int) int
}

// Options change how an instance is read. The zero value follows the file.
type Options struct {
	// Rounding replaces the rounding that is usual for the file's kind.
	Rounding *vrp.Rounding
	// Fleet replaces the file's fleet, and is copied. A CSV file has no fleet, and
	// without this gets vehicles of unlimited number and capacity at each depot.
	Fleet []vrp.VehicleType
	// Speed replaces the file's speed. It is distance per hour if the file has a
	// TimeUnit, and otherwise distance per unit of time.
	Speed float64
	// AllowUnserved sets [vrp.Instance.AllowUnserved] before validation, so that a
	// customer whom no vehicle can serve is no error.
	AllowUnserved bool
	// Edit may change the file after the options above and before validation.
	Edit func(*File) error
}

// Load reads the instance in the named file, as [Read] does.
func Load(path string, opts Options) (*File, error) {
	return load(path, func(r io.Reader) (*File, error) { return Read(r, opts) })
}

func load[T any](path string, read func(io.Reader) (T, error)) (T, error) {
	var none T
	file, err := os.Open(path)
	if err != nil {
		return none, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return none, inFile(path, errors.New("this is a folder, not a file"))
	} else if err == nil && info.Size() > MaxBytes {
		return none, inFile(path, fmt.Errorf("%w: the limit is %d bytes", ErrTooLarge, MaxBytes))
	}
	result, err := read(file)
	if err != nil {
		return none, inFile(path, err)
	}
	return result, nil
}

// Read reads an instance in any of the formats, told apart by content, and
// validates it. The error is a [*ParseError].
func Read(r io.Reader, opts Options) (*File, error) {
	f, err := read(r, opts)
	if err != nil {
		return nil, inFile("", err)
	}
	return f, nil
}

func read(r io.Reader, opts Options) (*File, error) {
	text, guessed, err := decode(r, MaxBytes)
	if err != nil {
		return nil, err
	}
	f, err := parse(text)
	if err != nil {
		return nil, err
	}
	if guessed {
		f.note("the text is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	if err := f.apply(opts); err != nil {
		return nil, err
	}
	if err := f.Instance.Validate(); err != nil {
		var fault *vrp.NodeError
		if errors.As(err, &fault) {
			return nil, &ParseError{Line: f.lineOf(fault.Node), Err: err}
		}
		return nil, err
	}
	f.lineOf = nil
	return f, nil
}

func (f *File) apply(opts Options) error {
	inst := f.Instance
	inst.AllowUnserved = inst.AllowUnserved || opts.AllowUnserved
	if opts.Rounding != nil {
		inst.Rounding = *opts.Rounding
		if inst.Distances != nil {
			f.note("the file gives its own distances, which are not rounded")
		}
	}
	if opts.Fleet != nil {
		inst.Fleet, f.vehicles = slices.Clone(opts.Fleet), nil
	}
	if opts.Speed != 0 && inst.Durations != nil {
		return errors.New("a speed was given, but the file has its own travel times")
	}
	f.setSpeed(opts.Speed)
	if opts.Edit != nil {
		if err := opts.Edit(f); err != nil {
			return err
		}
	}
	if f.TimeUnit != 0 && inst.Speed == 0 && inst.Durations == nil {
		const townSpeed = 40
		f.setSpeed(townSpeed)
		unit := "units of distance an hour"
		if inst.Metric == vrp.GreatCircle && inst.Distances == nil {
			unit = "km/h"
		}
		f.note("no speed was given, so times assume %d %s", townSpeed, unit)
	}
	return nil
}

// setSpeed takes a speed as people state it. Zero changes nothing.
func (f *File) setSpeed(speed float64) {
	if speed != 0 {
		f.Instance.Speed = speed / f.unitsPerHour()
	}
}

func (f *File) unitsPerHour() float64 {
	if f.TimeUnit == 0 {
		return 1
	}
	return clock.In(time.Hour, f.TimeUnit)
}

func (f *File) note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

// depotsFirst returns the order that puts the given nodes first and keeps the
// others as they are: position i takes node order[i].
func depotsFirst(size int, depots []int) []int {
	isDepot := make([]bool, size)
	for _, node := range depots {
		isDepot[node] = true
	}
	order := append(make([]int, 0, size), depots...)
	for node := range size {
		if !isDepot[node] {
			order = append(order, node)
		}
	}
	return order
}

func permuted[T any](items []T, order []int) []T {
	result := make([]T, len(order))
	for i, from := range order {
		result[i] = items[from]
	}
	return result
}
