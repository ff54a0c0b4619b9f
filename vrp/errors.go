package vrp

import (
	"errors"
	"fmt"
	"strings"
)

// ErrInvalidInstance marks an instance that is malformed or plainly unsolvable.
var ErrInvalidInstance = errors.New("invalid instance")

// NodeError is the cause of an [ErrInvalidInstance] that lies with one node.
type NodeError struct {
	Node  int    // index in Instance.Nodes
	Cause string // what is wrong with it
	name  string
}

// Error names the node and the cause.
func (e *NodeError) Error() string { return e.name + ": " + e.Cause }

func (inst *Instance) nodeError(node int, cause string) *NodeError {
	return &NodeError{Node: node, Cause: cause, name: inst.describe(node)}
}

// VehicleTypeError is the cause of an [ErrInvalidInstance] that lies with one vehicle type.
type VehicleTypeError struct {
	Type  int    // index in Instance.Fleet
	Cause string // what is wrong with it
	name  string
}

// Error names the vehicle type and the cause.
func (e *VehicleTypeError) Error() string { return e.name + ": " + e.Cause }

func (inst *Instance) typeError(index int, cause string) *VehicleTypeError {
	return &VehicleTypeError{Type: index, Cause: cause, name: inst.describeType(index)}
}

// HopelessError is the cause of an [ErrInvalidInstance] that is well formed, but
// has required customers whom no vehicle can serve. Instance.AllowUnserved lifts it.
type HopelessError struct {
	// Customers holds all of them, in order.
	Customers []*NodeError
}

// Error gives a line to each of the first hundred customers.
func (e *HopelessError) Error() string {
	const mostLines = 100
	if len(e.Customers) == 1 {
		return e.Customers[0].Error()
	}
	lines := []string{fmt.Sprintf("no vehicle can serve %d of the customers:", len(e.Customers))}
	for _, customer := range e.Customers[:min(len(e.Customers), mostLines)] {
		lines = append(lines, customer.Error())
	}
	if more := len(e.Customers) - mostLines; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(lines, "\n  ")
}

// Unwrap returns the customers' errors, so that [errors.As] finds the first.
func (e *HopelessError) Unwrap() []error {
	causes := make([]error, len(e.Customers))
	for i, customer := range e.Customers {
		causes[i] = customer
	}
	return causes
}
