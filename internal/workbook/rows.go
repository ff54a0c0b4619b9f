package workbook

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Uncalculated stands for a formula whose value the file does not hold. It is no number, so it cannot pass for zero.
const Uncalculated = "#FORMULA WITH NO SAVED VALUE"

// mostCells bounds a sheet's rows, each counted up to its last filled cell.
const mostCells = 30_000_000

// Row is a row that is not empty.
type Row struct {
	Number int // from one
	Hidden bool
	// Cells hold numbers with a decimal point, and dates and times as 2026-03-02,
	// 2026-03-02 09:00:00 or 9:00:00, however the sheet shows them. Cells that are
	// merged down a column all have the value that they show.
	Cells []string
}

type position struct{ row, column int } // from one

// layout is what the library's stream of values leaves out.
type layout struct {
	formats      map[position]numberFormat // of the numbers that are not plain
	uncalculated map[int][]int             // columns, by row
	hidden       map[int]bool
	mergedUntil  map[position]int // the last row of a range, by its first cell
}

// Rows returns the rows of a sheet up to the given number, or all if that is zero.
func (b *Book) Rows(sheet Sheet, last int) (rows []Row, err error) {
	defer contain(&err)
	l, err := b.survey(sheet, last)
	if err != nil {
		return nil, err
	}
	stream, err := b.file.Rows(sheet.Name)
	if err != nil {
		return nil, damaged(err)
	}
	type merged struct {
		value string
		until int
	}
	open, total := map[int]merged{}, 0 // by column
	for number := 1; (last == 0 || number <= last) && stream.Next(); number++ {
		cells, err := stream.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged(err)
		}
		if total += len(cells); len(cells) == 0 {
			continue
		}
		for _, column := range l.uncalculated[number] {
			cells = put(cells, column, Uncalculated)
		}
		for i, cell := range cells {
			if cell == "" {
				continue
			}
			at := position{number, i + 1}
			if format, ok := l.formats[at]; ok {
				cells[i] = format.text(cell, b.from1904)
			}
			if until, ok := l.mergedUntil[at]; ok {
				open[at.column] = merged{cells[i], until}
			}
		}
		for column, m := range open {
			if number > m.until {
				delete(open, column)
			} else {
				cells, total = put(cells, column, m.value), total+max(column-len(cells), 0)
			}
		}
		if total > mostCells {
			return nil, fmt.Errorf("the sheet is %w: the limit is %d cells", ErrTooLarge, mostCells)
		}
		rows = append(rows, Row{number, l.hidden[number], cells})
	}
	return rows, nil
}

func put(cells []string, column int, value string) []string {
	cells = append(cells, make([]string, max(column-len(cells), 0))...)
	cells[column-1] = value
	return cells
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// surveyedCell is the cell that a survey is in.
type surveyedCell struct {
	position
	kind, style     string
	formula, valued bool
}

// survey reads a sheet's layout. It also finds XML that is cut short, where the library would only stop.
func (b *Book) survey(sheet Sheet, last int) (layout, error) {
	l := layout{map[position]numberFormat{}, map[int][]int{}, map[int]bool{}, map[position]int{}}
	decoder := xml.NewDecoder(bytes.NewReader(b.part(sheet.part)))
	decoder.CharsetReader = b.file.CharsetReader
	var cell surveyedCell
	var inside string
	for last == 0 || cell.row <= last {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			inside, err = token.Name.Local, l.enter(token, &cell)
		case xml.CharData:
			cell.valued = cell.valued || inside == "v" || inside == "t"
		case xml.EndElement:
			if inside = ""; token.Name.Local == "c" {
				b.leave(&l, cell)
			}
		}
		if err != nil {
			return l, damaged(err)
		}
	}
	return l, nil
}

func (l *layout) enter(element xml.StartElement, cell *surveyedCell) (err error) {
	reference := attribute(element, "r")
	switch element.Name.Local {
	case "row":
		previous := cell.row
		if cell.position = (position{row: previous + 1}); reference != "" {
			cell.row, err = strconv.Atoi(reference)
		}
		if hidden := attribute(element, "hidden"); hidden == "1" || hidden == "true" {
			l.hidden[cell.row] = true
		}
		if cell.row <= previous || cell.row > excelize.TotalRows {
			return fmt.Errorf("row %d follows row %d", cell.row, previous)
		}
	case "c":
		*cell = surveyedCell{position: position{cell.row, cell.column + 1}, kind: attribute(element, "t"), style: attribute(element, "s")}
		if reference != "" {
			cell.column, _, err = excelize.CellNameToCoordinates(reference)
		}
	case "f":
		cell.formula = true
	case "mergeCell":
		from, to, _ := strings.Cut(attribute(element, "ref"), ":")
		column, row, _ := excelize.CellNameToCoordinates(from) // a range that is no range merges nothing
		if _, until, _ := excelize.CellNameToCoordinates(to); until > row {
			l.mergedUntil[position{row, column}] = until
		}
	}
	return err
}

func (b *Book) leave(l *layout, cell surveyedCell) {
	switch {
	case cell.formula && !cell.valued && cell.kind != "str":
		l.uncalculated[cell.row] = append(l.uncalculated[cell.row], cell.column)
	case !cell.valued, cell.kind != "" && cell.kind != "n" && cell.kind != "d":
	default:
		style, _ := strconv.Atoi(cell.style)
		if format := b.format(style); format != (numberFormat{}) {
			l.formats[cell.position] = format
		}
	}
}
