package exact

// Judge returns what a route costs, and by how much it breaks each rule. A
// route with no visits costs and breaks nothing. That it begins with its
// vehicle's Started is the caller's concern.
func (p *Problem) Judge(vehicleType int32, visits []int32) (cost int64, excess Excess) {
	if len(visits) == 0 {
		return 0, excess
	}
	v := &p.Vehicles[vehicleType]
	route := p.Route(v, visits)
	excess = v.Excess(&route)
	for extra, capacity := range v.Capacities {
		var load Load
		for _, customer := range visits {
			load = load.Merge(p.CargoOf(customer).Load(extra))
		}
		excess[Overload] += load.overload(capacity)
	}
	for i := 0; p.Skills && i < len(visits); i++ {
		excess[Mismatch] |= p.mismatch(v, p.CargoOf(visits[i]))
	}
	return v.Cost(&route), excess
}

// Excess is Judge in constant time, for a route with customers. It leaves out
// the route's cargo, which can only add to it: see [Problem.CargoExcess].
func (v *Vehicle) Excess(route *Segment) Excess {
	return Excess{
		Overload:   route.Load.overload(v.Capacity),
		Lateness:   route.Time.Warp,
		Overtime:   v.overtime(route),
		Overrun:    v.overrun(route),
		ExtraStops: v.extraStops(route),
	}
}

// Score returns a route's Cost plus the Penalty of its Excess, and whether the
// weights allow that. It is quicker, since Go keeps no array in registers.
func (v *Vehicle) Score(route *Segment, w *Weights) (score int64, allowed bool) {
	var broken int64
	score = v.Cost(route)
	add := func(rule Rule, excess int64) { score, broken = score+w.Of[rule]*excess, broken|excess }
	add(Overload, route.Load.overload(v.Capacity))
	add(Lateness, route.Time.Warp)
	add(Overtime, v.overtime(route))
	add(Overrun, v.overrun(route))
	add(ExtraStops, v.extraStops(route))
	return score, broken == 0 || !w.Strict
}

// CargoExcess returns what a route's cargo adds to [Vehicle.Excess].
func (p *Problem) CargoExcess(v *Vehicle, c Cargo) (excess Excess) {
	for extra, capacity := range v.Capacities {
		excess[Overload] += c.Load(extra).overload(capacity)
	}
	if p.Skills {
		excess[Mismatch] = p.mismatch(v, c)
	}
	return excess
}
