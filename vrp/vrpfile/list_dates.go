package vrpfile

import (
	"cmp"
	"math"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
)

const day = 24 * time.Hour

// calendar is how an order list dates its windows.
type calendar struct {
	origin  time.Time // the midnight before the first window
	last    time.Time // the latest time that is not a stand-in for "never"
	order   clock.Order
	layout  string
	unixPer float64 // how many of the list's numbers make a second, if it counts from 1970
}

func (c *calendar) oneDay() bool { return c.last.Sub(c.origin) <= day }

// windowEnd is a filled cell at one end of a window.
type windowEnd struct {
	line int
	text string
}

func (t *stopTable) windowEnds() (ends []windowEnd) {
	for _, row := range t.rows {
		earliest, latest, _ := t.windowCells(row)
		for _, text := range []string{earliest, latest} {
			if text != "" {
				ends = append(ends, windowEnd{row.line, plainSpaces(text)})
			}
		}
	}
	return ends
}

// newCalendar returns nil if no window has a date.
func newCalendar(ends []windowEnd, order clock.Order) (*calendar, error) {
	var dated []windowEnd
	var dates []clock.Date
	for _, end := range ends {
		if date, ok := clock.ParseDate(end.text); ok {
			dated, dates = append(dated, end), append(dates, date)
		}
	}
	if len(dates) == 0 {
		return nil, nil
	}
	order, err := settleDateOrder(dated, dates, order)
	if err != nil {
		return nil, err
	}
	model := 0 // the first with a time of day, whose form and offset the schedule takes
	for i, date := range dates {
		if date.Timed {
			model = i
			break
		}
	}
	c := &calendar{order: order, layout: dates[model].Layout(order)}
	zone := cmp.Or(dates[model].Zone, time.UTC)
	times := make([]time.Time, len(dates))
	for i, date := range dates {
		midnight, exists := date.Midnight(order, zone)
		switch end := dated[i]; {
		case !exists:
			return nil, errorAt(end.line, "there is no such day as %s", quote(date.Day))
		case date.Timed && (date.Zone == nil) != (dates[model].Zone == nil):
			return nil, errorAt(end.line, "of %s and %s in line %d, only one has an offset from UTC: give it to all times or to none",
				quote(end.text), quote(dated[model].text), dated[model].line)
		}
		times[i] = midnight.Add(date.Since).In(zone)
	}
	return c, c.span(dated, times)
}

// settleDateOrder finds whether day or month comes first, unless that is given.
func settleDateOrder(ends []windowEnd, dates []clock.Date, given clock.Order) (clock.Order, error) {
	order, proof, doubt := given, -1, -1
	for i, date := range dates {
		switch proven, doubtful := date.Order(); {
		case doubtful && doubt < 0:
			doubt = i
		case proven == "", proven == order:
		case order == "":
			order, proof = proven, i
		case proof < 0:
			return "", errorAt(ends[i].line, "%s is not in the order of --date-order %s", quote(date.Day), given)
		default:
			return "", errorAt(ends[i].line, "%s has day and month the other way round from %s in line %d",
				quote(date.Day), quote(dates[proof].Day), ends[proof].line)
		}
	}
	if order == "" && doubt >= 0 {
		return "", errorAt(ends[doubt].line, "in %s the day and the month could be either way round: give --date-order dmy or mdy, or write dates like 2026-03-02",
			quote(dates[doubt].Day))
	}
	return order, nil
}

// isNever reports whether t is one of the dates that databases put for no limit, such as 9999-12-31.
func isNever(t time.Time) bool { return t.Year() >= 2099 }

// span finds the first and the last time. Times years apart are a slip, or a misread date.
func (c *calendar) span(ends []windowEnd, times []time.Time) error {
	first, last := 0, -1
	for i, t := range times {
		if t.Before(times[first]) {
			first = i
		}
		if !isNever(t) && (last < 0 || t.After(times[last])) {
			last = i
		}
	}
	if last < 0 {
		last = first
	}
	year, month, date := times[first].Date()
	c.origin, c.last = time.Date(year, month, date, 0, 0, 0, 0, times[first].Location()), times[last]
	if c.last.Sub(times[first]) >= 365*day {
		return errorAt(ends[last].line, "%s is a year or more after %s in line %d: correct one, or leave it empty for no limit",
			quote(ends[last].text), quote(ends[first].text), ends[first].line)
	}
	return nil
}

// unixCalendar returns nil unless every window counts seconds or milliseconds from 1970.
func (t *stopTable) unixCalendar(ends []windowEnd) (*calendar, error) {
	const from2001, to2100 = 1e9, 4.1e9
	c := &calendar{layout: clock.UnixLayout}
	var counted []windowEnd
	var times []time.Time
	for _, end := range ends {
		value, err := t.marks.parse(end.text, false)
		if err == nil && (value == 0 || math.IsInf(value, 1)) {
			continue
		}
		if c.unixPer == 0 {
			if c.unixPer = 1; value > to2100 {
				c.unixPer = 1000
			}
		}
		if value /= c.unixPer; err != nil || value <= from2001 || value > to2100 {
			return nil, nil //nolint:nilerr // the cell is refused when its row is read
		}
		counted, times = append(counted, end), append(times, time.Unix(int64(value), 0).UTC())
	}
	if len(times) == 0 {
		return nil, nil
	}
	return c, c.span(counted, times)
}

// datedTime reads an end of a window in a list with dates. A clock time is on
// the day of the window's start, or else on the list's one day.
func (t *stopTable) datedTime(row tableRow, c column, cell, start string) (float64, error) {
	cal, cell := t.calendar, plainSpaces(cell)
	date, dated := clock.ParseDate(cell)
	if since, clocked := clock.Parse(cell); clocked {
		if date, dated = clock.ParseDate(plainSpaces(start)); !dated && cal.oneDay() {
			return clock.In(since, t.timeUnit), nil
		} else if !dated {
			return 0, errorAt(row.line, "%s %s needs a date, since the list covers several days", c, quote(cell))
		}
		date.Since, date.Timed = since, true
	}
	if !dated {
		value, err := t.marks.parse(cell, false)
		switch {
		case cell == "", err == nil && (value == 0 || math.IsInf(value, 1)):
			return value, nil
		case err != nil || cal.unixPer == 0:
			return 0, errorAt(row.line, "%s %s is not a date and time like 2026-03-02 08:30, as others in the list are", c, quote(cell))
		}
		return (value/cal.unixPer - float64(cal.origin.Unix())) / t.timeUnit.Seconds(), nil
	}
	midnight, _ := date.Midnight(cal.order, cal.origin.Location())
	if !date.Timed && c == columnLatest {
		date.Since = day
	}
	if isNever(midnight) && c == columnLatest && !isNever(cal.origin) {
		return math.Inf(1), nil
	}
	return clock.Between(cal.origin, midnight.Add(date.Since), t.timeUnit), nil
}
