package vrpfile

import (
	"slices"
	"strings"
)

// keyed is the outline of a VRPLIB file: its keys, and its sections unparsed.
// Parsing waits until the whole outline is known, so order does not matter.
type keyed struct {
	keys     map[string]entry
	sections map[string]*section
}

type entry struct {
	value string
	line  int
}

type section struct {
	name string
	line int // of the name, where text starts
	text string
	rows int
}

// splitKey splits "key : value", where the colon is optional, and gives the key
// in its usual spelling.
func splitKey(line string) (key, value string) {
	end := strings.IndexAny(line, " \t:=")
	if end < 0 {
		end = len(line)
	}
	key, value = strings.ToUpper(line[:end]), strings.TrimLeft(line[end:], " \t")
	if value != "" && (value[0] == ':' || value[0] == '=') {
		value = strings.TrimLeft(value[1:], " \t")
	}
	if usual, ok := keySynonyms[key]; ok {
		key = usual
	}
	return key, value
}

func outline(text string) (*keyed, error) {
	k := &keyed{keys: map[string]entry{}, sections: map[string]*section{}}
	var open *section
	var number, offset, opened int
	var ended bool
	for raw := range strings.Lines(text) {
		number, offset = number+1, offset+len(raw)
		line := strings.TrimSpace(raw)
		if line == "" || line[0] == '#' {
			continue
		}
		if startsWithNumber(line) && !ended {
			if open == nil {
				return nil, errorAt(number, "%s lies outside any section", quote(line))
			}
			open.text, open.rows = text[opened:offset], open.rows+1
			continue
		}
		key, value := splitKey(line)
		known := slices.Contains(knownKeys, key) || slices.Contains(knownSections, key)
		switch {
		case refusedKeys[key] != "":
			return nil, unsupported(number, key, refusedKeys[key])
		case key == "EOF":
			ended = true
		case ended && known:
			return nil, errorAt(number, "%s comes after EOF", key)
		case ended:
		case !known && open != nil && !strings.HasSuffix(key, "_SECTION") && !strings.Contains(line, ":"):
			return nil, errorAt(number, "%s is neither a row of %s nor a known key", quote(line), open.name)
		case !known:
			return nil, errorAt(number, "the key %s is %w", quote(key), ErrUnsupported)
		case strings.HasSuffix(key, "_SECTION"):
			if other := k.sections[key]; other != nil {
				return nil, errorAt(number, "%s was already given in line %d", key, other.line)
			}
			opened = offset - len(raw) + strings.Index(raw, line) + len(line) - len(value)
			open = &section{name: key, line: number, text: value, rows: min(len(value), 1)}
			k.sections[key] = open
		default:
			value = strings.Trim(value, `"`)
			if other, ok := k.keys[key]; ok && key != "COMMENT" && other.value != value {
				return nil, errorAt(number, "%s was already given as %s in line %d", key, quote(other.value), other.line)
			}
			open, k.keys[key] = nil, entry{value, number}
		}
	}
	return k, nil
}

// word returns a key's value in capitals, without any remark after it.
func (k *keyed) word(key string) string {
	words := strings.Fields(k.keys[key].value)
	if len(words) == 0 {
		return ""
	}
	return strings.ToUpper(words[0])
}

// number returns a key's value, which must not be negative.
func (k *keyed) number(key string) (value float64, given bool, err error) {
	e, given := k.keys[key]
	if !given {
		return 0, false, nil
	}
	value, ok := parseNumber(e.value)
	if !ok || value < 0 {
		return 0, true, errorAt(e.line, "%s is %s; it must be a number, and not negative", key, quote(e.value))
	}
	return value, true, nil
}

// count returns a key's value, from one to most, or zero if the key is absent.
func (k *keyed) count(key string, most int) (int, error) {
	value, given, err := k.number(key)
	if err != nil || !given {
		return 0, err
	}
	e := k.keys[key]
	if value > float64(most) {
		return 0, errorAt(e.line, "%s %s is %w: the limit is %d", key, quote(e.value), ErrTooLarge, most)
	}
	count, ok := wholeIn(value, 1, most)
	if !ok {
		return 0, errorAt(e.line, "%s is %s; it must be a whole number, at least 1", key, quote(e.value))
	}
	return count, nil
}

// each calls visit with the numbers of each row, which it must not keep.
func (s *section) each(visit func(line int, row []float64) error) error {
	var row []float64
	for number, line := range lines(s.text, s.line) {
		var err error
		if row, err = appendNumbers(row[:0], number, line); err != nil {
			return err
		}
		if err := visit(number, row); err != nil {
			return err
		}
	}
	return nil
}

// numbering says how a section's rows are numbered.
type numbering struct {
	noun, key   string // what is numbered, and the key that says how many there are
	first, size int
}

func (n numbering) index(line int, value float64) (int, error) {
	number, ok := wholeIn(value, n.first, n.first+n.size-1)
	if !ok {
		return 0, errorAt(line, "there is no %s %g: with %s %d they are %d to %d",
			n.noun, value, n.key, n.size, n.first, n.first+n.size-1)
	}
	return number - n.first, nil
}

// indexed reads a section that has one numbered row for each item, in any
// order, and returns the line of each. The columns follow the number.
func (s *section) indexed(n numbering, columns []string, visit func(line, index int, values []float64) error) ([]int, error) {
	return s.numbered(n, func(line, index int, values []float64) error {
		if len(values) != len(columns) {
			return errorAt(line, "a row of %s has %d numbers (%s, %s), but this one has %d",
				s.name, 1+len(columns), n.noun, strings.Join(columns, ", "), 1+len(values))
		}
		return visit(line, index, values)
	})
}

// numbered is indexed for rows of any length.
func (s *section) numbered(n numbering, visit func(line, index int, values []float64) error) ([]int, error) {
	lineOf := make([]int, n.size)
	err := s.each(func(line int, row []float64) error {
		if len(row) == 0 {
			return errorAt(line, "a row of %s starts with the number of its %s", s.name, n.noun)
		}
		index, err := n.index(line, row[0])
		if err != nil {
			return err
		}
		if lineOf[index] != 0 {
			return errorAt(line, "%s %g was already given in line %d", n.noun, row[0], lineOf[index])
		}
		lineOf[index] = line
		return visit(line, index, row[1:])
	})
	if missing := slices.Index(lineOf, 0); err == nil && missing >= 0 {
		err = errorAt(s.line, "%s has no row for %s %d, and %s is %d", s.name, n.noun, missing+n.first, n.key, n.size)
	}
	return lineOf, err
}
