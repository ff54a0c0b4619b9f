package vrpfile

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
)

var (
	// Without its colon, 0905 is certainly a clock time, and 1430 may be one.
	paddedClock  = regexp.MustCompile(`^0[1-9][0-5]\d$`)
	quarterClock = regexp.MustCompile(`^(1?\d|2[0-4])(00|15|30|45|59)$`)

	asCommas = strings.NewReplacer(";", ",", "|", ",", "&", ",")
)

func isClock(cell string) bool {
	if !strings.ContainsAny(cell, ":mM") {
		return false
	}
	_, ok := clock.Parse(plainSpaces(cell))
	return ok
}

func isTime(cell string) bool {
	_, dated := clock.ParseDate(cell)
	return dated || isClock(cell)
}

// statedWindow returns the two ends of a row's window, whether they have one column or two.
func (t *stopTable) statedWindow(row tableRow) (earliest, latest string, ok bool) {
	if whole := t.cell(row, columnWindow); whole != "" {
		return clock.CutRange(plainSpaces(whole))
	}
	return t.cell(row, columnEarliest), t.cell(row, columnLatest), true
}

// windowCells is statedWindow, with the dates that have columns of their own.
func (t *stopTable) windowCells(row tableRow) (earliest, latest string, ok bool) {
	earliest, latest, ok = t.statedWindow(row)
	first, last := t.cell(row, columnDate), t.cell(row, columnLastDate)
	on := func(day, end string) string {
		if date, dated := clock.ParseDate(plainSpaces(day)); dated {
			day = date.Day
		}
		if day == "" || end != "" && !isClock(end) {
			return end
		}
		return strings.TrimSpace(day + " " + end)
	}
	return on(cmp.Or(first, last), earliest), on(cmp.Or(last, first), latest), ok
}

// surveyTimes finds how the table writes times.
func (t *stopTable) surveyTimes() (err error) {
	ends := t.windowEnds()
	t.clocked = slices.ContainsFunc(ends, func(end windowEnd) bool { return isClock(end.text) })
	if t.calendar, err = newCalendar(ends, clock.Order(t.opts.List.DateOrder)); err != nil {
		return err
	}
	timed := t.onGlobe() || t.clocked || t.calendar != nil || t.opts.List.TimeUnit != 0 ||
		t.unitOf(columnLatest) != 0 || t.unitOf(columnService) != 0 ||
		slices.ContainsFunc(t.rows, func(row tableRow) bool { return isClock(t.cell(row, columnService)) })
	if !timed {
		return nil
	}
	t.timeUnit = time.Minute
	if t.calendar == nil {
		if t.calendar, err = t.unixCalendar(ends); err != nil {
			return err
		}
	}
	switch {
	case t.calendar == nil:
		return t.checkWindowUnit(ends)
	case t.calendar.unixPer != 0:
		t.note("the windows are read as Unix time, from %s", t.calendar.origin.Format("2 January 2006 UTC"))
		return t.checkServiceUnit()
	}
	return nil
}

// checkServiceUnit refuses, beside Unix time, a service that could be in seconds as well as in minutes.
func (t *stopTable) checkServiceUnit() error {
	if t.unitOf(columnService) != 0 || t.opts.List.TimeUnit != 0 {
		return nil
	}
	for _, row := range t.rows {
		cell := t.cell(row, columnService)
		if strings.Trim(cell, "0.,") == "" || isClock(cell) {
			continue
		}
		if t.unitOf(columnLatest) != 0 {
			t.note("service has no unit in its heading, and is read as minutes; --time-unit s would make it seconds")
			return nil
		}
		return errorAt(row.line, "the windows are in Unix time, so service %s could be seconds or minutes: give --time-unit s or min", quote(cell))
	}
	return nil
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
func (t *stopTable) checkWindowUnit(ends []windowEnd) error {
	if t.clocked || t.unitOf(columnLatest) != 0 || t.opts.List.TimeUnit != 0 {
		return nil
	}
	var largest float64
	var line int
	colonless := true
	for _, end := range ends {
		if paddedClock.MatchString(end.text) {
			return errorAt(end.line, "the time %s needs a colon, like 08:30", quote(end.text))
		}
		value, err := t.marks.parse(end.text, false)
		if err != nil || value <= 0 || math.IsInf(value, 1) {
			continue
		}
		if colonless = colonless && quarterClock.MatchString(end.text); value > largest {
			largest, line = value, end.line
		}
	}
	const week, remedy = 7 * 24 * 60, "write times like 08:30, add (h), (min) or (s) to the heading, or give --time-unit"
	switch {
	case largest == 0:
		return nil
	case largest <= 24:
		return errorAt(line, "no window goes past %g: %s", largest, remedy)
	case largest > 40_000 && largest < 60_000 && largest != math.Trunc(largest):
		return errorAt(line, "the time %.10g looks like a spreadsheet's number for a date: give its column a format for dates, or %s", largest, remedy)
	case largest > week:
		return errorAt(line, "the time %.10g is more than a week of minutes: %s", largest, remedy)
	case colonless:
		return errorAt(line, "the time %g could be minutes, or a clock time without its colon: %s", largest, remedy)
	}
	return nil
}

func (t *stopTable) time(row tableRow, c column, cell string) (float64, error) {
	unit := t.unitOf(c)
	if isClock(cell) {
		if c == columnService && unit != 0 && unit < time.Hour && strings.Count(cell, ":") == 1 {
			return 0, errorAt(row.line, "service %s could be hours or minutes: write a plain number, or a time like 0:05:30", quote(cell))
		}
		since, _ := clock.Parse(plainSpaces(cell))
		return clock.In(since, t.timeUnit), nil
	}
	if amount, word, _ := strings.Cut(plainSpaces(cell), " "); c == columnService && timeUnits[strings.ToLower(word)] != 0 {
		if cell, unit = amount, timeUnits[strings.ToLower(word)]; t.timeUnit == 0 {
			return 0, errorAt(row.line, "service is in %s, but the list's other times have no unit: give it with --time-unit", quote(word))
		}
	}
	value, err := t.number(row, c, cell)
	if errors.Is(err, errNotNumber) {
		return 0, errorAt(row.line, "%s %s is neither a number nor a time like 08:30", c, quote(cell))
	}
	if t.clocked && c != columnService && value != 0 {
		return 0, errorAt(row.line, "%s %s is a plain number among clock times: write it like 08:30", c, quote(cell))
	}
	if unit = cmp.Or(unit, t.opts.List.TimeUnit); unit != 0 {
		value = value * unit.Seconds() / t.timeUnit.Seconds()
	}
	return value, err
}

func (t *stopTable) window(row tableRow) (*vrp.Window, error) {
	earliest, latest, ok := t.windowCells(row)
	if !ok {
		return nil, errorAt(row.line, "window %s is not a range like 08:00-12:00", quote(t.cell(row, columnWindow)))
	}
	if _, more, several := strings.Cut(asCommas.Replace(latest), ","); several && isTimeRange(strings.TrimSpace(more)) {
		return nil, unsupported(row.line, "the window "+quote(t.cell(row, columnWindow)), "several windows")
	}
	if earliest == "" && latest == "" {
		return nil, nil
	}
	start := plainSpaces(earliest)
	if date, dated := clock.ParseDate(start); dated {
		start = start[strings.Index(start, date.Day)+len(date.Day):]
	}
	if clock.HalfUnstated(start, latest) && strings.Contains(strings.ToLower(strings.ReplaceAll(latest, ".", "")), "pm") {
		return nil, errorAt(row.line, "the window ends at %s, so its start %s needs AM or PM too", quote(latest), quote(earliest))
	}
	read := func(c column, cell string) (float64, error) {
		if t.calendar != nil {
			return t.datedTime(row, c, cell, earliest)
		}
		return t.time(row, c, cell)
	}
	w := &vrp.Window{Latest: math.Inf(1)}
	var err error
	if w.Earliest, err = read(columnEarliest, earliest); err == nil && latest != "" {
		w.Latest, err = read(columnLatest, latest)
	}
	switch {
	case err != nil, w.Latest >= w.Earliest:
	case t.calendar != nil:
		err = errorAt(row.line, "the window closes at %s, before it opens at %s", quote(latest), quote(earliest))
	case t.clocked:
		err = errorAt(row.line, "the window closes at %s, before it opens at %s; past midnight, count on: 24:00, 25:30",
			quote(latest), quote(earliest))
	}
	return w, err
}
