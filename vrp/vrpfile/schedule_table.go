package vrpfile

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/internal/workbook"
)

var scheduleColumns = []string{"route", "vehicle_type", "stop", "id", "arrival", "wait", "lateness", "departure", "load"}

// cellMaker makes the cells of a schedule in one format.
type cellMaker[C any] struct {
	text         func(string) C
	number, time func(float64) C
}

// tabulate lays a schedule out with a row for each stop, and then for each customer in no route.
func tabulate[C any](f *File, s schedule, cell cellMaker[C]) [][]C {
	headings := slices.Clone(scheduleColumns)
	if f.TimeUnit != 0 {
		headings = append(headings, "arrival_clock", "departure_clock")
	}
	if f.Instance.Loads() > 1 {
		for _, name := range f.loadNames() {
			headings = append(headings, "load_"+name)
		}
	}
	if len(s.Unserved) > 0 {
		headings = append(headings, "reason")
	}
	header := make([]C, len(headings))
	for i, heading := range headings {
		header[i] = cell.text(heading)
	}
	rows := [][]C{header}
	for _, route := range s.Routes {
		for i, stop := range route.Stops {
			row := append(make([]C, 0, len(header)), cell.number(float64(route.Route)), cell.text(route.VehicleType), cell.number(float64(i)), cell.text(stop.ID))
			for _, value := range []float64{stop.Arrival, stop.Wait, stop.Lateness, stop.Departure, stop.Load} {
				row = append(row, cell.number(value))
			}
			if f.TimeUnit != 0 {
				row = append(row, cell.time(stop.Arrival), cell.time(stop.Departure))
			}
			for _, load := range stop.Loads {
				row = append(row, cell.number(load))
			}
			rows = append(rows, row[:len(header)])
		}
	}
	for _, left := range s.Unserved {
		row := make([]C, len(header))
		row[slices.Index(scheduleColumns, "id")], row[len(row)-1] = cell.text(left.ID), cell.text(left.Message)
		rows = append(rows, row)
	}
	return rows
}

// loadNames names each load, by its number from one if it has no name.
func (f *File) loadNames() []string {
	names := make([]string, f.Instance.Loads())
	for i := copy(names, f.Instance.LoadNames); i < len(names); i++ {
		names[i] = fmt.Sprint(i + 1)
	}
	return names
}

func (f *File) writeCSV(w io.Writer, s schedule) error {
	return csv.NewWriter(w).WriteAll(tabulate(f, s, cellMaker[string]{inert, formatNumber, f.timeText}))
}

// inert stops a spreadsheet from taking a name for a formula, also where it
// splits cells at semicolons or tabs.
func inert(name string) string {
	var safe strings.Builder
	starting := true
	for _, r := range name {
		if starting && strings.ContainsRune("=+-@＝＋－＠", r) {
			safe.WriteByte('\'')
		}
		starting = strings.ContainsRune(";\t\r\n", r) || starting && (r == ' ' || r == '"')
		safe.WriteRune(r)
	}
	return safe.String()
}

func (f *File) writeWorkbook(w io.Writer, s schedule) error {
	timeCell := func(value float64) workbook.Cell {
		if f.Origin.IsZero() {
			return workbook.Clock(math.Round(value * f.TimeUnit.Seconds()))
		}
		return workbook.DateTime(clock.After(f.Origin, value, f.TimeUnit))
	}
	return workbook.Write(w, "Routes", tabulate(f, s, cellMaker[workbook.Cell]{workbook.Text, workbook.Number, timeCell}))
}

// writeText writes a schedule for people to read.
func (f *File) writeText(w io.Writer, s schedule) error {
	brief := func(value float64) string { return formatNumber(math.Round(value*100) / 100) }
	when := brief
	if f.TimeUnit != 0 {
		when = f.timeText
	}
	loads := "load"
	if f.Instance.Loads() > 1 {
		loads = strings.Join(f.loadNames(), "\t")
	}
	var text strings.Builder
	for _, route := range s.Routes {
		if fmt.Fprintf(&text, "Route %d", route.Route); route.named {
			fmt.Fprintf(&text, " (%s)", oneLine(route.VehicleType))
		}
		fmt.Fprintf(&text, ": distance %s\n  stop\tarrive\tleave\t%s\n", brief(route.Distance), loads)
		for _, stop := range route.Stops {
			fmt.Fprintf(&text, "  %s\t%s\t%s\t%s", oneLine(stop.ID), when(stop.Arrival), when(stop.Departure), brief(stop.Load))
			for _, load := range stop.Loads[min(1, len(stop.Loads)):] {
				text.WriteString("\t" + brief(load))
			}
			if stop.Lateness > 0 {
				text.WriteString("\tlate by " + brief(stop.Lateness))
			}
			text.WriteByte('\n')
		}
	}
	for _, left := range s.Unserved {
		fmt.Fprintf(&text, "Unserved %s: %s\n", oneLine(left.ID), left.Message)
	}
	fmt.Fprintf(&text, "Cost %s\n", brief(s.Cost))
	aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(aligned, text.String()); err != nil {
		return err
	}
	return aligned.Flush()
}

// oneLine keeps a name from breaking its row, or from steering a terminal.
func oneLine(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
