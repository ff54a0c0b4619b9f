package vrp

import (
	"fmt"
	"math"
)

// Instance is a routing problem. A node's index in Nodes is its number in
// routes and its row and column in the matrices.
type Instance struct {
	Name string

	// Nodes lists the depots and then the customers.
	Nodes []Node
	// Depots is how many of the leading nodes are depots. Zero means one.
	Depots int
	// Fleet holds at least one vehicle type.
	Fleet []VehicleType

	// Metric and Rounding turn coordinates into distances when Distances is nil.
	Metric   Metric
	Rounding Rounding
	// Speed is distance per unit of time when Durations is nil. Zero means one.
	Speed float64

	// Distances and Durations are optional square matrices, indexed [from][to].
	// They may be asymmetric, and their diagonals are ignored. An entry of
	// NoRoad or more, in either, forbids that leg.
	Distances [][]float64
	Durations [][]float64
}

// NoRoad is the least matrix entry that forbids a leg, so that +Inf and
// math.MaxInt64 both do.
const NoRoad = 1e15

// Node is a depot or a customer.
type Node struct {
	// ID is your own name for the node. It is optional, and unique if given.
	ID string
	// X, Y and Z locate the node. With GreatCircle, X is the longitude and Y the
	// latitude, in degrees.
	X, Y, Z float64
	// Delivery comes from the depot and Pickup goes back to it. Depots have neither.
	Delivery, Pickup float64
	// Service is the time spent at the node. At a depot it is spent before leaving.
	Service float64
	// Window bounds the start of service, or a depot's opening hours. Nil means any time.
	Window *Window
}

// Window is a closed interval of time, which starts at zero. Latest may be +Inf.
type Window struct {
	Earliest, Latest float64
}

// Bounds returns the ends of the window; those of a nil window are 0 and +Inf.
func (w *Window) Bounds() (earliest, latest float64) {
	if w == nil {
		return 0, math.Inf(1)
	}
	return w.Earliest, w.Latest
}

// VehicleType describes a group of identical vehicles. A route costs FixedCost
// plus DistanceCost times its distance, and an unused vehicle costs nothing.
type VehicleType struct {
	// ID is your own name for the type. It is optional, and unique if given.
	ID string
	// Count is the number of vehicles. Zero means as many as needed.
	Count int
	// Capacity bounds the load on every leg. It may be +Inf.
	Capacity float64
	// FixedCost is paid for each vehicle used: the paper's μ1.
	FixedCost float64
	// DistanceCost is paid for each unit of distance: the paper's μ2. Zero means one.
	DistanceCost float64

	// Depot is the node where routes start.
	Depot int
	// EndDepot is the node where routes end. Nil means Depot.
	EndDepot *int
	// Open routes end when their last customer has been served.
	Open bool

	// Shift bounds the start and the end of a route. Nil means any time.
	Shift *Window
	// MaxDuration bounds the time from start to end, waiting included, when the
	// vehicle leaves as late as helps. Zero means no limit.
	MaxDuration float64
	// MaxWork bounds travel plus service time, waiting excluded. Zero means no limit.
	MaxWork float64
	// MaxDistance bounds the distance of a route. Zero means no limit.
	MaxDistance float64
}

// End returns the depot where routes of this type end unless they are open.
func (v VehicleType) End() int {
	if v.EndDepot != nil {
		return *v.EndDepot
	}
	return v.Depot
}

// Rate returns the cost of a unit of distance: DistanceCost, or one if that is zero.
func (v VehicleType) Rate() float64 {
	if v.DistanceCost == 0 {
		return 1
	}
	return v.DistanceCost
}

// FirstCustomer returns the number of the first customer, which is also the
// number of depots.
func (inst *Instance) FirstCustomer() int { return max(inst.Depots, 1) }

// Customers returns the number of customers.
func (inst *Instance) Customers() int { return max(len(inst.Nodes)-inst.FirstCustomer(), 0) }

// describe names a node in a message.
func (inst *Instance) describe(node int) string {
	kind := "customer"
	if node < inst.FirstCustomer() {
		kind = "depot"
	}
	if id := inst.Nodes[node].ID; id != "" {
		return fmt.Sprintf("%s %q", kind, id)
	}
	return fmt.Sprintf("%s %d", kind, node)
}

// describeType names a vehicle type in a message.
func (inst *Instance) describeType(index int) string {
	if id := inst.Fleet[index].ID; id != "" {
		return fmt.Sprintf("vehicle type %q", id)
	}
	return fmt.Sprintf("vehicle type %d", index)
}
