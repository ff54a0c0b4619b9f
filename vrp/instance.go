package vrp

import (
	"fmt"
	"math"
	"slices"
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

	// LoadNames optionally names the loads, the first included, for messages and schedules.
	LoadNames []string
	// AllowUnserved lets a solution leave out required customers, and an instance
	// hold some that no vehicle can serve. Solvers then serve the highest sum of
	// Priority, then the most required customers, and only then minimise cost.
	AllowUnserved bool
}

// MostLoads is the most loads that an instance may have, the first included.
const MostLoads = 8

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

	// Prize, if positive, lets a solution leave the customer out, and is then added to its cost.
	Prize float64
	// Optional lets a solution leave the customer out even with no Prize.
	Optional bool
	// Priority ranks required customers when Instance.AllowUnserved is set. It is from 0 to 100.
	Priority int
	// Needs is nil for a customer with one load whom any vehicle may serve.
	Needs *Needs
}

// Required reports whether a solution must serve the customer.
func (n Node) Required() bool { return !n.Optional && n.Prize == 0 }

// Needs is what a customer asks of a vehicle beyond its first load. It is held
// by pointer so that a [Node] stays comparable.
type Needs struct {
	// Deliveries and Pickups hold the second and later loads. Each is empty, or as
	// long as the fleet's Equipment.Capacities.
	Deliveries, Pickups []float64
	// Skills must all be among the vehicle's.
	Skills []string
	// VehicleTypes, unless it is empty, holds the only indices in Instance.Fleet that may serve the customer.
	VehicleTypes []int
}

// Equipment is what a vehicle offers beyond its first capacity. It is held by
// pointer so that a [VehicleType] stays comparable.
type Equipment struct {
	// Capacities bounds the second and later loads on every leg. It is equally long for all types.
	Capacities []float64
	Skills     []string
}

// Started is the part of a route that has been driven or promised already.
type Started struct {
	// Visits lists customers by node number. The route begins with them, in this order.
	Visits []int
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
// plus its distance, duration and driving time, each times its cost. An unused
// vehicle costs nothing.
type VehicleType struct {
	// ID is your own name for the type. It is optional, and unique if given.
	ID string
	// Count is the number of vehicles. Zero means as many as needed.
	Count int
	// Capacity bounds the load on every leg. It may be +Inf.
	Capacity float64
	// FixedCost is paid for each vehicle used: the paper's μ1.
	FixedCost float64
	// DistanceCost is paid for each unit of distance: the paper's μ2. Zero means
	// one, unless DurationCost or TravelCost is set.
	DistanceCost float64

	// Depot is the node where routes start.
	Depot int
	// EndDepot is the node where routes end, waiting for it to open. Nil means Depot.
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
	// MaxStops bounds the customers of a route. Zero means no limit.
	MaxStops int

	// DurationCost is paid for each unit of time from start to end, waiting
	// included, when the vehicle leaves as late as helps.
	DurationCost float64
	// TravelCost is paid for each unit of driving time.
	TravelCost float64

	// Equipment is nil for a vehicle with one capacity and no skills.
	Equipment *Equipment
	// Started, if set, needs a Count of one.
	Started *Started
}

// End returns the depot where routes of this type end unless they are open.
func (v VehicleType) End() int {
	if v.EndDepot != nil {
		return *v.EndDepot
	}
	return v.Depot
}

// Rate returns the cost of a unit of distance: DistanceCost, or one if neither distance nor time has a cost.
func (v VehicleType) Rate() float64 {
	if v.DistanceCost == 0 && v.DurationCost == 0 && v.TravelCost == 0 {
		return 1
	}
	return v.DistanceCost
}

// FirstCustomer returns the number of the first customer, which is also the
// number of depots.
func (inst *Instance) FirstCustomer() int { return max(inst.Depots, 1) }

// Customers returns the number of customers.
func (inst *Instance) Customers() int { return max(len(inst.Nodes)-inst.FirstCustomer(), 0) }

// Loads returns the number of loads of a valid instance, from one to [MostLoads].
func (inst *Instance) Loads() int {
	if len(inst.Fleet) == 0 || inst.Fleet[0].Equipment == nil {
		return 1
	}
	return 1 + len(inst.Fleet[0].Equipment.Capacities)
}

// Load returns the delivery and the pickup of one of the loads, counted from zero.
func (n Node) Load(load int) (delivery, pickup float64) {
	switch {
	case load == 0:
		return n.Delivery, n.Pickup
	case n.Needs == nil:
		return 0, 0
	}
	return entry(n.Needs.Deliveries, load-1), entry(n.Needs.Pickups, load-1)
}

// CapacityFor returns the capacity for one of the loads, counted from zero.
func (v VehicleType) CapacityFor(load int) float64 {
	switch {
	case load == 0:
		return v.Capacity
	case v.Equipment == nil:
		return 0
	}
	return entry(v.Equipment.Capacities, load-1)
}

func entry(list []float64, index int) float64 {
	if index < 0 || index >= len(list) {
		return 0
	}
	return list[index]
}

// StartedVisits returns the customers with whom the route must begin.
func (v VehicleType) StartedVisits() []int {
	if v.Started == nil {
		return nil
	}
	return v.Started.Visits
}

// MayServe reports whether a vehicle type of a valid instance has a customer's
// skills, and is among the types to which the customer is pinned.
func (inst *Instance) MayServe(vehicleType, customer int) bool {
	_, lacks := inst.lackedSkill(vehicleType, customer)
	return !lacks && !inst.pinnedElsewhere(vehicleType, customer)
}

// lackedSkill returns the first of a customer's skills that a vehicle type does not have.
func (inst *Instance) lackedSkill(vehicleType, customer int) (skill string, lacks bool) {
	needs, equipment := inst.Nodes[customer].Needs, inst.Fleet[vehicleType].Equipment
	if needs == nil {
		return "", false
	}
	for _, skill := range needs.Skills {
		if equipment == nil || !slices.Contains(equipment.Skills, skill) {
			return skill, true
		}
	}
	return "", false
}

func (inst *Instance) pinnedElsewhere(vehicleType, customer int) bool {
	needs := inst.Nodes[customer].Needs
	return needs != nil && len(needs.VehicleTypes) > 0 && !slices.Contains(needs.VehicleTypes, vehicleType)
}

// loadLabel follows an amount in a message, to say which of several loads it is.
func (inst *Instance) loadLabel(load int) string {
	switch {
	case inst.Loads() == 1:
		return ""
	case load < len(inst.LoadNames) && inst.LoadNames[load] != "":
		return " (" + inst.LoadNames[load] + ")"
	}
	return fmt.Sprintf(" (load %d)", load+1)
}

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
