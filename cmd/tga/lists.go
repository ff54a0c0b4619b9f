package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// listFlags say how to read an order list.
type listFlags struct {
	Depots    []depotSpec        `name:"depot" sep:"none" placeholder:"LAT,LON" help:"The depot, if no row is marked as one: LAT,LON or X,Y; NAME=LAT,LON; or a row's id. Repeat for several."`
	Columns   []columnSpec       `name:"column" sep:"none" placeholder:"MEANING=HEADING" help:"Say what a column means, as in earliest=von or ignore=notes. Repeat for each."`
	Sheet     string             `placeholder:"NAME" help:"The workbook's sheet, by name or number. The default is the first with orders."`
	DateOrder *vrpfile.DateOrder `enum:"dmy,mdy" placeholder:"ORDER" help:"dmy or mdy, for dates such as 03/04/2026."`
	TimeUnit  *string            `enum:"s,min,h" placeholder:"UNIT" help:"s, min or h: the unit of times that are plain numbers."`
}

var timeUnits = map[string]time.Duration{"s": time.Second, "min": time.Minute, "h": time.Hour}

func (flags *listFlags) options() vrpfile.ListOptions {
	opts := vrpfile.ListOptions{Sheet: flags.Sheet}
	for _, depot := range flags.Depots {
		opts.Depots = append(opts.Depots, vrpfile.Depot(depot))
	}
	for _, column := range flags.Columns {
		opts.Columns = append(opts.Columns, vrpfile.Column(column))
	}
	if flags.DateOrder != nil {
		opts.DateOrder = *flags.DateOrder
	}
	if flags.TimeUnit != nil {
		opts.TimeUnit = timeUnits[*flags.TimeUnit]
	}
	return opts
}

// depotSpec is the value of one --depot.
type depotSpec vrpfile.Depot

// Decode takes the next word itself, since the parser would take a southern latitude for a flag.
func (d *depotSpec) Decode(ctx *kong.DecodeContext) error {
	token := ctx.Scan.Pop()
	text, _ := token.Value.(string)
	if text = strings.TrimSpace(text); text == "" || strings.HasPrefix(text, "--") {
		return errors.New("it needs a place, such as 52.5386,13.3391")
	}
	name, place, named := strings.Cut(text, "=")
	if !named {
		name, place = "", text
	}
	if at, ok := parsePlace(place); ok {
		d.ID, d.At = strings.TrimSpace(name), &at
		return nil
	}
	if named || strings.Contains(text, ",") && strings.Trim(text, "0123456789.,;-+ ") == "" {
		return fmt.Errorf("%q is not a place like 52.5386,13.3391", place)
	}
	d.ID = text
	return nil
}

// parsePlace reads two numbers with a comma between them, or a semicolon if they have decimal commas.
func parsePlace(text string) (at [2]float64, ok bool) {
	parts := strings.Split(text, ",")
	if strings.Contains(text, ";") {
		parts = strings.Split(strings.ReplaceAll(text, ",", "."), ";")
	}
	if len(parts) != len(at) {
		return at, false
	}
	for i, part := range parts {
		var err error
		if at[i], err = strconv.ParseFloat(strings.TrimSpace(part), 64); err != nil || math.IsNaN(at[i]) {
			return at, false
		}
	}
	return at, true
}

// columnSpec is the value of one --column.
type columnSpec vrpfile.Column

func (c *columnSpec) UnmarshalText(text []byte) error {
	if c.Meaning, c.Heading, _ = strings.Cut(string(text), "="); c.Meaning == "" || c.Heading == "" {
		return fmt.Errorf("%q is not of the form MEANING=HEADING, as in earliest=von", text)
	}
	return nil
}

// matrixFlags name files of road distances and travel times.
type matrixFlags struct {
	Distances    fileName `placeholder:"FILE" help:"Road distances: a CSV matrix, or the JSON of OSRM's table service."`
	Durations    fileName `placeholder:"FILE" help:"Travel times, in the same forms."`
	DistanceUnit string   `placeholder:"UNIT" help:"m, km, mi or none, unless the matrix states it."`
	DurationUnit string   `placeholder:"UNIT" help:"s, min, h or none, unless the matrix states it."`
}

func (flags *matrixFlags) load(con *console) (distances, durations *vrpfile.Matrix, err error) {
	if flags.DistanceUnit != "" && flags.Distances == "" || flags.DurationUnit != "" && flags.Durations == "" {
		return nil, nil, misuse("--distance-unit is the unit of --distances, and --duration-unit that of --durations")
	}
	read := map[fileName]*vrpfile.Matrix{} // one file may hold both
	withUnit := func(path fileName, unit string) *vrpfile.Matrix {
		if path != "" && err == nil && read[path] == nil {
			read[path], err = readFrom(con, string(path),
				func() (*vrpfile.Matrix, error) { return vrpfile.LoadMatrix(string(path)) },
				vrpfile.ReadMatrix)
		}
		if read[path] == nil {
			return nil
		}
		matrix := *read[path]
		matrix.Unit = unit
		return &matrix
	}
	distances, durations = withUnit(flags.Distances, flags.DistanceUnit), withUnit(flags.Durations, flags.DurationUnit)
	return distances, durations, err
}
