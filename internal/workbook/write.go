package workbook

import (
	"cmp"
	"io"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Cell is a value to write. The zero value is an empty cell.
type Cell struct {
	value  any
	format string
	width  int // in characters
}

// Text is a cell that stays text, even if it looks like a number or a formula.
func Text(text string) Cell {
	if text == "" {
		return Cell{}
	}
	return Cell{text, "@", utf8.RuneCountInString(text)}
}

// Number is a cell with a plain number.
func Number(value float64) Cell { return Cell{value: value} }

// Clock is a cell with a time since midnight, which may pass 24 hours.
func Clock(seconds float64) Cell {
	return Cell{value: seconds / (24 * 60 * 60), format: "[hh]:mm:ss"}
}

// DateTime is a cell with a date and a time, as the clocks of t's zone show it.
func DateTime(t time.Time) Cell {
	return Cell{t, "yyyy-mm-dd hh:mm:ss", len(time.DateTime)}
}

// Write writes a workbook of one sheet, whose first row stays in view.
func Write(w io.Writer, sheet string, rows [][]Cell) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	if err := file.SetSheetName(file.GetSheetName(0), sheet); err != nil {
		return err
	}
	stream, err := file.NewStreamWriter(sheet)
	if err != nil {
		return err
	}
	err = stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	for i, width := range columnWidths(rows) {
		err = cmp.Or(err, stream.SetColWidth(i+1, i+1, float64(width+2)))
	}
	styles := map[string]int{"": 0}
	for r := 0; r < len(rows) && err == nil; r++ {
		cells := make([]any, len(rows[r]))
		for i, cell := range rows[r] {
			if _, made := styles[cell.format]; !made {
				if styles[cell.format], err = file.NewStyle(&excelize.Style{CustomNumFmt: &cell.format}); err != nil {
					return err
				}
			}
			cells[i] = excelize.Cell{StyleID: styles[cell.format], Value: cell.value}
		}
		err = stream.SetRow("A"+strconv.Itoa(r+1), cells)
	}
	if err = cmp.Or(err, stream.Flush()); err != nil {
		return err
	}
	return file.Write(w)
}

func columnWidths(rows [][]Cell) (widths []int) {
	const narrowest, widest = 8, 60
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, narrowest)
			}
			widths[i] = max(widths[i], min(cell.width, widest))
		}
	}
	return widths
}
