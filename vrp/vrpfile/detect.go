package vrpfile

import (
	"errors"
	"fmt"
	"strings"
)

// parse hands text to the reader of its format, which shows in the first lines,
// after any title or comments.
func parse(text string, opts Options) (*File, error) {
	switch {
	case !isJSON(text):
	case !isVROOM(text):
		return parseJSON(text, opts.hasMatrix())
	case opts.hasMatrix():
		return nil, errors.New("a VROOM request takes its matrices from its own key matrices, not from other files")
	default:
		return parseVROOM(text)
	}
	const mostPreamble = 1000
	head := plainSpaces(text[:len(text)-len(fromLine(text, mostPreamble))])
	if isCordeau(head) {
		return parseCordeau(text)
	}
	for number, line := range lines(head, 1) {
		switch key, _ := splitKey(line); {
		case key == "COMMENT":
		case strings.HasSuffix(key, "_SECTION"), key == "DIMENSION":
			return parseKeyed(plainSpaces(text))
		case isTableHeading(line):
			return parseTable(plainSpaces(text))
		default:
			if delimiter, ok := csvHeading(line, 3); ok && opts.List.Columns == nil {
				return parseCSV(text, number, delimiter, opts)
			}
		}
	}
	// What looked like a comment may be a header whose first column is "#".
	for i, line := range strings.Split(head, "\n") {
		if delimiter, ok := csvHeading(line, 3); ok && opts.List.Columns == nil {
			return parseCSV(text, i+1, delimiter, opts)
		}
	}
	if line, delimiter := likeliestCSVHeader(head, opts); line > 0 {
		return parseCSV(text, line, delimiter, opts)
	}
	if opts.List.Columns != nil {
		return nil, fmt.Errorf("--column: no line near the top has a column %s", quote(opts.List.Columns[0].Heading))
	}
	return nil, unknownFormat(head)
}

// unknownFormat says what the text seems to be instead.
func unknownFormat(head string) error {
	for number, line := range lines(head, 1) {
		row, _ := appendNumbers(nil, number, line)
		_, table := csvHeading(line, 2)
		switch {
		case line == "{" || strings.HasPrefix(line, `{"`):
			return errorAt(number, "JSON starts here, and nothing may come before it")
		case routeLine.MatchString(line):
			return errorAt(number, "this is a solution, where an instance is expected")
		case len(row) == pairedColumns && number == 2 && !strings.Contains(line, ","):
			return unsupported(number, "a table of nine columns", pairedShipments)
		case table:
			return unlocated(number)
		}
	}
	return errors.New("the format is unknown: expected VRPLIB sections, a Solomon table, JSON, " +
		"or an order list whose header names latitude and longitude, or x and y; --column latitude=HEADING names any column")
}
