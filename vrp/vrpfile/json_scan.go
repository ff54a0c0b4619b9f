package vrpfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
)

// jsonVersion is the version of the JSON forms.
const jsonVersion = 1

func isJSON(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[")
}

// jsonScanner walks a document with encoding/json, adding what Unmarshal lacks:
// a line for every error, and the refusal of repeated keys.
type jsonScanner struct {
	text    string
	decoder *json.Decoder
	counted int // how much of text has had its lines counted
	breaks  int
}

// members maps each key of an object to what reads its value.
type members map[string]func() error

func newJSONScanner(text string) (*jsonScanner, error) {
	// With the syntax known to be right, the walk can only meet wrong content.
	if data := []byte(text); !json.Valid(data) {
		err := json.Unmarshal(data, new(json.RawMessage))
		var syntax *json.SyntaxError
		if errors.As(err, &syntax) {
			return nil, errorAt(1+bytes.Count(data[:max(syntax.Offset-1, 0)], []byte("\n")), "invalid JSON: %w", err)
		}
		return nil, err
	}
	return &jsonScanner{text: text, decoder: json.NewDecoder(strings.NewReader(text))}, nil
}

// scanJSON reads text, which must be one object in one of our own forms.
func scanJSON(text string, what string, top func(*jsonScanner) members) error {
	s, err := newJSONScanner(text)
	if err != nil {
		return err
	}
	keys := top(s)
	keys["version"] = s.version
	return s.object(what, keys)
}

// next returns the offset of the next value or key.
func (s *jsonScanner) next() int {
	rest := s.text[s.decoder.InputOffset():]
	return len(s.text) - len(strings.TrimLeft(rest, " \t\n,:"))
}

func (s *jsonScanner) peek() byte { return s.text[s.next()] }

// line returns the line of the next value or key.
func (s *jsonScanner) line() int {
	at := s.next()
	s.breaks, s.counted = s.breaks+strings.Count(s.text[s.counted:at], "\n"), at
	return s.breaks + 1
}

// raw returns the text of the next value.
func (s *jsonScanner) raw() (string, error) {
	start := s.next()
	if err := s.decoder.Decode(new(json.RawMessage)); err != nil {
		return "", err
	}
	return s.text[start:s.decoder.InputOffset()], nil
}

func (s *jsonScanner) skip() error {
	_, err := s.raw()
	return err
}

// each reads the items between a pair of brackets.
func (s *jsonScanner) each(opening byte, what, shape string, item func() error) error {
	if s.peek() != opening {
		return errorAt(s.line(), "%s must be %s", what, shape)
	}
	_, err := s.decoder.Token()
	for err == nil && s.decoder.More() {
		err = item()
	}
	if err == nil {
		_, err = s.decoder.Token()
	}
	return err
}

func (s *jsonScanner) list(what string, item func() error) error {
	return s.each('[', what, "a list in [ ]", item)
}

// listOf reads a list whose items are all read alike.
func listOf[T any](s *jsonScanner, what string, into *[]T, item func(*T) func() error) func() error {
	return func() error {
		*into = []T{}
		return s.list(what, func() error {
			var value T
			err := item(&value)()
			*into = append(*into, value)
			if wrong := (valueError{}); errors.As(err, &wrong) {
				return fmt.Errorf("has an item that %w", wrong)
			}
			return err
		})
	}
}

// refusedJSONKeys adds to refusedHeadings what only JSON can ask for.
var refusedJSONKeys = map[string]string{
	"break": breaks, "breaks": breaks, "windows": severalWindows, "timewindows": severalWindows,
	"reload": multipleTrips, "reloads": multipleTrips, "reloaddepots": multipleTrips, "maxreloads": multipleTrips,
	"shipment": pairedShipments, "shipments": pairedShipments,
}

// object reads an object. A key whose value is null counts as absent.
func (s *jsonScanner) object(what string, keys members) error {
	var seen []string
	return s.eachKey(what, func(line int, key string) error {
		if keys[key] == nil {
			if name, _ := plainHeading(key); cmp.Or(refusedJSONKeys[name], refusedHeadings[name]) != "" {
				return unsupported(line, "the key "+quote(key), cmp.Or(refusedJSONKeys[name], refusedHeadings[name]))
			}
			return errorAt(line, "unknown key %s: %s has %s", quote(key), what, strings.Join(slices.Sorted(maps.Keys(keys)), ", "))
		}
		if slices.Contains(seen, key) {
			return errorAt(line, "the key %s is given twice", quote(key))
		}
		if seen = append(seen, key); s.peek() == 'n' {
			return s.skip()
		}
		return atKey(line, key, keys[key]())
	})
}

// someKeys reads an object, skipping the keys that it is not given.
func (s *jsonScanner) someKeys(what string, keys members) error {
	return s.eachKey(what, func(line int, key string) error {
		if keys[key] == nil {
			return s.skip()
		}
		return atKey(line, key, keys[key]())
	})
}

// eachKey calls value for each key of an object, to read what follows it.
func (s *jsonScanner) eachKey(what string, value func(line int, key string) error) error {
	return s.each('{', what, "an object in { }", func() error {
		line := s.line()
		token, err := s.decoder.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		return value(line, key)
	})
}

// atKey gives an error that has no line yet the line and name of its key.
func atKey(line int, key string, err error) error {
	if err != nil && !errors.As(err, new(*ParseError)) {
		return errorAt(line, "%s %w", key, err)
	}
	return err
}

// valueError says what a value should have been. The object that holds it adds the key.
type valueError struct{ raw, want string }

func (e valueError) Error() string {
	if len(e.raw) > 40 || strings.Contains(e.raw, "\n") {
		return "must be " + e.want
	}
	return "is " + e.raw + "; it must be " + e.want
}

// scalar returns a reader that stores what convert makes of a value's text.
func scalar[T any](s *jsonScanner, into *T, want string, convert func(raw string) (T, bool)) func() error {
	return func() error {
		raw, err := s.raw()
		if err != nil {
			return err
		}
		value, ok := convert(raw)
		if !ok {
			return valueError{raw, want}
		}
		*into = value
		return nil
	}
}

func unquote(raw string) (text string, ok bool) {
	ok = raw[0] == '"' && json.Unmarshal([]byte(raw), &text) == nil
	return text, ok
}

func (s *jsonScanner) number(into *float64) func() error {
	return scalar(s, into, "a number", parseNumber)
}

func (s *jsonScanner) positive(into *float64) func() error {
	return scalar(s, into, "a positive number, or be left out", func(raw string) (float64, bool) {
		value, ok := parseNumber(raw)
		return value, ok && value > 0
	})
}

// whole reads an integer from low to high.
func (s *jsonScanner) whole(into *int, low, high int, want string) func() error {
	return scalar(s, into, want, func(raw string) (int, bool) {
		value, isNumber := parseNumber(raw)
		whole, ok := wholeIn(value, low, high)
		return whole, isNumber && ok
	})
}

func (s *jsonScanner) priority(into *int) func() error {
	return s.whole(into, 0, 100, "a whole number from 0 to 100")
}

func (s *jsonScanner) boolean(into *bool) func() error {
	return scalar(s, into, "true or false", func(raw string) (bool, bool) { return raw == "true", raw == "true" || raw == "false" })
}

// id reads a string, or a number as it is written.
func (s *jsonScanner) id(into *string) func() error {
	return scalar(s, into, "a string or a number", func(raw string) (string, bool) {
		if startsWithNumber(raw) {
			return strings.TrimSuffix(raw, ".0"), true // data frames turn 17 into 17.0
		}
		return unquote(raw)
	})
}

// oneOf reads one of the names in choices.
func oneOf[T any](s *jsonScanner, into *T, choices map[string]T) func() error {
	return scalar(s, into, "one of "+strings.Join(slices.Sorted(maps.Keys(choices)), ", "), func(raw string) (T, bool) {
		name, _ := unquote(raw)
		choice, ok := choices[name]
		return choice, ok
	})
}

func (s *jsonScanner) matrix(what string, into *[][]float64) func() error {
	return func() error {
		*into = [][]float64{}
		return s.list(what, func() error {
			line, number := s.line(), len(*into)+1
			raw, err := s.raw()
			if err != nil {
				return err
			}
			if raw[0] != '[' {
				return errorAt(line, "%s must be a list of rows, each a list of numbers", what)
			}
			row := make([]float64, 0, strings.Count(raw, ",")+1)
			passed := 1 // bytes of raw
			for spaced := range strings.SplitSeq(raw[1:len(raw)-1], ",") {
				value, ok, cell := math.Inf(1), true, strings.TrimSpace(spaced)
				if cell != "null" {
					value, ok = parseNumber(cell)
				}
				if !ok || value < 0 && len(row) != len(*into) {
					return errorAt(line+strings.Count(raw[:passed+strings.Index(spaced, cell)], "\n"),
						"row %d, column %d of %s holds %s; an entry is a number that is not negative, or null for no road",
						number, len(row)+1, what, quote(cell))
				}
				row, passed = append(row, value), passed+len(spaced)+1
			}
			if number > 1 && len(row) != len((*into)[0]) {
				return errorAt(line, "row %d of %s has %d entries, but row 1 has %d", number, what, len(row), len((*into)[0]))
			}
			*into = append(*into, row)
			return nil
		})
	}
}

func (s *jsonScanner) version() error {
	line := s.line()
	var version float64
	if err := s.number(&version)(); err != nil || version == jsonVersion {
		return err
	}
	return errorAt(line, "version %g is %w: this release reads version %d", version, ErrUnsupported, jsonVersion)
}

func writeJSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
