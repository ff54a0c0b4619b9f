package vrpfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// locate gives an error from validation its line in the file.
func (f *File) locate(err error) error {
	err = rewordedError{f.WithClockTimes(err.Error()), err}
	var hopeless *vrp.HopelessError
	var node *vrp.NodeError
	var vehicle *vrp.VehicleTypeError
	switch {
	case errors.As(err, &hopeless) && len(hopeless.Customers) > 1:
		return f.listHopeless(hopeless, err)
	case errors.As(err, &node):
		return &ParseError{Line: f.lineOf(node.Node), Err: err}
	case errors.As(err, &vehicle) && f.lineOfType != nil:
		return &ParseError{Line: f.lineOfType(vehicle.Type), Err: err}
	}
	return err
}

// rewordedError is an error in other words.
type rewordedError struct {
	words string
	cause error
}

func (e rewordedError) Error() string { return e.words }
func (e rewordedError) Unwrap() error { return e.cause }

// listHopeless names the customers in a first line, and then gives each a line of its own.
func (f *File) listHopeless(hopeless *vrp.HopelessError, err error) error {
	const mostLines = 100
	labels := nodeLabels(f.Instance)
	var names []string
	var details strings.Builder
	for i, customer := range hopeless.Customers {
		if names = append(names, labels[customer.Node]); i < mostLines {
			fmt.Fprintf(&details, "\n  %v", &ParseError{Line: f.lineOf(customer.Node), Err: customer})
		}
	}
	if more := len(names) - mostLines; more > 0 {
		fmt.Fprintf(&details, "\n  and %d more", more)
	}
	return rewordedError{fmt.Sprintf("%v: no vehicle can serve %d customers: %s%s", vrp.ErrInvalidInstance, len(names), quoteSome(names),
		f.WithClockTimes(details.String())), err}
}
