package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
)

// moment is a flag's time: a plain number, 7:30, 7h30m, or 2026-03-02 07:30.
type moment struct {
	text    string
	value   float64 // in seconds, if it has a unit
	hasUnit bool
	date    *clock.Date
}

func (m *moment) UnmarshalText(text []byte) error {
	m.text = string(text)
	if (*amount)(&m.value).UnmarshalText(text) == nil {
		return nil
	}
	if date, ok := clock.ParseDate(m.text); ok {
		if _, doubtful := date.Order(); doubtful {
			return fmt.Errorf("in %q the day and the month could be either way round: write it like 2026-03-02", text)
		}
		m.date = &date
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

// span converts to the file's unit of time. Where there is one, a plain number is
// refused: whoever writes 8 means hours, and the file counts minutes or seconds.
func (m *moment) span(unit time.Duration) (float64, error) {
	switch {
	case m.date != nil:
		return 0, fmt.Errorf("%q is a date, where a length of time is expected", m.text)
	case m.value == 0 || math.IsInf(m.value, 1), unit == 0 && !m.hasUnit:
		return m.value, nil
	case unit == 0:
		return 0, fmt.Errorf("the file's times have no unit, so give a plain number in place of %q", m.text)
	case !m.hasUnit:
		return 0, fmt.Errorf("the file's times have a unit, so %q needs one too, as in 8:00, 8h or 480m", m.text)
	}
	return m.value / unit.Seconds(), nil
}

// at converts to the file's time, which counts from the midnight before its first date.
func (m *moment) at(f *vrpfile.File) (float64, error) {
	if m.hasUnit && f.Origin.Unix() == 0 {
		return 0, fmt.Errorf("the file's times count from 1970, so %q needs a date, as in 2026-03-02T08:00Z", m.text)
	}
	if m.date == nil {
		return m.span(f.TimeUnit)
	}
	if f.Origin.IsZero() {
		return 0, fmt.Errorf("the file's times have no dates, so %q cannot have one", m.text)
	}
	midnight, exists := m.date.Midnight("", f.Origin.Location())
	if !exists {
		return 0, fmt.Errorf("there is no such day as %q", m.date.Day)
	}
	return clock.Between(f.Origin, midnight.Add(m.date.Since), f.TimeUnit), nil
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
	if s.from.date != nil && s.to.date == nil && s.to.hasUnit { // it ends on the same day
		end := *s.from.date
		end.Since, end.Timed = time.Duration(s.to.value)*time.Second, true
		s.to = moment{text: to, date: &end}
	} else if s.to.date != nil && !s.to.date.Timed {
		s.to.date.Since = 24 * time.Hour
	}
	switch {
	case clock.HalfUnstated(from, to):
		return fmt.Errorf("it ends at %q, so its start %q needs AM or PM too", to, from)
	case s.from.hasUnit && s.to.hasUnit && s.to.value < s.from.value:
		return fmt.Errorf("%q ends before it starts; past midnight, count on: 24:00, 25:30", text)
	}
	return nil
}

func (s *shift) in(f *vrpfile.File) (*vrp.Window, error) {
	earliest, early := s.from.at(f)
	latest, late := s.to.at(f)
	if err := cmp.Or(early, late); err != nil {
		return nil, err
	}
	if s.to.date != nil && latest < 0 {
		return nil, fmt.Errorf("it ends before the file's first day, %s", f.Origin.Format(time.DateOnly))
	}
	afterwards := func(n vrp.Node) bool {
		return n.Window != nil && n.Window.Earliest > max(latest, clock.In(24*time.Hour, f.TimeUnit))
	}
	if !f.Origin.IsZero() && s.from.date == nil && s.to.hasUnit && slices.ContainsFunc(f.Instance.Nodes, afterwards) {
		note := fmt.Sprintf("a shift with no date is on the first day, %s; for another, give it a date", f.Origin.Format(time.DateOnly))
		if !slices.Contains(f.Notes, note) {
			f.Notes = append(f.Notes, note)
		}
	}
	return &vrp.Window{Earliest: max(earliest, 0), Latest: latest}, nil
}
