package main

import (
	"errors"
	"io"

	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// stream is the file name of standard input and standard output.
const stream = "-"

// instanceFlags say how to read an instance.
type instanceFlags struct {
	Round         *vrp.Rounding `placeholder:"RULE" help:"Round distances: nint, trunc1, exact, floor, ceil or round3. The default follows the file."`
	Speed         positive      `placeholder:"N" help:"Distance per hour (km/h with latitude and longitude) if the file's times have a unit, else per unit of time."`
	AllowUnserved bool          `help:"Serve as many orders as possible, and leave out the rest with a reason, in place of failing."`
	List          listFlags     `embed:"" group:"Order lists"`
	Matrices      matrixFlags   `embed:"" group:"Road matrices"`
	Fleet         fleetFlags    `embed:"" group:"Fleet (each flag changes every vehicle type)"`
}

// load reads an instance, and passes on what the reader assumed.
func (flags *instanceFlags) load(con *console, path string) (*vrpfile.File, error) {
	distances, durations, err := flags.Matrices.load(con)
	if err != nil {
		return nil, err
	}
	opts := vrpfile.Options{
		Rounding: flags.Round, Speed: float64(flags.Speed), Distances: distances, Durations: durations,
		List: flags.List.options(), AllowUnserved: flags.AllowUnserved, PlacesOnly: flags.Fleet.placesOnly, Edit: flags.Fleet.apply,
	}
	f, err := readFrom(con, path,
		func() (*vrpfile.File, error) { return vrpfile.Load(path, opts) },
		func(r io.Reader) (*vrpfile.File, error) { return vrpfile.Read(r, opts) })
	if err != nil {
		return nil, err
	}
	con.note(f.Notes)
	con.note(f.Instance.Notes())
	return f, nil
}

// loadInitial reads a start for the search, which may be from an earlier state of the instance.
func loadInitial(con *console, f *vrpfile.File, path string) (*vrp.Solution, error) {
	var notes []string
	sol, err := readFrom(con, path,
		func() (sol vrp.Solution, err error) {
			sol, notes, err = f.LoadInitial(path)
			return sol, err
		},
		func(r io.Reader) (sol vrp.Solution, err error) {
			sol, notes, err = f.ReadInitial(r)
			return sol, err
		})
	con.note(notes)
	return &sol, err
}

// loadWithSolution gives an empty plan if no solution is named.
func (flags *instanceFlags) loadWithSolution(con *console, instance string, solution fileName) (f *vrpfile.File, plan vrpfile.Plan, err error) {
	if f, err = flags.load(con, instance); err == nil && solution != "" {
		plan, err = loadSolution(con, f, string(solution))
	}
	return f, plan, err
}

func loadSolution(con *console, f *vrpfile.File, path string) (vrpfile.Plan, error) {
	return readFrom(con, path, func() (vrpfile.Plan, error) { return f.LoadSolution(path) }, f.ReadSolution)
}

func readFrom[T any](con *console, path string, file func() (T, error), stdin func(io.Reader) (T, error)) (result T, err error) {
	if path != stream {
		return file()
	}
	if con.stdinUsed {
		return result, errors.New("only one file can come from standard input")
	}
	con.stdinUsed = true
	result, err = stdin(con.stdin)
	if located := (*vrpfile.ParseError)(nil); errors.As(err, &located) && located.File == "" {
		located.File = "standard input"
	}
	return result, err
}
