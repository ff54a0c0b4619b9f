package vrpfile

import (
	"math"
	"regexp"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// pairedColumns is the width of Li and Lim's pickup-and-delivery tables.
const pairedColumns = 9

var (
	tableHeading = regexp.MustCompile(`(?i)^(vehicle\s+)?(number\s+)+capacity\b|^cust\.?\s+no\b\.?\s+xcoord`)

	solomonColumns  = []string{"x", "y", "delivery", "earliest", "latest", "service"}
	wangChenColumns = []string{"x", "y", "delivery", "pickup", "earliest", "latest", "service"}
)

func isTableHeading(line string) bool { return tableHeading.MatchString(line) }

// parseTable reads a name, a row for the fleet and a row for each node, with
// headings in between.
func parseTable(text string) (*File, error) {
	inst := &vrp.Instance{Rounding: usualRounding(false, true)}
	nodes := section{name: "the customer table"}
	var fleet, row []float64
	var fleetLine, width int
	var headed bool
	for number, line := range lines(text, 1) {
		var err error
		switch {
		case !headed:
			if headed = isTableHeading(line); inst.Name == "" && !headed && !strings.EqualFold(line, "VEHICLE") {
				inst.Name = line
			}
		case strings.EqualFold(line, "EOF"), nodes.rows == 0 && !startsWithNumber(line):
		case fleet == nil:
			fleet, err = appendNumbers(nil, number, line)
			fleetLine = number
		case nodes.rows == 0:
			row, err = appendNumbers(nil, number, line)
			nodes.line, nodes.rows, width = number, 1, len(row)
		default:
			nodes.rows++
		}
		if err != nil {
			return nil, err
		}
	}
	if err := readTableFleet(inst, fleetLine, fleet, nodes.rows); err != nil {
		return nil, err
	}
	columns := solomonColumns
	switch width {
	case 1 + len(wangChenColumns):
		columns, inst.Rounding = wangChenColumns, usualRounding(true, true)
	case pairedColumns:
		return nil, unsupported(nodes.line, "a table of nine columns", pairedShipments)
	}
	nodes.text = strings.TrimSpace(fromLine(text, nodes.line))
	if end := len(nodes.text) - len("EOF"); end > 0 && strings.EqualFold(nodes.text[end:], "EOF") {
		nodes.text = nodes.text[:end]
	}
	inst.Nodes = make([]vrp.Node, nodes.rows)
	numbers := numbering{"node", "a row count of", nodes.firstNumber(), nodes.rows}
	lineOf, err := nodes.indexed(numbers, columns, func(line, node int, values []float64) error {
		return fillNode(&inst.Nodes[node], line, columns, values)
	})
	if err != nil {
		return nil, err
	}
	return &File{Instance: inst, Format: Solomon, lineOf: lookUp(lineOf)}, nil
}

// readTableFleet reads vehicles and capacity, before which Wang and Chen put
// the number of customers.
func readTableFleet(inst *vrp.Instance, line int, row []float64, nodes int) error {
	switch {
	case len(row) != 2 && len(row) != 3:
		return errorAt(line, "the table must start with a row that gives the number of vehicles and their capacity")
	case nodes == 0:
		return errorAt(line, "no table of customers follows")
	case nodes > MaxNodes:
		return tooManyNodes(line)
	case len(row) == 3 && row[0] != float64(nodes-1):
		return errorAt(line, "this says %g customers, but the table has %d", row[0], nodes-1)
	}
	row = row[len(row)-2:]
	count, ok := wholeIn(row[0], 1, math.MaxInt32)
	if !ok || row[1] < 0 {
		return errorAt(line, "%g vehicles of capacity %g make no fleet", row[0], row[1])
	}
	inst.Fleet = []vrp.VehicleType{{Count: count, Capacity: row[1]}}
	return nil
}

// fromLine returns text from the start of the line with the given number.
func fromLine(text string, number int) string {
	for ; number > 1 && text != ""; number-- {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

// lookUp makes File.lineOf from a list, which Options.Edit may outgrow.
func lookUp(lineOf []int) func(int) int {
	return func(node int) int {
		if node >= len(lineOf) {
			return 0
		}
		return lineOf[node]
	}
}
