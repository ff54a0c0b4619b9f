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
	CSV     Format = "csv"     // order lists in, schedules out
	XLSX    Format = "xlsx"    // the same, in Excel workbooks
	Text    Format = "text"    // schedules for people to read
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
	// Origin is the midnight from which times count if the file gives them dates,
	// and otherwise zero. It is in UTC if they have no offset.
	Origin time.Time
	// Notes tell of what the reader assumed or left unused. Show them to the user.
	Notes []string

	vehicles []int         // the type of each vehicle, if the file lists them one by one
	costUnit float64       // how many of the published cost's units make one of ours, if not one
	vroom    *vroomRequest // nil unless the file is one

	positions  []int  // of each node in an order list, after any added depots
	dateLayout string // how the file writes dates
	numbered   bool   // solutions may call the stops by their numbers, although they have ids

	// These are kept only until the instance is validated.
	lineOf     func(node int) int
	lineOfType func(index int) int // nil if the fleet is not the file's
	list       *orderList          // nil unless the file is one
}

// Options change how an instance is read. The zero value follows the file.
type Options struct {
	// Rounding replaces the rounding that is usual for the file's kind.
	Rounding *vrp.Rounding
	// Fleet replaces the file's fleet, and is copied. An order list has no fleet, and
	// without this gets vehicles of unlimited number and capacity at each depot.
	// If the list has several loads, the capacities follow the order of its columns.
	Fleet []vrp.VehicleType
	// Speed replaces the file's speed. It is distance per hour if the file has a
	// TimeUnit, and otherwise distance per unit of time.
	Speed float64
	// Distances and Durations replace the file's, and its places then need no
	// coordinates. Distances become kilometres, and durations the file's TimeUnit.
	Distances, Durations *Matrix
	// List says how to read an order list.
	List ListOptions
	// AllowUnserved sets [vrp.Instance.AllowUnserved] before validation, so that a
	// customer whom no vehicle can serve is no error.
	AllowUnserved bool
	// PlacesOnly is for a caller that will plan nothing, as for a map of the places.
	// It implies AllowUnserved, and an order list's loads and pins need no fleet to match.
	PlacesOnly bool
	// Edit may change the file after the options above and before validation.
	Edit func(*File) error
}

func (o Options) hasMatrix() bool { return o.Distances != nil || o.Durations != nil }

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
	if located := (*ParseError)(nil); errors.As(err, &located) && located.File != "" {
		return none, err // the fault is in a matrix
	} else if err != nil {
		return none, inFile(path, err)
	}
	return result, nil
}

// Read reads an instance in any of the formats, told apart by content, and
// validates it. The error is a [*ParseError].
func Read(r io.Reader, opts Options) (*File, error) {
	f, err := read(r, opts)
	if err != nil && !errors.As(err, new(*ParseError)) {
		err = inFile("", err)
	}
	return f, err
}

func read(r io.Reader, opts Options) (*File, error) {
	f, err := parseInstance(r, opts)
	if err != nil {
		return nil, err
	}
	if err := f.apply(opts); err != nil {
		return nil, err
	}
	if err := f.Instance.Validate(); err != nil {
		return nil, f.locate(err)
	}
	f.lineOf, f.lineOfType, f.list = nil, nil, nil
	return f, nil
}

func parseInstance(r io.Reader, opts Options) (*File, error) {
	data, err := unpack(r, MaxBytes)
	if err != nil {
		return nil, err
	}
	if isZip(data) {
		return parseWorkbook(data, opts)
	}
	text, guessed, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	f, err := parse(text, opts)
	if err == nil && guessed {
		f.note("the text is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	return f, err
}

func (f *File) apply(opts Options) error {
	inst := f.Instance
	if err := opts.List.checkFits(f.Format); err != nil {
		return err
	}
	inst.AllowUnserved = inst.AllowUnserved || opts.AllowUnserved || opts.PlacesOnly
	distanceUnit, err := f.applyDistances(opts)
	if err == nil {
		err = f.applyDurations(opts.Durations)
	}
	if err != nil {
		return err
	}
	if opts.Rounding != nil {
		inst.Rounding = *opts.Rounding
		if inst.Distances != nil {
			f.note("the file gives its own distances, which are not rounded")
		}
	}
	if opts.Fleet != nil {
		if err := f.SetFleet(opts.Fleet); err != nil {
			return err
		}
	}
	if opts.Speed != 0 && inst.Durations != nil {
		return errors.New("a speed was given, but the file has its own travel times")
	}
	f.setSpeed(opts.Speed)
	if opts.Edit != nil {
		err = opts.Edit(f)
	}
	switch {
	case err != nil, f.list == nil:
	case opts.PlacesOnly:
		keepLoads(inst, nil)
	default:
		err = f.settleList()
	}
	if err == nil && opts.Distances != nil && distanceUnit == "" {
		err = f.acceptUnitless(opts.Distances)
	}
	if f.TimeUnit != 0 && inst.Speed == 0 && inst.Durations == nil {
		const townSpeed = 40
		f.setSpeed(townSpeed)
		unit := "units of distance an hour"
		if distanceMeasure.units[distanceUnit] != 0 || inst.Metric == vrp.GreatCircle && inst.Distances == nil {
			unit = "km/h"
		}
		if !opts.PlacesOnly {
			f.note("no speed was given, so times assume %d %s", townSpeed, unit)
		}
	}
	return err
}

// SetFleet replaces the fleet with a copy of the given one, as Options.Fleet does.
// A customer who is pinned to vehicle types stays pinned to those with the same ids.
func (f *File) SetFleet(fleet []vrp.VehicleType) error {
	if f.Format == VROOM {
		return errors.New("a VROOM request is answered with its own vehicles, so its fleet cannot be replaced")
	}
	inst := f.Instance
	before, after := typeLabels(inst), indexOf(typeLabels(&vrp.Instance{Fleet: fleet}))
	nodes := slices.Clone(inst.Nodes)
	for i, node := range nodes {
		if node.Needs == nil || len(node.Needs.VehicleTypes) == 0 {
			continue
		}
		needs := *node.Needs
		needs.VehicleTypes, nodes[i].Needs = nil, &needs
		for _, pin := range node.Needs.VehicleTypes {
			if pin < 0 || pin >= len(before) || inst.Fleet[pin].ID == "" {
				continue
			}
			if index, kept := after[before[pin]]; kept {
				needs.VehicleTypes = append(needs.VehicleTypes, index)
			}
		}
		if needs.VehicleTypes == nil {
			return fmt.Errorf("the customer %s is pinned to vehicle types, and the new fleet has none with their ids", quote(nodeLabels(inst)[i]))
		}
	}
	inst.Nodes, inst.Fleet, f.vehicles, f.lineOfType = nodes, slices.Clone(fleet), nil, nil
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
	if note := fmt.Sprintf(format, args...); !slices.Contains(f.Notes, note) {
		f.Notes = append(f.Notes, note)
	}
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
