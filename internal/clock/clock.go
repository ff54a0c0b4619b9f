// Package clock reads and writes times of day, and dates.
package clock

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var pattern = regexp.MustCompile(`^(\d{1,4})(?::([0-5]\d)(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?)?$`)

// Parse reads 8:30, 08:30:15, 8:30 PM or 8pm as the time since midnight. Hours
// past 24 are on the following days. A bare number is not a clock time.
func Parse(text string) (time.Duration, bool) {
	match := pattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if match == nil || match[2] == "" && match[4] == "" {
		return 0, false
	}
	var parts [3]int
	for i := range parts {
		parts[i], _ = strconv.Atoi(match[1+i]) // a part that is absent is zero
	}
	hours := parts[0]
	if match[4] != "" {
		if hours < 1 || hours > 12 {
			return 0, false
		}
		if hours %= 12; match[4] == "p" {
			hours += 12
		}
	}
	return time.Duration((hours*60+parts[1])*60+parts[2]) * time.Second, true
}

// HalfUnstated reports whether a range such as 1:00-5:00 PM leaves in doubt which half of the day it starts in.
func HalfUnstated(from, to string) bool {
	_, isClock := Parse(from)
	return isClock && !strings.ContainsAny(from, "mM") && strings.ContainsAny(to, "pP")
}

// In expresses d in the given unit.
func In(d, unit time.Duration) float64 { return d.Seconds() / unit.Seconds() }

// Format writes a number of units since midnight as 08:30:15.
func Format(value float64, unit time.Duration) string {
	seconds := math.Round(value * unit.Seconds())
	return fmt.Sprintf("%02.0f:%02.0f:%02.0f",
		math.Floor(seconds/3600), math.Floor(math.Mod(seconds, 3600)/60), math.Mod(seconds, 60))
}

// CutRange splits "08:00-12:00", "8 to 12" or "2026-03-02 08:00-12:00" into its
// ends. A date with no time is both ends of its day.
func CutRange(text string) (from, to string, ok bool) {
	if from, to, ok = cutDatedRange(text); ok {
		return from, to, true
	}
	if d, ok := ParseDate(text); ok {
		return text, text, !d.Timed
	}
	for _, dash := range []string{"-", "\u2013", "\u2014", " to ", ".."} {
		if from, to, ok = strings.Cut(text, dash); ok {
			return strings.TrimSpace(from), strings.TrimSpace(to), true
		}
	}
	return "", "", false
}
