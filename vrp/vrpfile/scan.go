package vrpfile

import (
	"iter"
	"math"
	"strconv"
	"strings"
)

// lines yields the number and trimmed content of each line of text that is
// neither blank nor a comment. The first line has the given number.
func lines(text string, first int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := first
		for line := range strings.Lines(text) {
			if line = strings.TrimSpace(line); line != "" && line[0] != '#' && !yield(number, line) {
				return
			}
			number++
		}
	}
}

// plainSpaces replaces what word processors put for spaces and minus signs.
func plainSpaces(text string) string {
	for _, pair := range [][2]string{{"\u00a0", " "}, {"\u202f", " "}, {"\u2212", "-"}} {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

func isDigit(c byte) bool     { return '0' <= c && c <= '9' }
func isSeparator(c byte) bool { return c == ' ' || c == '\t' || c == ',' }

// startsWithNumber reports whether a line that is not empty holds data.
func startsWithNumber(line string) bool {
	c := line[0]
	return isDigit(c) || c == '-' || c == '+' || c == '.' || len(line) >= 3 && strings.EqualFold(line[:3], "inf") &&
		(len(line) == 3 || isSeparator(line[3]))
}

// parseNumber reads a decimal number or an infinity, but not Go's other literals.
func parseNumber(word string) (float64, bool) {
	value, err := strconv.ParseFloat(word, 64)
	return value, err == nil && !math.IsNaN(value) && !strings.ContainsAny(word, "xX_")
}

// appendNumbers appends the numbers on a line to row.
func appendNumbers(row []float64, number int, line string) ([]float64, error) {
	const exactDigits = 15
	for i := 0; i < len(line); i++ {
		if isSeparator(line[i]) {
			continue
		}
		// Most words are small integers, and large files hold millions.
		start, whole := i, int64(0)
		for ; i < len(line) && isDigit(line[i]) && i-start < exactDigits; i++ {
			whole = whole*10 + int64(line[i]-'0')
		}
		if i == len(line) || isSeparator(line[i]) {
			row = append(row, float64(whole))
			continue
		}
		for i < len(line) && !isSeparator(line[i]) {
			i++
		}
		value, ok := parseNumber(line[start:i])
		if !ok {
			return nil, errorAt(number, "%s is not a number", quote(line[start:i]))
		}
		row = append(row, value)
	}
	return row, nil
}

// wholeIn converts value if it is an integer from low to high.
func wholeIn(value float64, low, high int) (int, bool) {
	if value != math.Trunc(value) || value < float64(low) || value > float64(high) {
		return 0, false
	}
	return int(value), true
}

// formatNumber writes the shortest decimal that reads back as value.
func formatNumber(value float64) string {
	if math.Abs(value) >= 1e21 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
