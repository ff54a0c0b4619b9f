package vrpfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// column is the meaning of a column of stops.
type column string

const (
	columnID       column = "id"
	columnName     column = "name"
	columnKind     column = "type"
	columnIsDepot  column = "depot"
	columnLat      column = "latitude"
	columnLon      column = "longitude"
	columnX        column = "x"
	columnY        column = "y"
	columnDelivery column = "delivery"
	columnPickup   column = "pickup"
	columnEarliest column = "earliest"
	columnLatest   column = "latest"
	columnWindow   column = "window"
	columnService  column = "service"
	columnDate     column = "date"
	columnLastDate column = "last date"
	columnPrize    column = "prize"
	columnPriority column = "priority"
	columnSkills   column = "skills"
	columnPins     column = "vehicle_types"
	columnIgnored  column = "ignore"
)

// headings lists the names of each column, as plainHeading spells them.
var headings = map[column]string{
	columnID:       "id stopid customerid nodeid locationid custno",
	columnName:     "name stop customer node location stopname customername label",
	columnKind:     "type kind role",
	columnIsDepot:  "depot isdepot",
	columnLat:      "lat latitude",
	columnLon:      "lon lng long longitude",
	columnX:        "x xcoord easting",
	columnY:        "y ycoord northing",
	columnDelivery: "delivery deliveries demand ddemand quantity qty load",
	columnPickup:   "pickup pickups pdemand collection collections collect",
	columnEarliest: "earliest early open opens from start ready readytime starttime opentime earliesttime " +
		"twstart twearly twopen twfrom windowstart windowopen windowfrom timewindowstart timewindowfrom startwindow " +
		"opening openingtime timefrom fromtime earliestarrival earlieststart notbefore",
	columnLatest: "latest late close closes to until end due duedate duetime deadline endtime closetime latesttime " +
		"twend twlate twclose twto windowend windowclose windowto timewindowend timewindowto endwindow " +
		"closing closingtime timeto totime latestarrival lateststart notafter",
	columnWindow:  "window timewindow tw deliverywindow",
	columnService: "service servicetime serviceduration duration",
	columnPrize:   "prize prizes profit reward",
	columnSkills:  "skill skills",
	columnPins:    "vehicletypes allowedvehicles allowedvehicletypes",
}

var refusedHeadings = map[string]string{
	"backhaul": backhauls, "backhauls": backhauls, "linehaul": backhauls,
	"release": releaseTimes, "releasetime": releaseTimes, "releasedate": releaseTimes,
	"pickupid": pairedShipments, "deliveryid": pairedShipments, "pickupindex": pairedShipments,
	"deliveryindex": pairedShipments, "pair": pairedShipments, "pairid": pairedShipments, "pairedwith": pairedShipments,
	"shipments": pairedShipments, "pickuplat": pairedShipments, "pickuplatitude": pairedShipments,
	"pickuplon": pairedShipments, "pickuplng": pairedShipments, "pickuplongitude": pairedShipments,
	"pickupx": pairedShipments, "pickupy": pairedShipments,
}

var timeUnits = map[string]time.Duration{
	"s": time.Second, "sec": time.Second, "secs": time.Second, "second": time.Second, "seconds": time.Second,
	"min": time.Minute, "mins": time.Minute, "minute": time.Minute, "minutes": time.Minute,
	"h": time.Hour, "hr": time.Hour, "hrs": time.Hour, "hour": time.Hour, "hours": time.Hour,
	"m": time.Minute, "ms": time.Millisecond, "milliseconds": time.Millisecond,
	"d": 24 * time.Hour, "day": 24 * time.Hour, "days": 24 * time.Hour,
}

// plainHeading reduces "Service time (min)" or "service_time_min" to
// "servicetime" and its unit, if that is one of time.
func plainHeading(heading string) (name string, unit time.Duration) {
	split := func(text string) []string {
		return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	}
	var remark []string
	if at := strings.IndexAny(heading, "(["); at >= 0 {
		heading, remark = heading[:at], split(heading[at:])
	}
	words := split(heading)
	if last := len(words) - 1; last > 0 && (timeUnits[words[last]] != 0 || words[last] == "kg") {
		words, remark = words[:last], words[last:]
	}
	// In "(h:mm)" the letters are a format, and in "(in seconds)" the last word is the unit.
	if last := len(remark) - 1; last == 0 || last > 0 && len(remark[last]) > 2 {
		unit = timeUnits[remark[last]]
	} else if slices.Equal(remark, []string{"mm", "ss"}) {
		unit = time.Minute
	}
	return strings.Join(words, ""), unit
}

var columnByHeading = func() map[string]column {
	columns := map[string]column{}
	for meaning, names := range headings {
		for _, name := range strings.Fields(names) {
			columns[name] = meaning
		}
	}
	return columns
}()

func (c column) locates() bool {
	return c == columnLat || c == columnLon || c == columnX || c == columnY
}

// weight is how strongly a column suggests that its row is a header.
func (c column) weight() int {
	switch {
	case c == "":
		return 0
	case c.locates():
		return 2
	}
	return 1
}

const mostRowsAboveHeader = 50

// headerScore says how much a row looks like the header of an order list.
func headerScore(cells []string, named []Column) (score int) {
	seen := map[role]bool{}
	for _, cell := range cells {
		name, _ := plainHeading(cell)
		r := role{column: columnByHeading[name]}
		if r.column == "" {
			r = readWords(cell).role()
		}
		switch {
		case slices.ContainsFunc(named, func(c Column) bool { return sameHeading(c.Heading, cell) }):
			score += 3
		case r.column == "" && readWords(cell).holdsPosition():
			score += columnLat.weight() + columnLon.weight()
		case !seen[r]:
			score += r.column.weight()
		}
		seen[r] = true
	}
	return score
}

// leastHeaderScore is lower beside a matrix, where a list of ids is enough.
func leastHeaderScore(opts Options) int {
	if opts.hasMatrix() {
		return 1
	}
	return 3
}

// folded is text with its case and spacing made plain, for matching what people typed twice.
func folded(text string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFC.String(text)), " "))
}

func sameHeading(a, b string) bool { return folded(a) == folded(b) }

// role is what a column is for.
type role struct {
	column column
	load   string // which load a delivery or a pickup is; empty for the list's plain one
}

// String returns the role as --column takes it.
func (r role) String() string {
	if r.load == "" {
		return string(r.column)
	}
	return string(r.column) + ":" + r.load
}

// parseRole reads the meaning in a [Column].
func parseRole(meaning string) (role, time.Duration, error) {
	base, load, _ := strings.Cut(meaning, ":")
	name, unit := plainHeading(base)
	r := role{column: columnByHeading[name], load: strings.TrimSpace(load)}
	switch c := column(name); {
	case c == columnIgnored, c == columnDate, c == columnPriority:
		r.column = c
	case r.column == "" && r.load == "":
		r = readWords(base).role()
	}
	if r.column == "" || r.load != "" && r.column != columnDelivery && r.column != columnPickup {
		return r, 0, fmt.Errorf("--column: %s is none of id, name, latitude, longitude, x, y, delivery, pickup, weight, volume, "+
			"delivery:NAME, pickup:NAME, earliest, latest, window, date, service, prize, priority, skills, vehicle_types, type, depot and ignore",
			quote(meaning))
	}
	return r, unit, nil
}

// listHeader says where each column is.
type listHeader struct {
	tableRow
	at      map[role]int
	units   map[column]time.Duration
	settled map[int]bool // columns that have a role, or need no more said of them
}

// parseListHeader places the columns that the user named, and those whose headings are in the table above.
func parseListHeader(row tableRow, named []Column) (listHeader, error) {
	h := listHeader{tableRow: row, at: map[role]int{}, units: map[column]time.Duration{}, settled: map[int]bool{}}
	for _, c := range named {
		if err := h.name(c); err != nil {
			return h, err
		}
	}
	byUser := maps.Clone(h.at)
	for i, cell := range h.cells {
		name, unit := plainHeading(cell)
		r := role{column: columnByHeading[name]}
		_, overruled := byUser[r]
		other, taken := h.at[r]
		switch {
		case h.settled[i]:
		case refusedHeadings[name] != "":
			return h, unsupported(h.line, "the column "+quote(cell), refusedHeadings[name])
		case r.column == "", overruled, taken && r.column == columnName:
		case taken && readWords(cell).role().load != "": // demand (kg) and demand (m3)
		case taken:
			return h, h.clash(other, i, r)
		default:
			h.place(r, i, unit)
		}
	}
	return h, nil
}

func (h *listHeader) name(c Column) error {
	r, unit, err := parseRole(c.Meaning)
	if err != nil {
		return err
	}
	var found []int
	for i, cell := range h.cells {
		if cell != "" && sameHeading(cell, c.Heading) {
			found = append(found, i)
		}
	}
	other, taken := h.at[r]
	switch {
	case len(found) == 0:
		return errorAt(h.line, "--column: there is no column %s; the header has %s", quote(c.Heading), quoteSome(h.cells))
	case r.column == columnIgnored:
		for _, at := range found {
			h.settled[at] = true
		}
	case len(found) > 1:
		return errorAt(h.line, "--column: %d columns are headed %s", len(found), quote(c.Heading))
	case taken:
		return errorAt(h.line, "--column: both %s and %s are named as %s", quote(h.cells[other]), quote(c.Heading), r)
	default:
		_, stated := plainHeading(h.cells[found[0]])
		h.place(r, found[0], cmp.Or(unit, stated))
	}
	return nil
}

func (h *listHeader) place(r role, at int, unit time.Duration) {
	h.at[r], h.units[r.column], h.settled[at] = at, unit, true
}

func (h *listHeader) clash(one, other int, r role) error {
	return errorAt(h.line, "the columns %s and %s both mean %s: remove one, or leave it out with %s",
		quote(h.cells[one]), quote(h.cells[other]), r, h.flag(columnIgnored, other))
}

// flag spells the --column that gives a column a meaning.
func (h *listHeader) flag(c column, at int) string {
	value := string(c) + "=" + h.cells[at]
	if strings.ContainsFunc(h.cells[at], func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) {
		value = strconv.Quote(value)
	}
	return "--column " + value
}

func (h *listHeader) has(c column) bool {
	_, ok := h.at[role{column: c}]
	return ok
}

func (h *listHeader) onGlobe() bool { return h.has(columnLat) && h.has(columnLon) }
func (h *listHeader) onPlane() bool { return h.has(columnX) && h.has(columnY) }

func (h *listHeader) check(hasMatrix bool) error {
	switch {
	case h.onGlobe() && h.onPlane():
		return errorAt(h.line, "there are columns for both latitude and longitude, and x and y: rename or remove one pair")
	case !h.onGlobe() && !h.onPlane() && !hasMatrix:
		return unlocated(h.line)
	case h.has(columnWindow) && (h.has(columnEarliest) || h.has(columnLatest)):
		return errorAt(h.line, "there is a column for the whole window, and another for one of its ends: remove one")
	}
	return nil
}

func unlocated(line int) error {
	return errorAt(line, "the header needs columns for latitude and longitude, or for x and y, since addresses are not looked up: "+
		"name them with --column latitude=HEADING, or give a matrix with --distances or --durations")
}

// quoteSome lists the first few of the texts that are not empty.
func quoteSome(texts []string) string {
	const most = 20
	var quoted []string
	for _, text := range texts {
		if len(quoted) == most {
			return strings.Join(quoted, ", ") + " and more"
		}
		if text != "" {
			quoted = append(quoted, quote(text))
		}
	}
	return strings.Join(quoted, ", ")
}
