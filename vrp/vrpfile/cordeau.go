package vrpfile

import (
	"math"
	"strconv"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// Cordeau's tables start with the number of their problem.
const (
	cordeauDepots        = 2
	cordeauDepotsWindows = 6
)

var cordeauRefused = map[int]string{
	0: "single-depot tables", 4: "single-depot tables", 1: "periodic visits", 5: "periodic visits",
	3: "site-dependent tables", 7: "site-dependent tables",
}

// isCordeau recognises a row of four numbers, the first a problem's, above a row of two.
func isCordeau(head string) bool {
	headed := false
	for number, line := range lines(plainSpaces(head), 1) {
		row, _ := appendNumbers(nil, number, line)
		if headed {
			return len(row) == 2
		}
		if len(row) != 4 {
			return false
		}
		_, headed = wholeIn(row[0], 0, 7)
		if !headed {
			return false
		}
	}
	return false
}

// cordeauReader takes a table row by row: its heading, a vehicle for each depot,
// the customers, and last the depots.
type cordeauReader struct {
	windows                     bool
	vehicles, customers, depots int
	fleet                       []vrp.VehicleType
	nodes                       []vrp.Node
	lineOf, lineOfType          []int
}

func parseCordeau(text string) (*File, error) {
	var r cordeauReader
	var last int
	table := section{text: plainSpaces(text), line: 1}
	err := table.each(func(line int, row []float64) error {
		switch last = line; {
		case r.depots == 0:
			return r.heading(line, row)
		case len(r.fleet) < r.depots:
			return r.vehicle(line, row)
		}
		return r.node(line, row)
	})
	if err != nil {
		return nil, err
	}
	if r.depots == 0 || len(r.nodes) < r.customers+r.depots {
		return nil, errorAt(last, "the table ends after %d nodes, but its heading says %d customers and %d depots", len(r.nodes), r.customers, r.depots)
	}
	order := make([]int, len(r.nodes))
	for i := range order {
		order[i] = (i + r.customers) % len(order)
	}
	inst := &vrp.Instance{Nodes: permuted(r.nodes, order), Depots: r.depots, Fleet: r.fleet}
	return &File{Instance: inst, Format: Cordeau, lineOf: lookUp(permuted(r.lineOf, order)), lineOfType: lookUp(r.lineOfType)}, nil
}

func (r *cordeauReader) heading(line int, row []float64) error {
	if len(row) != 4 {
		return errorAt(line, "the table must start with its problem, and its numbers of vehicles, customers and depots")
	}
	problem, _ := wholeIn(row[0], 0, 7)
	if problem != cordeauDepots && problem != cordeauDepotsWindows {
		return unsupported(line, "Cordeau's problem "+formatNumber(row[0]), cordeauRefused[problem])
	}
	if row[2]+row[3] > MaxNodes {
		return tooManyNodes(line)
	}
	r.windows = problem == cordeauDepotsWindows
	for i, count := range []*int{&r.vehicles, &r.customers, &r.depots} {
		var ok bool
		if *count, ok = wholeIn(row[1+i], 1, math.MaxInt32); !ok {
			return errorAt(line, "%g vehicles, %g customers and %g depots: each must be a whole number, at least 1", row[1], row[2], row[3])
		}
	}
	return nil
}

func (r *cordeauReader) vehicle(line int, row []float64) error {
	if len(row) != 2 {
		return errorAt(line, "each of the %d depots has a row of 2 numbers (maximum duration, capacity), but this one has %d", r.depots, len(row))
	}
	v := vrp.VehicleType{Depot: len(r.fleet), Count: r.vehicles, Capacity: row[1]}
	if r.windows {
		v.MaxDuration = row[0]
	} else {
		v.MaxWork = row[0] // the same where nobody waits, and cheaper to evaluate
	}
	r.fleet, r.lineOfType = append(r.fleet, v), append(r.lineOfType, line)
	return nil
}

// node reads: number, x, y, service, demand, visits, a count of depots, those depots, and perhaps a window.
func (r *cordeauReader) node(line int, row []float64) error {
	const fixed = 7
	number, columns := len(r.nodes)+1, []string{"x", "y", "service", "delivery"}
	switch {
	case number > r.customers+r.depots:
		return errorAt(line, "the heading says %d customers and %d depots, but there are more rows", r.customers, r.depots)
	case len(row) < fixed:
		return errorAt(line, "a node's row has at least %d numbers (node, x, y, service, demand, visits, choices), but this one has %d", fixed, len(row))
	case row[0] != float64(number):
		return errorAt(line, "this row is numbered %g, where node %d is expected", row[0], number)
	case row[5] > 1:
		return unsupported(line, "a frequency of "+formatNumber(row[5]), "periodic visits")
	}
	values, rest := row[1:5:5], row[fixed:]
	if r.windows && len(rest) >= 2 {
		columns, values, rest = append(columns, "earliest", "latest"), append(values, rest[len(rest)-2:]...), rest[:len(rest)-2]
	} else if r.windows {
		return errorAt(line, "this row does not end with a window")
	}
	if float64(len(rest)) != row[fixed-1] {
		return errorAt(line, "this row announces %g choices of depot, but lists %d", row[fixed-1], len(rest))
	}
	if len(rest) > 0 && len(rest) < r.depots {
		return unsupported(line, "this row", "limits on a customer's depots")
	}
	node := vrp.Node{ID: strconv.Itoa(number)}
	if err := fillNode(&node, line, columns, values); err != nil {
		return err
	}
	r.nodes, r.lineOf = append(r.nodes, node), append(r.lineOf, line)
	return nil
}
