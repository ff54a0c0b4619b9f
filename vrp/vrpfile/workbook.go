package vrpfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/workbook"
)

// MaxWorkbookBytes limits what the parts of a workbook unpack to, together.
const MaxWorkbookBytes = 1 << 28

// sheetMark stands for the delimiter of a sheet's cells, which has none that would hint at its decimal mark.
const sheetMark = '\t'

func openWorkbook(data []byte) (*workbook.Book, []workbook.Sheet, error) {
	book, err := workbook.Open(data, MaxWorkbookBytes)
	if err != nil {
		return nil, nil, workbookError(err)
	}
	sheets, err := book.Sheets()
	return book, sheets, err
}

// workbookError gives err the marks that this package's callers look for.
func workbookError(err error) error {
	switch {
	case errors.Is(err, workbook.ErrTooLarge):
		before, after, _ := strings.Cut(err.Error(), workbook.ErrTooLarge.Error())
		return fmt.Errorf("%s%w%s", before, ErrTooLarge, after)
	case errors.Is(err, workbook.ErrNotWorkbook):
		return errOtherArchive
	}
	return err
}

func parseWorkbook(data []byte, opts Options) (*File, error) {
	book, sheets, err := openWorkbook(data)
	if err != nil {
		return nil, err
	}
	lists, err := findOrderSheets(book, sheets, opts)
	if err != nil {
		return nil, workbookError(err)
	}
	t := newStopTable(XLSX, sheetMark, opts)
	if len(lists) > 1 {
		t.note("the sheet %s is read; --sheet picks another that holds orders: %s", quote(lists[0].Name), sheetNames(lists[1:]))
	} else if opts.List.Sheet == "" && len(sheetsInView(sheets)) > 1 {
		t.note("the sheet %s is read, since no other holds orders", quote(lists[0].Name))
	}
	f, err := t.readSheet(book, lists[0])
	if located := (*ParseError)(nil); len(sheets) > 1 && errors.As(err, &located) {
		located.Err = fmt.Errorf("sheet %s: %w", quote(lists[0].Name), located.Err)
	}
	return f, err
}

func (t *stopTable) readSheet(book *workbook.Book, sheet workbook.Sheet) (*File, error) {
	rows, err := book.Rows(sheet, 0)
	if err != nil {
		return nil, workbookError(err)
	}
	if len(rows) == 0 {
		return nil, errorAt(0, "the sheet is empty")
	}
	header, _ := findSheetHeader(rows, t.opts)
	rows = rows[header:]
	if wide := slices.IndexFunc(rows, func(row workbook.Row) bool { return len(row.Cells) > len(rows[0].Cells) }); wide >= 0 {
		t.note("cells beyond the last heading, as in row %d, are not used", rows[wide].Number)
	}
	for _, row := range rows {
		// A heading that is merged with the cell below it is no order.
		if row.Number == rows[0].Number+1 && len(row.Cells) > 1 && row.Cells[0] == rows[0].Cells[0] && row.Cells[0] != "" && !slices.Equal(row.Cells, rows[0].Cells) {
			return nil, errorAt(row.Number, "the header takes more than one row: give each column its whole heading in one cell")
		}
		if err := t.add(tableRow{row.Number, row.Cells}); err != nil {
			return nil, err
		}
	}
	if hidden := slices.IndexFunc(rows, func(row workbook.Row) bool { return row.Hidden }); hidden >= 0 {
		t.note("rows that are hidden or filtered out, such as row %d, are read like the others", rows[hidden].Number)
	}
	return t.read()
}

// findSheetHeader returns the index of the row that looks most like a header, and whether it is like enough.
func findSheetHeader(rows []workbook.Row, opts Options) (header int, found bool) {
	best := 0
	for i, row := range rows[:min(len(rows), mostRowsAboveHeader)] {
		if score := headerScore(row.Cells, opts.List.Columns); score > best {
			header, best = i, score
		}
	}
	return header, best >= leastHeaderScore(opts)
}

// findOrderSheets returns the sheet that was asked for, or else those in view that have a header, or else the first in view.
func findOrderSheets(book *workbook.Book, sheets []workbook.Sheet, opts Options) (lists []workbook.Sheet, err error) {
	if name := opts.List.Sheet; name != "" {
		at := slices.IndexFunc(sheets, func(s workbook.Sheet) bool { return sameHeading(s.Name, name) })
		if number, err := strconv.Atoi(name); at < 0 && err == nil && number <= len(sheets) {
			at = number - 1
		}
		if at < 0 {
			return nil, fmt.Errorf("there is no sheet %s: the workbook has %s", quote(name), sheetNames(sheets))
		}
		return sheets[at : at+1], nil
	}
	sheets = sheetsInView(sheets)
	if len(sheets) == 1 {
		return sheets, nil
	}
	for _, sheet := range sheets {
		head, err := book.Rows(sheet, mostRowsAboveHeader+1)
		if err != nil {
			return nil, err
		}
		if header, found := findSheetHeader(head, opts); found && header+1 < len(head) {
			lists = append(lists, sheet)
		}
	}
	if lists == nil {
		return nil, fmt.Errorf("no sheet has a header that names latitude and longitude, or x and y: pick one of %s with --sheet, "+
			"and name its columns with --column", sheetNames(sheets))
	}
	return lists, nil
}

func sheetsInView(sheets []workbook.Sheet) []workbook.Sheet {
	if shown := slices.DeleteFunc(slices.Clone(sheets), func(s workbook.Sheet) bool { return s.Hidden }); len(shown) > 0 {
		return shown
	}
	return sheets
}

func sheetNames(sheets []workbook.Sheet) string {
	names := make([]string, len(sheets))
	for i, sheet := range sheets {
		names[i] = sheet.Name
	}
	return quoteSome(names)
}

func readMatrixSheet(data []byte) (*matrixTable, error) {
	book, sheets, err := openWorkbook(data)
	if err != nil {
		return nil, err
	}
	if sheets = sheetsInView(sheets); len(sheets) > 1 {
		return nil, fmt.Errorf("a matrix needs a workbook of one sheet, and this has %s: save the matrix as CSV", sheetNames(sheets))
	}
	rows, err := book.Rows(sheets[0], 0)
	m := &matrixTable{marks: decimalMarks{delimiter: sheetMark}}
	for _, row := range rows {
		_ = m.add(tableRow{row.Number, row.Cells}) // it has no error to give
	}
	return m, workbookError(err)
}
