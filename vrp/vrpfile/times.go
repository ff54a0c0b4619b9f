package vrpfile

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// timeText writes a time of the instance as its file would: 08:30:15, or with a date.
func (f *File) timeText(value float64) string {
	if f.Origin.IsZero() {
		return clock.Format(value, f.TimeUnit)
	}
	return clock.FormatDate(clock.After(f.Origin, value, f.TimeUnit), cmp.Or(f.dateLayout, time.RFC3339))
}

var timeInMessage = regexp.MustCompile(`(?:closes at|opens at|arrive before|ends at|must end by) \d+(?:\.\d+)?(?:e\+\d+)?`)

// WithClockTimes follows each time of day in a message of package vrp, which knows
// only numbers, with that time as the file writes it: "closes at 540 (09:00:00)".
func (f *File) WithClockTimes(message string) string {
	if f.TimeUnit == 0 {
		return message
	}
	return timeInMessage.ReplaceAllStringFunc(message, func(phrase string) string {
		value, err := strconv.ParseFloat(phrase[strings.LastIndexByte(phrase, ' ')+1:], 64)
		if err != nil || value >= vrp.NoRoad {
			return phrase
		}
		return phrase + " (" + f.timeText(value) + ")"
	})
}
