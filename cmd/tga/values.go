package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// amount is a flag's number that must not be negative.
type amount float64

func (a *amount) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil || math.IsNaN(value) || value < 0 {
		return fmt.Errorf("%q must be a number, and not negative", text)
	}
	*a = amount(value)
	return nil
}

// positive is a flag's number for which zero means that the flag was not given.
type positive float64

func (p *positive) UnmarshalText(text []byte) error {
	if (*amount)(p).UnmarshalText(text) != nil || *p == 0 {
		return fmt.Errorf("%q must be a positive number", text)
	}
	return nil
}

// count is a flag's whole number for which zero means that the flag was not given.
type count int

func (c *count) UnmarshalText(text []byte) error {
	value, err := strconv.Atoi(string(text))
	if err != nil || value < 1 {
		return fmt.Errorf("%q must be a whole number, at least 1", text)
	}
	*c = count(value)
	return nil
}

// nameList is a flag's list of names.
type nameList []string

func (n *nameList) UnmarshalText(text []byte) error { //nolint:unparam // the parser asks for this signature
	*n = splitList(string(text))
	return nil
}

// splitList divides a flag's list. A plus needs no quotation marks, and is not the comma that divides the keys of --fleet.
func splitList(text string) []string {
	items := []string{}
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("+,;|", r) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// rate is a flag's cost of time: for each of the file's units, or as in 30/h.
type rate struct {
	cost amount
	unit time.Duration
}

func (r *rate) UnmarshalText(text []byte) error {
	cost, unit, stated := strings.Cut(string(text), "/")
	if r.unit = timeUnits[unit]; stated && r.unit == 0 {
		return fmt.Errorf("%q must be a cost per h, min or s", text)
	}
	return r.cost.UnmarshalText([]byte(cost))
}

// per converts to the file's unit of time.
func (r *rate) per(unit time.Duration) (float64, error) {
	switch {
	case r.unit == 0:
		return float64(r.cost), nil
	case unit == 0:
		return 0, errors.New("the file's times have no unit, so give the cost of time as a plain number")
	}
	return float64(r.cost) * unit.Seconds() / r.unit.Seconds(), nil
}

// timeLimit is a duration in which a bare number means seconds.
type timeLimit time.Duration

func (t *timeLimit) UnmarshalText(text []byte) error {
	duration := string(text)
	if _, err := strconv.ParseFloat(duration, 64); err == nil {
		duration += "s"
	}
	value, err := time.ParseDuration(duration)
	if err != nil || value <= 0 {
		return fmt.Errorf("%q must be a positive time, such as 30s, 500ms or 2m", text)
	}
	*t = timeLimit(value)
	return nil
}

// fileName is a name for which empty means that it was not given. It cannot be
// typed so, since that is a shell variable that was never set.
type fileName string

func (n *fileName) UnmarshalText(text []byte) error {
	if *n = fileName(text); *n == "" {
		return errors.New("the file name is empty")
	}
	return nil
}
