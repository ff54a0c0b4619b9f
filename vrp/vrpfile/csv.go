package vrpfile

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"
)

const csvDelimiters = ",;\t|"

// tableRow is a row of a CSV file or of a sheet.
type tableRow struct {
	line  int
	cells []string
}

// cell returns "" beyond the end of the row.
func (r tableRow) cell(at int) string {
	if at < 0 || at >= len(r.cells) {
		return ""
	}
	return r.cells[at]
}

// trim removes the space around each cell, and returns how many cells there are up to the last that is filled.
func (r tableRow) trim() (filled int) {
	for i, cell := range r.cells {
		if r.cells[i] = strings.TrimSpace(cell); r.cells[i] != "" {
			filled = i + 1
		}
	}
	return filled
}

func newCSVReader(text string, delimiter rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	return r
}

// eachCSVRow visits the rows of text, whose first line has the given number.
func eachCSVRow(text string, firstLine int, delimiter rune, visit func(tableRow) error) error {
	r := newCSVReader(text, delimiter)
	for {
		start := r.InputOffset()
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errorAt(firstLine+strings.Count(text[:start], "\n"), "%w", err)
		}
		line, _ := r.FieldPos(0)
		line += firstLine - 1
		// A quote inside a cell is forgiven, but one left open swallows later rows.
		if raw := strings.Trim(text[start:r.InputOffset()], "\n"); strings.Contains(raw, "\n") {
			strict := newCSVReader(raw, delimiter)
			strict.LazyQuotes = false
			if _, err := strict.Read(); err != nil {
				return errorAt(line, "a quotation mark is not closed")
			}
		}
		if err := visit(tableRow{line, cells}); err != nil {
			return err
		}
	}
}

func parseCSV(text string, headerLine int, delimiter rune, opts Options) (*File, error) {
	t := newStopTable(CSV, delimiter, opts)
	if err := eachCSVRow(fromLine(text, headerLine), headerLine, delimiter, t.add); err != nil {
		return nil, err
	}
	return t.read()
}

// splitHeader returns the cells of a line that may be a header.
func splitHeader(line string, delimiter rune) []string {
	const longest = 1 << 16
	if len(line) > longest {
		return nil
	}
	cells, _ := newCSVReader(line, delimiter).Read()
	return cells
}

// csvHeading reports whether line is the header of a table of stops, and how its
// cells are divided. It takes so many known columns, of which coordinates count double.
func csvHeading(line string, enough int) (rune, bool) {
	for _, delimiter := range csvDelimiters {
		if !strings.ContainsRune(line, delimiter) {
			continue
		}
		known := 0
		for _, cell := range splitHeader(line, delimiter) {
			if name, _ := plainHeading(cell); refusedHeadings[name] != "" {
				known++
			} else {
				known += columnByHeading[name].weight()
			}
		}
		if known >= enough {
			return delimiter, true
		}
	}
	return 0, false
}

// likeliestCSVHeader returns the line near the top that looks most like a header, or zero.
func likeliestCSVHeader(head string, opts Options) (line int, delimiter rune) {
	best, number := leastHeaderScore(opts)-1, 0
	for text := range strings.Lines(head) {
		if number++; number > mostRowsAboveHeader {
			break
		}
		for _, mark := range csvDelimiters {
			if score := headerScore(splitHeader(text, mark), opts.List.Columns); score > best {
				best, line, delimiter = score, number, mark
			}
		}
	}
	return line, delimiter
}
