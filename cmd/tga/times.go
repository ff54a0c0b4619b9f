package main

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// moment is a flag's time: a plain number, or 7:30, or 7h30m.
type moment struct {
	text    string
	value   float64 // in seconds, if it has a unit
	hasUnit bool
}

func (m *moment) UnmarshalText(text []byte) error {
	m.text = string(text)
	if (*amount)(&m.value).UnmarshalText(text) == nil {
		return nil
	}
	since, ok := clock.Parse(m.text)
	if !ok {
		var err error
		if since, err = time.ParseDuration(m.text); err != nil || since < 0 {
			return fmt.Errorf("%q is neither a number nor a time like 7:30", text)
		}
	}
	m.value, m.hasUnit = since.Seconds(), true
	return nil
}

// in converts to the file's unit of time. Where there is one, a plain number is
// refused: whoever writes 8 means hours, and the file counts minutes or seconds.
func (m *moment) in(unit time.Duration) (float64, error) {
	switch {
	case m.value == 0 || math.IsInf(m.value, 1), unit == 0 && !m.hasUnit:
		return m.value, nil
	case unit == 0:
		return 0, fmt.Errorf("the file's times have no unit, so give a plain number in place of %q", m.text)
	case !m.hasUnit:
		return 0, fmt.Errorf("the file's times have a unit, so %q needs one too, as in 8:00, 8h or 480m", m.text)
	}
	return m.value / unit.Seconds(), nil
}

// shift is a flag's range of time.
type shift struct{ from, to moment }

func (s *shift) UnmarshalText(text []byte) error {
	from, to, ok := clock.CutRange(string(text))
	if !ok {
		return fmt.Errorf("%q is not a range like 08:00-17:00", text)
	}
	if err := cmp.Or(s.from.UnmarshalText([]byte(from)), s.to.UnmarshalText([]byte(to))); err != nil {
		return err
	}
	switch {
	case clock.HalfUnstated(from, to):
		return fmt.Errorf("it ends at %q, so its start %q needs AM or PM too", to, from)
	case s.from.hasUnit && s.to.hasUnit && s.to.value < s.from.value:
		return fmt.Errorf("%q ends before it starts; past midnight, count on: 24:00, 25:30", text)
	}
	return nil
}

func (s *shift) in(unit time.Duration) (*vrp.Window, error) {
	earliest, early := s.from.in(unit)
	latest, late := s.to.in(unit)
	return &vrp.Window{Earliest: earliest, Latest: latest}, cmp.Or(early, late)
}
