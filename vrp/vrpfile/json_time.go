package vrpfile

import (
	"cmp"
	"math"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// time reads a number or a clock time.
func (r *jsonReader) time(into *float64) func() error {
	return func() error {
		if r.peek() != '"' {
			return r.number(into)()
		}
		r.clocks, r.clockLine = append(r.clocks, into), cmp.Or(r.clockLine, r.line())
		return scalar(r.jsonScanner, into, `a number, or a time like "08:30"`, func(raw string) (float64, bool) {
			text, _ := unquote(raw)
			since, ok := clock.Parse(text)
			return since.Seconds(), ok
		})()
	}
}

// limit is time for a maximum, where the model would take zero for no limit.
func (r *jsonReader) limit(into *float64) func() error {
	return func() error {
		if err := r.time(into)(); err != nil || *into > 0 {
			return err
		}
		return valueError{formatNumber(*into), "positive, or be left out"}
	}
}

func (r *jsonReader) window(what string, into **vrp.Window) func() error {
	return func() error {
		*into = &vrp.Window{Latest: math.Inf(1)}
		ends, line := []*float64{&(*into).Earliest, &(*into).Latest}, r.line()
		misshapen := func() error { return errorAt(line, "%s must be [earliest, latest]", what) }
		err := r.each('[', what, "[earliest, latest]", func() error {
			if len(ends) == 0 {
				return misshapen()
			}
			if r.peek() == '[' {
				return unsupported(line, "a list of lists in "+what, severalWindows)
			}
			end := ends[0]
			if ends = ends[1:]; r.peek() == 'n' {
				return r.skip()
			}
			plain := r.peek() != '"'
			err := r.time(end)()
			if plain && *end != 0 {
				r.plainLine = cmp.Or(r.plainLine, line)
			}
			if plain && r.stampLine == 0 && looksLikeTimestamp(*end, len(ends) == 0) {
				r.stamp, r.stampLine = *end, line
			}
			return err
		})
		if err == nil && len(ends) > 0 {
			return misshapen()
		}
		return err
	}
}

func (r *jsonReader) settleTimes() error {
	f := r.file
	switch {
	case f.Instance.Durations != nil && r.speed != 0:
		return errorAt(0, "speed and durations both give travel times: remove one")
	case f.TimeUnit > time.Second && r.stampLine != 0:
		f.note("%.0f in line %d looks like Unix seconds, but time_unit says %s", r.stamp, r.stampLine, nameOf(jsonTimeUnits, f.TimeUnit))
	case f.TimeUnit != 0:
	case f.Instance.Durations != nil && r.clocks != nil:
		return errorAt(r.clockLine, `clock times beside durations need a time_unit, such as "seconds"`)
	case f.Instance.Durations == nil && (r.clocks != nil || f.Instance.Metric == vrp.GreatCircle):
		if err := r.assumeTimeUnit(); err != nil {
			return err
		}
	}
	if f.TimeUnit == time.Second && r.stampLine != 0 {
		f.Origin = unixEpoch()
	}
	for _, seconds := range r.clocks {
		*seconds /= f.TimeUnit.Seconds()
	}
	f.setSpeed(r.speed)
	return nil
}

// assumeTimeUnit settles the unit of a file that needs one and states none.
func (r *jsonReader) assumeTimeUnit() error {
	const leastMilliseconds = 1e11
	switch f := r.file; {
	case r.stampLine == 0:
		if f.TimeUnit = time.Minute; r.plainLine != 0 {
			f.note("there is no time_unit, so the times in line %d and others like them are read as minutes", r.plainLine)
		}
	case r.stamp >= leastMilliseconds:
		return errorAt(r.stampLine, `%.0f looks like Unix milliseconds: give all times in seconds, and add "time_unit": "seconds"`, r.stamp)
	case r.clocks != nil:
		return errorAt(r.stampLine, `%.0f looks like Unix seconds, but line %d has a clock time: if both are meant, add "time_unit": "seconds"`,
			r.stamp, r.clockLine)
	default:
		f.TimeUnit = time.Second
		f.note("there is no time_unit, and %.0f in line %d looks like Unix seconds, so all times are read as seconds", r.stamp, r.stampLine)
	}
	return nil
}

func unixEpoch() time.Time { return time.Unix(0, 0).UTC() }

// looksLikeTimestamp reports whether an end of a window is a Unix time since 2001.
// A window may also close at a number that stands for never, such as 1e9 or 2147483647.
func looksLikeTimestamp(value float64, closing bool) bool {
	if !closing {
		return value >= 1e9
	}
	inThisEra := func(seconds float64) bool { return seconds > 1e9 && seconds < 2e9 }
	return inThisEra(value) || inThisEra(value/1000)
}
