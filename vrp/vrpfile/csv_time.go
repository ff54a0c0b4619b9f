package vrpfile

import (
	"errors"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
)

var (
	// Without its colon, 0905 is certainly a clock time, and 1430 may be one.
	paddedClock  = regexp.MustCompile(`^0[1-9][0-5]\d$`)
	quarterClock = regexp.MustCompile(`^(1?\d|2[0-4])(00|15|30|45|59)$`)
)

func isClock(cell string) bool {
	if !strings.ContainsAny(cell, ":mM") {
		return false
	}
	_, ok := clock.Parse(plainSpaces(cell))
	return ok
}

// windowCells returns the two ends of a row's window, however the table holds them.
func (t *stopTable) windowCells(row stopRow) (earliest, latest string, ok bool) {
	if whole := t.cell(row, columnWindow); whole != "" {
		return clock.CutRange(whole)
	}
	return t.cell(row, columnEarliest), t.cell(row, columnLatest), true
}

// unitOf returns the unit that the header gives a column's numbers, or zero.
// The two ends of a window share one, unless each has its own.
func (t *stopTable) unitOf(c column) time.Duration {
	if c == columnService || t.units[c] != 0 {
		return t.units[c]
	}
	return max(t.units[columnWindow], t.units[columnEarliest], t.units[columnLatest])
}

// checkWindowUnit refuses plain windows that would be taken for minutes, but
// look like hours (8-12), seconds (28800) or clock times without a colon (930-1200).
func (t *stopTable) checkWindowUnit() error {
	if t.timeUnit == 0 || t.clocked || t.unitOf(columnLatest) != 0 {
		return nil
	}
	var largest float64
	var line int
	colonless := true
	for _, row := range t.rows {
		earliest, latest, _ := t.windowCells(row)
		for _, cell := range []string{earliest, latest} {
			if paddedClock.MatchString(cell) {
				return errorAt(row.line, "the time %s needs a colon, like 08:30", quote(cell))
			}
			value, err := t.marks.parse(plainSpaces(cell), false)
			if err != nil || value <= 0 || math.IsInf(value, 1) {
				continue
			}
			if colonless = colonless && quarterClock.MatchString(cell); value > largest {
				largest, line = value, row.line
			}
		}
	}
	const week, remedy = 7 * 24 * 60, "write times like 08:30, or add (h), (min) or (s) to the heading"
	switch {
	case largest == 0:
		return nil
	case largest <= 24:
		return errorAt(line, "no window goes past %g: %s", largest, remedy)
	case largest > week:
		return errorAt(line, "the time %.10g is more than a week of minutes: %s", largest, remedy)
	case colonless:
		return errorAt(line, "the time %g could be minutes, or a clock time without its colon: %s", largest, remedy)
	}
	return nil
}

func (t *stopTable) time(row stopRow, c column, cell string) (float64, error) {
	unit := t.unitOf(c)
	if isClock(cell) {
		if c == columnService && unit != 0 && unit < time.Hour && strings.Count(cell, ":") == 1 {
			return 0, errorAt(row.line, "service %s could be hours or minutes: write a plain number, or a time like 0:05:30", quote(cell))
		}
		since, _ := clock.Parse(plainSpaces(cell))
		return clock.In(since, t.timeUnit), nil
	}
	value, err := t.number(row, c, cell)
	if errors.Is(err, errNotNumber) {
		return 0, errorAt(row.line, "%s %s is neither a number nor a time like 08:30", c, quote(cell))
	}
	if t.clocked && c != columnService && value != 0 {
		return 0, errorAt(row.line, "%s %s is a plain number among clock times: write it like 08:30", c, quote(cell))
	}
	if unit != 0 {
		value = value * unit.Seconds() / t.timeUnit.Seconds()
	}
	return value, err
}

func (t *stopTable) window(row stopRow) (*vrp.Window, error) {
	earliest, latest, ok := t.windowCells(row)
	if !ok {
		return nil, errorAt(row.line, "window %s is not a range like 08:00-12:00", quote(t.cell(row, columnWindow)))
	}
	if earliest == "" && latest == "" {
		return nil, nil
	}
	if clock.HalfUnstated(plainSpaces(earliest), latest) {
		return nil, errorAt(row.line, "the window ends at %s, so its start %s needs AM or PM too", quote(latest), quote(earliest))
	}
	w := &vrp.Window{Latest: math.Inf(1)}
	var err error
	if w.Earliest, err = t.time(row, columnEarliest, earliest); err == nil && latest != "" {
		w.Latest, err = t.time(row, columnLatest, latest)
	}
	if err == nil && t.clocked && w.Latest < w.Earliest {
		return nil, errorAt(row.line, "the window closes at %s, before it opens at %s; past midnight, count on: 24:00, 25:30",
			quote(latest), quote(earliest))
	}
	return w, err
}
