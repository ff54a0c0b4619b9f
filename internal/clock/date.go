package clock

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Order says whether the day or the month comes first in a date such as 03/04/2026.
type Order string

// The orders. The zero value leaves it to the date.
const (
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
)

// UnixLayout is the layout, for [FormatDate], of seconds since 1970.
const UnixLayout = "unix"

// Date is a date as it was written, perhaps with a time of day and an offset.
type Date struct {
	// Day is the text of the date alone.
	Day string
	// Since is the time since midnight, if Timed.
	Since time.Duration
	Timed bool
	// Zone is nil if there is no offset.
	Zone *time.Location

	layouts    map[Order]string // of Day, for each order that it may be in
	timeLayout string
}

// dayForm is a way to write a day. In a layout, "_" stands for the form's own separator.
type dayForm struct {
	pattern *regexp.Regexp
	layouts map[Order]string
}

func form(pattern string, layouts map[Order]string) dayForm {
	return dayForm{regexp.MustCompile(`(?i)^` + pattern + `\b`), layouts}
}

func only(layout string) map[Order]string { return map[Order]string{"": layout} }

var (
	dayForms = []dayForm{
		form(`\d{4}([-/.])\d\d?[-/.]\d\d?`, only("2006_1_2")),
		form(`\d\d?(\.)\d\d?\.\d{4}`, map[Order]string{"": "2_1_2006", MonthFirst: "1_2_2006"}), // no country puts the month first with dots
		form(`\d\d?([-/])\d\d?[-/]\d{4}`, map[Order]string{DayFirst: "2_1_2006", MonthFirst: "1_2_2006"}),
		form(`\d\d?(/)\d\d?/\d\d`, map[Order]string{DayFirst: "2_1_06", MonthFirst: "1_2_06"}),
		form(`\d\d?([- ])[a-z]{3}[- ]\d{4}`, only("2_Jan_2006")),
		form(`\d\d?(-)[a-z]{3}-\d\d`, only("2_Jan_06")),
		form(`\d\d?( )[a-z]{4,9} \d{4}`, only("2_January_2006")),
		form(`[a-z]{3}( )\d\d?, \d{4}`, only("Jan_2, 2006")),
		form(`[a-z]{4,9}( )\d\d?, \d{4}`, only("January_2, 2006")),
	}
	weekday   = regexp.MustCompile(`(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? `)
	isoJoint  = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)[Tt](\d)`)
	timeOfDay = regexp.MustCompile(`(?i)^,? +(\d\d?(?::\d\d){0,2})([.,]\d{1,9})?( ?[ap]\.?m\.?)? ?(z|utc|gmt|(?:utc|gmt)?([-+])(0\d|1[0-4]):?([0-5]\d)?)?$`)
	padded    = strings.NewReplacer("2006", "2006", "1", "01", "2", "02")
)

// ParseDate reads 2026-03-02, 02/03/2026 or 2 Mar 2026, which a time of day and an
// offset may follow. Whether there is such a day is for [Date.Midnight] to say.
func ParseDate(text string) (Date, bool) {
	const shortest, longest = len("1/1/26"), 64
	if len(text) < shortest || len(text) > longest || !strings.ContainsAny(text, "-/. ") {
		return Date{}, false
	}
	text = weekday.ReplaceAllString(strings.TrimSpace(text), "")
	joint := " "
	if isoJoint.MatchString(text) {
		joint, text = "T", text[:10]+" "+text[11:]
	}
	for _, f := range dayForms {
		match := f.pattern.FindStringSubmatch(text)
		if match == nil {
			continue
		}
		d := Date{Day: match[0], layouts: map[Order]string{}, timeLayout: joint + "15:04:05"}
		for order, layout := range f.layouts {
			d.layouts[order] = strings.ReplaceAll(layout, "_", match[1])
		}
		ok := d.Day == text || d.parseTime(text[len(d.Day):])
		return d, ok
	}
	return Date{}, false
}

func (d *Date) parseTime(text string) bool {
	match := timeOfDay.FindStringSubmatch(text)
	if match == nil || match[2] != "" && strings.Count(match[1], ":") != 2 {
		return false
	}
	d.Since, d.Timed = Parse(match[1] + match[3])
	if match[2] != "" {
		fraction, _ := time.ParseDuration("0." + match[2][1:] + "s")
		d.Since += fraction
	}
	if match[4] == "" {
		return d.Timed
	}
	hours, _ := strconv.Atoi(match[6]) // a part that is absent is zero
	minutes, _ := strconv.Atoi(match[7])
	offset, zoneLayout := (hours*60+minutes)*60, "-07:00"
	switch match[5] {
	case "-":
		offset = -offset
	case "":
		zoneLayout = "Z07:00"
	}
	d.Zone, d.timeLayout = time.FixedZone("", offset), d.timeLayout+zoneLayout
	return d.Timed
}

// layout returns how to read Day. Without an order it takes the one that gives a date.
func (d Date) layout(order Order) string {
	if layout, ok := d.layouts[order]; ok {
		return layout
	}
	if layout, ok := d.layouts[""]; ok {
		return layout
	}
	if proven, _ := d.Order(); proven != "" {
		return d.layouts[proven]
	}
	return d.layouts[DayFirst]
}

// Order returns the order that the date proves, as 25/03/2026 does, and whether
// it could be either way round, as 03/04/2026 could.
func (d Date) Order() (proven Order, doubtful bool) {
	if d.layouts[DayFirst] == "" {
		return "", false
	}
	one, notDayFirst := time.Parse(d.layouts[DayFirst], d.Day)
	other, notMonthFirst := time.Parse(d.layouts[MonthFirst], d.Day)
	switch {
	case notDayFirst == nil && notMonthFirst != nil:
		return DayFirst, false
	case notDayFirst != nil && notMonthFirst == nil:
		return MonthFirst, false
	}
	return "", !one.Equal(other)
}

// Midnight returns the start of the date's day, in zone unless it has an offset
// of its own, and whether there is such a day.
func (d Date) Midnight(order Order, zone *time.Location) (time.Time, bool) {
	if d.Zone != nil {
		zone = d.Zone
	}
	midnight, err := time.ParseInLocation(d.layout(order), d.Day, zone)
	return midnight, err == nil
}

// Layout returns the layout, for [FormatDate], that writes times the way d is written.
func (d Date) Layout(order Order) string { return padded.Replace(d.layout(order)) + d.timeLayout }

// Between returns the number of units from one time to another, however far apart.
func Between(from, to time.Time, unit time.Duration) float64 {
	return (float64(to.Unix()-from.Unix()) + float64(to.Nanosecond()-from.Nanosecond())/1e9) / unit.Seconds()
}

// After returns the time that is a number of units after origin, to the second.
func After(origin time.Time, value float64, unit time.Duration) time.Time {
	return time.Unix(origin.Unix()+int64(math.Round(value*unit.Seconds())), 0).In(origin.Location())
}

// FormatDate is [time.Time.Format], with [UnixLayout].
func FormatDate(t time.Time, layout string) string {
	if layout == UnixLayout {
		return strconv.FormatInt(t.Unix(), 10)
	}
	return t.Format(layout)
}

// cutDatedRange splits a range that starts with a date, whose own dashes and
// slashes divide nothing. The end may be a time of day alone.
func cutDatedRange(text string) (from, to string, ok bool) {
	const shortest, longest = len("1/1/26-1/1/26"), 140
	if len(text) < shortest || len(text) > longest {
		return "", "", false
	}
	for _, dash := range []string{" to ", "..", "\u2013", "\u2014", " - ", "/", "-"} {
		for at := range text {
			rest, found := strings.CutPrefix(text[at:], dash)
			if !found {
				continue
			}
			from, to = strings.TrimSpace(text[:at]), strings.TrimSpace(rest)
			_, timed := Parse(to)
			if _, dated := ParseDate(to); !dated && !timed {
				continue
			}
			if start, ok := ParseDate(from); ok && (start.Timed || !timed) {
				return from, to, true
			}
		}
	}
	return "", "", false
}
