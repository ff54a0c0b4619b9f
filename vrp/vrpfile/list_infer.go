package vrpfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/clock"
)

// numeral leaves out 0 and 1, which are more often no and yes.
var numeral = regexp.MustCompile(`^(\d\D?\d|[2-9]$)`)

// content counts the kinds of cell in the first filled rows of a column.
type content struct {
	filled, numerals             int // numerals may be times, well written or not: 540, 8.5, 9h30
	numbers, clocks, days, dates int
	ranges, plainRanges          int // 08:00-12:00, and 8-12
}

func (c content) times() int { return c.clocks + c.days + c.dates }

func (t *stopTable) contentOf(at int) (c content) {
	const enough = 200
	for _, row := range t.rows {
		cell := plainSpaces(row.cell(at))
		if cell == "" {
			continue
		}
		if numeral.MatchString(cell) {
			c.numerals++
		}
		amount, _ := cutUnit(cell)
		date, dated := clock.ParseDate(cell)
		switch {
		case isTimeRange(cell):
			c.ranges++
		case dated && date.Since == 0:
			c.days++
		case dated:
			c.dates++
		case isClock(cell):
			c.clocks++
		case looksNumeric(amount):
			c.numbers++
		case isDigit(cell[0]) && strings.ContainsAny(cell, "-\u2013"):
			c.plainRanges++
		}
		if c.filled++; c.filled == enough {
			break
		}
	}
	return c
}

var numberLike = regexp.MustCompile(`^[-+]?[.,]?\d[\d.,' ]*([eE][-+]?\d+|°)?$`)

// looksNumeric reports whether a cell is a number in some country's way of writing them.
func looksNumeric(cell string) bool { return numberLike.MatchString(cell) }

// isTimeRange takes 2026-03-02 09:00-12:00 for a range, and 2026-03-02T09:00:00-05:00 for a time with an offset.
func isTimeRange(cell string) bool {
	from, to, ok := clock.CutRange(cell)
	if date, dated := clock.ParseDate(cell); ok && dated {
		end, clocked := clock.Parse(to)
		return clocked && end > date.Since && !strings.Contains(from, "T") && strings.Count(from, ":") == 1
	}
	return ok && isTime(from) && isTime(to)
}

// inferable returns the headings whose words are looked at. That takes time for each pair of them.
func (t *stopTable) inferable() []string {
	const mostColumns = 300
	return t.cells[:min(len(t.cells), mostColumns)]
}

// infer gives the remaining columns the roles that their words suggest and their cells bear out.
func (t *stopTable) infer() error {
	stated := make(map[role]bool, len(t.at))
	for r := range t.at {
		stated[r] = true
	}
	located := t.onGlobe() || t.onPlane()
	var dates []int
	for at, heading := range t.inferable() {
		if t.settled[at] || heading == "" {
			continue
		}
		words, cells := readWords(heading), t.contentOf(at)
		r := t.bearOut(words, at, cells)
		other, taken := t.at[r]
		switch {
		case r.column == "", r.column.locates() && located:
		case r.isWindow() && words.repeats():
			return errorAt(t.line, "the column %s asks for several windows, which are %w: leave it out with %s",
				quote(heading), ErrUnsupported, t.flag(columnIgnored, at))
		case r.column == columnDate, r.isWindow() && cells.days == cells.filled:
			dates = append(dates, at)
		case stated[r], r.isWindow() && t.windowOtherwise(r.column, stated):
		case taken && (r.isWindow() || r.column.locates() || r.column == columnSkills):
			return t.clash(other, at, r)
		case r.column.locates() && words.any(elsewhereWords):
			return errorAt(t.line, "the column %s may locate another place than the stop, and paired shipments are %w: say which with %s or %s",
				quote(heading), ErrUnsupported, t.flag(r.column, at), t.flag(columnIgnored, at))
		case !taken:
			t.adopt(r, at)
		}
	}
	t.inferDates(dates)
	return t.accountForTheRest()
}

func (r role) isWindow() bool {
	return r.column == columnEarliest || r.column == columnLatest || r.column == columnWindow
}

// windowOtherwise reports whether the list states its windows in the other way than by column c.
func (t *stopTable) windowOtherwise(c column, stated map[role]bool) bool {
	if c == columnWindow {
		return stated[role{column: columnEarliest}] || stated[role{column: columnLatest}]
	}
	return stated[role{column: columnWindow}]
}

func (t *stopTable) adopt(r role, at int) {
	_, unit := plainHeading(t.cells[at])
	t.place(r, at, unit)
	t.inferred = append(t.inferred, at)
}

// bearOut returns the role that a column's words suggest, if its cells fit it.
func (t *stopTable) bearOut(words headingWords, at int, cells content) role {
	r, fits := words.role(), false
	switch r.column {
	case columnEarliest, columnLatest, columnWindow:
		if cells.ranges > 0 && (r.column == columnWindow || cells.times() == 0) || cells.plainRanges > 0 && words.any(windowWords) {
			return role{column: columnWindow}
		}
		fits = r.column != columnWindow && (cells.times()+cells.ranges > 0 || cells.numerals > 0 && t.surelyTimes(words))
	case "":
		if cells.ranges > 0 && words.only(visitWords) {
			return role{column: columnWindow}
		}
	case columnDate:
		fits = cells.days > 0 && cells.days == cells.filled
	case columnService:
		fits = cells.numbers > 0 || cells.clocks > 0 && slices.Contains(words, "duration")
	case columnKind:
		fits = slices.ContainsFunc(t.rows, func(row tableRow) bool { return strings.EqualFold(row.cell(at), "depot") })
	case columnID:
		fits = t.canIdentify(at)
	case columnName:
		fits = t.has(columnID) || t.canIdentify(at)
	case columnSkills:
		fits = cells.filled > 0
	case columnPriority:
		fits = t.opts.AllowUnserved && cells.filled > 0
	case columnDelivery, columnPickup:
		fits = cells.numbers > 0 && (2*cells.numbers > cells.filled || words.any(weightWords, volumeWords))
	default:
		fits = cells.numbers > 0
	}
	if !fits {
		return role{}
	}
	return r
}

// surelyTimes reports whether a heading leaves no doubt that its numbers are an end of a window.
func (t *stopTable) surelyTimes(words headingWords) bool {
	switch {
	case words.any(windowWords):
		return true
	case !words.only(openingWords, closingWords, negatingWords, visitWords, spanWords):
		return false
	case words.any(spanWords) || words.bounds():
		return true
	}
	return slices.ContainsFunc(t.inferable(), func(heading string) bool {
		other := readWords(heading)
		return !slices.Equal(other, words) && other.any(openingWords, closingWords) &&
			slices.Equal(other.without(openingWords, closingWords), words.without(prepositions))
	})
}

// canIdentify reports whether a column can name the stops, which nothing else does well.
func (t *stopTable) canIdentify(at int) bool {
	if name, ok := t.at[role{column: columnName}]; t.has(columnID) || ok && t.distinct(name) {
		return false
	}
	// Stops with no id go by their numbers, and solutions that use those must not be taken to mean other stops.
	confusing := func(row tableRow) bool {
		number, err := strconv.Atoi(row.cell(at))
		return err == nil && number >= 0 && number < len(t.rows)
	}
	numbered := !t.has(columnName) && t.format == CSV && t.opts.List.Depots == nil && !t.opts.hasMatrix()
	return t.contentOf(at).filled > 0 && t.distinct(at) && (!numbered || !slices.ContainsFunc(t.rows, confusing))
}

// idsInferred reports whether the stops' ids come from a column that only its words suggest.
func (t *stopTable) idsInferred() bool {
	stated := func(c column) bool { return t.has(c) && !slices.Contains(t.inferred, t.at[role{column: c}]) }
	return (t.has(columnID) || t.has(columnName)) && !stated(columnID) && !stated(columnName) && t.opts.List.Depots == nil
}

func (t *stopTable) distinct(at int) bool {
	seen := make(map[string]bool, len(t.rows))
	for _, row := range t.rows {
		if cell := row.cell(at); cell != "" && seen[cell] {
			return false
		}
		seen[row.cell(at)] = true
	}
	return true
}

// inferDates places the columns that hold days without times. Beside clock
// times they date those, which matters only if there are several days.
func (t *stopTable) inferDates(columns []int) {
	clocked := slices.ContainsFunc(t.rows, func(row tableRow) bool {
		earliest, latest, _ := t.statedWindow(row)
		return isClock(earliest) || isClock(latest)
	})
	missing := t.missingEnds()
	ends := 2 - len(missing)
	days := map[string]bool{}
	for _, row := range t.rows {
		for _, at := range columns {
			date, _ := clock.ParseDate(plainSpaces(row.cell(at)))
			days[date.Day] = true
		}
	}
	if delete(days, ""); len(days) < 2 && (clocked || ends != 1) {
		for _, at := range columns {
			t.settled[at] = true
			t.note("the column %s holds one day, and is not used", quote(t.cells[at]))
		}
		return
	}
	for _, end := range missing {
		if slices.ContainsFunc(columns, func(at int) bool { return readWords(t.cells[at]).timing() == end }) {
			ends++
		}
	}
	for _, at := range columns {
		words := readWords(t.cells[at])
		c := words.timing()
		switch {
		case clocked && c != columnDate && len(columns) == 1 && !words.any(visitWords, windowWords) && !t.datesItsEnd(words):
			continue
		case clocked && c == columnLatest:
			c = columnLastDate
		case clocked:
			c = columnDate
		case c == columnDate && len(missing) < 2, c != columnDate && !slices.Contains(missing, c):
			continue
		case !words.any(visitWords, windowWords) && (c == columnDate || ends < 2): // a bare "date" may be when the order was placed
			continue
		}
		if !t.has(c) {
			t.adopt(role{column: c}, at)
		}
	}
}

// datesItsEnd reports whether a heading such as start_date has its like among those of the window, such as start_time.
func (t *stopTable) datesItsEnd(words headingWords) bool {
	at, ok := t.at[role{column: words.timing()}]
	return ok && slices.Equal(readWords(t.cells[at]).without(visitWords), words.without(dateWords))
}

// accountForTheRest tells of the columns that have no role, and refuses to plan
// without windows where the list plainly has them.
func (t *stopTable) accountForTheRest() error {
	var unused []string
	var clocks []int
	missing := t.missingEnds()
	for at, heading := range t.cells {
		if t.settled[at] {
			continue
		}
		var words headingWords
		var cells content
		if at < len(t.inferable()) {
			words, cells = readWords(heading), t.contentOf(at)
		}
		wish := !words.isRecord()
		switch r := words.role(); {
		case heading == "":
			if cells.times()+cells.ranges > 0 {
				t.note("column %d holds times but has no heading, so it is not used", at+1)
			}
		case cells.ranges > 0 && wish && len(missing) == 2:
			return errorAt(t.line, "the column %s looks like a window: say so with %s, or leave it out with %s",
				quote(heading), t.flag(columnWindow, at), t.flag(columnIgnored, at))
		case cells.times()+cells.ranges > 0 && wish, r.isWindow() && (cells.filled > 0 && t.surelyTimes(words) || cells.numerals > 0 && words.bounds()):
			if t.couldEndWindow(cells) && !words.any(stayWords, spanWords) && !t.has(r.column) {
				clocks = append(clocks, at)
			}
			t.note("the column %s looks like a time, but is not used; if it bounds the visit, name it, as in %s", quote(heading), t.flag(columnLatest, at))
		case cells.filled > 0 && (r.column == columnDelivery || r.column == columnPickup),
			cells.numbers > 0 && (words.any(weightWords, volumeWords, pieceWords) || slices.Contains(words, "amount") || slices.Contains(words, "size")):
			t.note("the column %s looks like a load, but is not used; if it is one, name it, as in %s", quote(heading), t.flag(columnDelivery, at))
		case cells.filled > 0 && r.column == columnPriority:
			t.note("the column %s is not used: priorities count only with --allow-unserved", quote(heading))
		case cells.filled > 0 && words.any(vehicleWords) && words.only(vehicleWords, kindWords, numberWords):
			t.note("the column %s is not used; to tie stops to those vehicles, give %s", quote(heading), t.flag(columnPins, at))
		default:
			unused = append(unused, quote(heading))
		}
	}
	if len(missing) > 0 && len(clocks) >= len(missing) {
		var flags []string
		for i, end := range missing {
			flags = append(flags, t.flag(end, clocks[i]))
		}
		return errorAt(t.line, "the column %s holds times, and may be part of a window: say so with %s, or leave it out with %s",
			quote(t.cells[clocks[0]]), strings.Join(flags, " "), t.flag(columnIgnored, clocks[0]))
	}
	if len(unused) > 0 {
		t.note("columns that are not used: %s", strings.Join(unused, ", "))
	}
	return nil
}

// couldEndWindow reports whether a column's times are written like the one end of a window that the list may have.
func (t *stopTable) couldEndWindow(cells content) bool {
	for _, end := range []column{columnEarliest, columnLatest} {
		if at, ok := t.at[role{column: end}]; ok {
			known := t.contentOf(at)
			return cells.clocks > 0 && known.clocks > 0 || cells.dates > 0 && known.dates > 0
		}
	}
	return cells.clocks+cells.dates > 0
}

// missingEnds returns the ends of a window for which the list has no column.
func (t *stopTable) missingEnds() []column {
	return slices.DeleteFunc([]column{columnEarliest, columnLatest}, func(c column) bool { return t.has(c) || t.has(columnWindow) })
}

// explainInferred notes how the columns were read whose headings only suggest it.
func (t *stopTable) explainInferred() {
	roleAt := map[int]role{}
	for r, at := range t.at {
		roleAt[at] = r
	}
	var readings []string
	for _, at := range t.inferred {
		r, used := roleAt[at]
		meaning := strings.TrimPrefix(r.String(), "delivery:")
		if name, _ := plainHeading(t.cells[at]); used && name != meaning {
			readings = append(readings, quote(t.cells[at])+" as "+meaning)
		}
	}
	if len(readings) > 0 {
		t.note("columns read by their words: %s", strings.Join(readings, ", "))
	}
}
