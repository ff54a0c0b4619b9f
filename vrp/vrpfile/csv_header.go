package vrpfile

import (
	"encoding/csv"
	"slices"
	"strings"
	"time"
	"unicode"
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
}

var refusedHeadings = map[string]string{
	"backhaul": backhauls, "backhauls": backhauls, "linehaul": backhauls,
	"prize": prizes, "prizes": prizes, "profit": prizes, "reward": prizes,
	"release": releaseTimes, "releasetime": releaseTimes, "releasedate": releaseTimes,
	"pickupid": pairedShipments, "deliveryid": pairedShipments, "pickupindex": pairedShipments,
	"deliveryindex": pairedShipments, "pair": pairedShipments, "pairid": pairedShipments, "pairedwith": pairedShipments,
	"shipments": pairedShipments, "pickuplat": pairedShipments, "pickuplatitude": pairedShipments,
	"pickuplon": pairedShipments, "pickuplng": pairedShipments, "pickuplongitude": pairedShipments,
	"pickupx": pairedShipments, "pickupy": pairedShipments,
	"skill": siteLimits, "skills": siteLimits, "allowedvehicles": siteLimits,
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

func newCSVReader(text string, delimiter rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	return r
}

// csvHeading reports whether line is the header of a table of stops, and how its
// cells are divided. It takes so many known columns, of which coordinates count double.
func csvHeading(line string, enough int) (rune, bool) {
	const longest = 1 << 16
	for _, delimiter := range ",;\t|" {
		if len(line) > longest || !strings.ContainsRune(line, delimiter) {
			continue
		}
		cells, _ := newCSVReader(line, delimiter).Read()
		known := 0
		for _, cell := range cells {
			switch name, _ := plainHeading(cell); {
			case columnByHeading[name].locates():
				known += 2
			case columnByHeading[name] != "", refusedHeadings[name] != "":
				known++
			}
		}
		if known >= enough {
			return delimiter, true
		}
	}
	return 0, false
}

func (c column) locates() bool {
	return c == columnLat || c == columnLon || c == columnX || c == columnY
}

// csvHeader says where each column is.
type csvHeader struct {
	cells  []string
	at     map[column]int
	units  map[column]time.Duration
	unused []string
}

func parseCSVHeader(line int, cells []string) (csvHeader, error) {
	h := csvHeader{cells: cells, at: map[column]int{}, units: map[column]time.Duration{}}
	for i, cell := range cells {
		name, unit := plainHeading(cell)
		meaning := columnByHeading[name]
		other, taken := h.at[meaning]
		switch {
		case refusedHeadings[name] != "":
			return h, unsupported(line, "the column "+quote(cell), refusedHeadings[name])
		case cell == "":
		case meaning == "", taken && meaning == columnName:
			h.unused = append(h.unused, quote(cell))
		case taken:
			return h, errorAt(line, "the columns %s and %s both mean %s: rename or remove one", quote(cells[other]), quote(cell), meaning)
		default:
			h.at[meaning], h.units[meaning] = i, unit
		}
	}
	globe, plane := h.has(columnLat) && h.has(columnLon), h.has(columnX) && h.has(columnY)
	switch {
	case globe && plane:
		return h, errorAt(line, "there are columns for both latitude and longitude, and x and y: rename or remove one pair")
	case !globe && !plane:
		return h, unlocated(line)
	case h.has(columnWindow) && (h.has(columnEarliest) || h.has(columnLatest)):
		return h, errorAt(line, "there is a column for the whole window, and another for one of its ends: remove one")
	}
	return h, nil
}

func unlocated(line int) error {
	return errorAt(line, "the header needs columns for latitude and longitude, or for x and y; addresses are not looked up")
}

func (h csvHeader) has(c column) bool {
	_, ok := h.at[c]
	return ok
}
