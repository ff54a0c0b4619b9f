package vrpfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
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

// scanJSON reads text, which must be one object.
func scanJSON(text string, what string, top func(*jsonScanner) members) error {
	s := &jsonScanner{text: text, decoder: json.NewDecoder(strings.NewReader(text))}
	// With the syntax known to be right, the walk can only meet wrong content.
	if data := []byte(text); !json.Valid(data) {
		err := json.Unmarshal(data, new(json.RawMessage))
		var syntax *json.SyntaxError
		if errors.As(err, &syntax) {
			return errorAt(1+bytes.Count(data[:max(syntax.Offset-1, 0)], []byte("\n")), "invalid JSON: %w", err)
		}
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

// object reads an object. A key whose value is null counts as absent.
func (s *jsonScanner) object(what string, keys members) error {
	var seen []string
	return s.each('{', what, "an object in { }", func() error {
		line := s.line()
		token, err := s.decoder.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if keys[key] == nil {
			if name, _ := plainHeading(key); refusedHeadings[name] != "" {
				return unsupported(line, "the key "+quote(key), refusedHeadings[name])
			}
			return errorAt(line, "unknown key %s: %s has %s", quote(key), what, strings.Join(slices.Sorted(maps.Keys(keys)), ", "))
		}
		if slices.Contains(seen, key) {
			return errorAt(line, "the key %s is given twice", quote(key))
		}
		if seen = append(seen, key); s.peek() == 'n' {
			return s.skip()
		}
		err = keys[key]()
		if located := (*ParseError)(nil); err != nil && !errors.As(err, &located) {
			return errorAt(line, "%s %w", key, err)
		}
		return err
	})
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
