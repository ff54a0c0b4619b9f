package awkward

import "github.com/tensorvrp/tensorvrp/vrp"

// Appointments are each met to the minute, with no vehicle to spare. The seed
// picks whether times are in hours, minutes or seconds, and how legs are rounded.
func Appointments(seed uint64) Day {
	const vehicles, stops, kmPerMinute, service = 6, 12, 2.0 / 3, 10
	b := newBuilder(seed, vrp.VehicleType{Count: vehicles})
	perMinute := [...]float64{1.0 / 60, 1, 60}[seed%3]
	b.inst.Metric, b.inst.Speed = vrp.Manhattan, kmPerMinute/perMinute
	b.inst.Rounding = [...]vrp.Rounding{vrp.Exact, vrp.Nearest}[seed/3%2]
	for range vehicles {
		customers := make([]vrp.Node, stops)
		x, y, minute := 2*b.IntN(20), 2*b.IntN(20), 480
		for i := range customers {
			at := float64(minute) * perMinute
			customers[i] = vrp.Node{X: float64(x), Y: float64(y), Service: service * perMinute, Window: &vrp.Window{Earliest: at, Latest: at}}
			// Two kilometres take three minutes.
			east, north := b.IntN(9)-4, b.IntN(9)-4
			x, y, minute = x+2*east, y+2*north, minute+service+3*(max(east, -east)+max(north, -north))
		}
		b.route(0, customers)
	}
	return b.day()
}

// PaidWaiting charges for time alone, so a second vehicle for the evening is cheaper than one that waits there.
func PaidWaiting(seed uint64) Day {
	const districts, size = 4, 15
	b := newBuilder(seed, vrp.VehicleType{Capacity: 2 * size, DurationCost: 1})
	for _, opens := range []float64{400, 1100} {
		for i := range districts {
			customer := vrp.Node{Delivery: 1, Service: 3, Window: &vrp.Window{Earliest: opens, Latest: opens + 100}}
			b.route(0, b.district(customer, size, 50, float64(i)/districts, 5))
		}
	}
	return b.day()
}
