package vrpfile

import (
	"errors"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
)

// ListOptions say how to read an order list, in CSV or in a workbook. Any other
// kind of file is refused if one is set.
type ListOptions struct {
	// Depots are for a list that marks none of its rows as a depot.
	Depots []Depot
	// Columns name the columns whose headings do not say what they mean.
	Columns []Column
	// Sheet is the name of a workbook's sheet, or its number from 1. The default is the first that holds orders.
	Sheet string
	// DateOrder settles dates such as 03/04/2026, which are otherwise refused
	// unless another date of the list shows the order.
	DateOrder DateOrder
	// TimeUnit is the unit of times that are plain numbers under a heading that states none.
	TimeUnit time.Duration
}

// Depot is a depot to add to an order list, or one of its rows to take as a depot.
type Depot struct {
	// ID is the id or name of a row, or else names a new place. The default is "depot".
	ID string
	// At is latitude and longitude, or x and y, as the list has them. It is nil
	// for a row of the list, and for a place that a matrix knows.
	At *[2]float64
}

// Column gives a column of an order list its meaning.
type Column struct {
	// Meaning is a heading that the reader knows, such as "earliest", "service (s)"
	// or "weight"; "delivery:NAME" or "pickup:NAME" for any other load; or "ignore".
	Meaning string
	// Heading is the column's heading in the file.
	Heading string
}

// DateOrder says whether the day or the month comes first in a date.
type DateOrder string

// The orders.
const (
	DayFirst   = DateOrder(clock.DayFirst)
	MonthFirst = DateOrder(clock.MonthFirst)
)

// checkFits refuses options that a file of the given format would leave unused.
func (o ListOptions) checkFits(format Format) error {
	switch {
	case o.Sheet != "" && format != XLSX:
		return errors.New("--sheet is for workbooks, and this is not one")
	case format == CSV, format == XLSX:
	case o.Depots != nil, o.Columns != nil, o.DateOrder != "", o.TimeUnit != 0:
		return errors.New("--depot, --column, --date-order and --time-unit are for order lists, and this is a " + string(format) + " file")
	}
	return nil
}
