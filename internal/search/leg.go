package search

// TypicalLeg returns the mean cost of a leg between customers or, failing that, of one from a depot.
func (g *Grader) TypicalLeg(plan Plan) float64 {
	var sums, counts [2]float64
	for _, route := range plan.Routes {
		v := &g.Vehicles[route.Type]
		at, kind := v.Start.Last, 1
		for _, customer := range route.Visits {
			if distance := g.Distance.At(at, customer); distance < g.LongestLeg {
				sums[kind] += float64(v.Rate*distance + (v.DurationRate+v.TravelRate)*g.Time.At(at, customer))
				counts[kind]++
			}
			at, kind = customer, 0
		}
	}
	for kind, sum := range sums {
		if sum > 0 {
			return sum / counts[kind]
		}
	}
	return 1
}
