package bench

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// Report is the outcome of a study.
type Report struct {
	Study Study
	// Host is the system, and Device the OpenCL device and its driver, if one took part.
	Host, Device string
	Measurements []Measurement
}

// Measurement is one figure, with the conditions under which it was taken.
type Measurement struct {
	Instance  string
	Problem   vrpgen.Problem
	Customers int
	// Start is the solution: "good", "constructed" (what the default solver starts from), "poor" (cheapest
	// insertion in random order) or "random" (customers dealt into routes, whatever their limits).
	Start string
	// Neighbors is θ, or zero for the full neighbourhood.
	Neighbors int
	// Backend and Threads are as in [Timing], and Solutions is the size of the batch. Studies that take every
	// device name them "opencl:N".
	Backend            string
	Threads, Solutions int
	// Seconds is the time into a search, for a point of the [Solver] study's curves.
	Seconds float64

	Quantity string
	// Unit is "x" for a ratio, "%", "ms", "s", "B", "MB", or empty for a count.
	Unit string
	// Value is the median, and Low and High are the quartiles.
	Value, Low, High float64
	// Target is a bound such as ">= 5", if Value has one, and Met says whether Value keeps to it.
	Target string
	Met    bool
}

// The units.
const (
	times     = "x"
	percent   = "%"
	millis    = "ms"
	seconds   = "s"
	bytesUnit = "B"
	megabytes = "MB"
)

func (m *Measurement) atLeast(bound float64) {
	m.Target, m.Met = fmt.Sprint(">= ", bound), m.Value >= bound
}
func (m *Measurement) atMost(bound float64) {
	m.Target, m.Met = fmt.Sprint("<= ", bound), m.Value <= bound
}

func (m *Measurement) verdict() string {
	switch {
	case m.Target == "":
		return ""
	case m.Met:
		return "met"
	}
	return "missed"
}

func (m *Measurement) theta() string {
	if m.Neighbors == 0 {
		return "all"
	}
	return strconv.Itoa(m.Neighbors)
}

// significant rounds to so many digits, but keeps all that stand before the point.
func significant(value float64, digits int) string {
	if math.Abs(value) >= math.Pow10(digits-1) {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}

// WriteCSV writes a header and a row for each measurement.
func (r Report) WriteCSV(w io.Writer) error {
	rows := [][]string{strings.Fields(
		"study instance problem customers start neighbors backend threads solutions quantity unit value low high target verdict device host seconds")}
	for _, m := range r.Measurements {
		// Spreadsheets run a cell that starts like a formula.
		if strings.IndexAny(m.Instance, "=+-@\t\r") == 0 {
			m.Instance = "'" + m.Instance
		}
		rows = append(rows, []string{
			string(r.Study), m.Instance, string(m.Problem), strconv.Itoa(m.Customers), m.Start, strconv.Itoa(m.Neighbors),
			m.Backend, strconv.Itoa(m.Threads), strconv.Itoa(m.Solutions), m.Quantity, m.Unit,
			significant(m.Value, 5), significant(m.Low, 5), significant(m.High, 5), m.Target, m.verdict(), r.Device, r.Host,
			significant(m.Seconds, 5),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteText writes a table for people to read. Its layout may change.
func (r Report) WriteText(w io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n%s\ninstance\tstart\tθ\tback end\tquantity\tmedian\tquartiles\ttarget\n", plans[r.Study].title, r.conditions())
	for _, m := range r.Measurements {
		quartiles := ""
		if m.Low != m.High {
			quartiles = significant(m.Low, 3) + " to " + significant(m.High, 3)
		}
		if r.Study == Batches {
			m.Quantity += fmt.Sprint(" of ", m.Solutions)
		}
		if m.Seconds > 0 {
			m.Quantity += " at " + significant(m.Seconds, 3) + " s"
		}
		fmt.Fprintf(&text, "%s\t%s\t%s\t%s/%d\t%s\t%s %s\t%s\t%s %s\n", m.Instance, m.Start, m.theta(), m.Backend, m.Threads,
			m.Quantity, significant(m.Value, 3), m.Unit, quartiles, m.Target, m.verdict())
	}
	return writeTable(w, text.String())
}

func (r Report) conditions() string {
	return cmp.Or(r.Device, "no OpenCL device") + "; " + r.Host
}
