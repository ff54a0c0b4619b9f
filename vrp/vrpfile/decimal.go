package vrpfile

import (
	"errors"
	"regexp"
	"strings"
)

var (
	// eitherWay matches 1,250 and 1.250, which are thousands in some countries
	// and fractions in others.
	eitherWay = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped matches, by decimal mark, numbers whose thousands are set apart.
	grouped = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$`),
	}
	ungroup = map[byte]*strings.Replacer{
		'.': strings.NewReplacer(",", "", " ", "", "'", ""),
		',': strings.NewReplacer(".", "", " ", "", "'", "", ",", "."),
	}

	errNotNumber = errors.New("is not a number")
	errEitherWay = errors.New("could be thousands or a fraction: write it without a thousands mark, or with more or fewer than three decimals")
)

// decimalMarks learns from a table's plain cases how it writes fractions.
type decimalMarks struct {
	delimiter  rune
	dot, comma bool // seen where it can only be a decimal mark
}

// lastMark returns the last dot or comma in cell, or zero.
func lastMark(cell string) byte {
	if at := strings.LastIndexAny(cell, ".,"); at >= 0 {
		return cell[at]
	}
	return 0
}

// observe takes evidence from a cell. Degrees never reach the thousands.
func (m *decimalMarks) observe(cell string, degrees bool) {
	mark := lastMark(cell)
	if mark == 0 || mark == '.' && m.dot || mark == ',' && m.comma {
		return
	}
	if strings.Count(cell, string(mark)) == 1 && (degrees || !eitherWay.MatchString(cell)) {
		m.dot, m.comma = m.dot || mark == '.', m.comma || mark == ','
	}
}

// decide returns the decimal mark for a cell that could go either way.
func (m decimalMarks) decide(mark byte) (byte, error) {
	switch {
	case mark == '.' && m.delimiter == ',' && !m.comma, mark == ',' && m.delimiter == ';' && !m.dot:
		return mark, nil
	case m.dot && !m.comma && (mark == '.' || m.delimiter == ','):
		return '.', nil
	case m.comma && !m.dot && (mark == ',' || m.delimiter == ';'):
		return ',', nil
	case mark == '.' && m.delimiter != ';' && !m.comma:
		return mark, nil
	}
	return 0, errEitherWay
}

func (m decimalMarks) parse(cell string, degrees bool) (float64, error) {
	if degrees {
		cell = strings.TrimSuffix(cell, "°")
	}
	decimal := lastMark(cell)
	switch {
	case decimal == 0 || decimal == ',' && strings.Count(cell, ",") > 1:
		decimal = '.'
	case decimal == '.' && strings.Count(cell, ".") > 1:
		decimal = ','
	case !degrees && len(cell) > 4 && cell[len(cell)-4] == decimal && eitherWay.MatchString(cell):
		var err error
		if decimal, err = m.decide(decimal); err != nil {
			return 0, err
		}
	}
	if strings.ContainsAny(cell, ", '") || decimal == ',' {
		if !degrees && grouped[decimal].MatchString(cell) {
			cell = ungroup[decimal].Replace(cell)
		} else if decimal == ',' {
			cell = strings.Replace(cell, ",", ".", 1)
		}
	}
	value, ok := parseNumber(cell)
	if !ok {
		return 0, errNotNumber
	}
	return value, nil
}
