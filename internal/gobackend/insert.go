package gobackend

import "github.com/tensorvrp/tensorvrp/internal/tensor"

func (w *worker) scanInsertions(t task) {
	for index := t.first; index < t.end; index++ {
		w.begin()
		for r := range w.state.Routes {
			w.insertInto(&w.state.Routes[r], t.job.Customers[index], int(index))
		}
		w.end(index)
	}
}

// insertInto scores a customer at every cut of a route.
func (w *worker) insertInto(own *tensor.Route, customer int32, row int) {
	p, visit := w.problem, &w.problem.Visits[customer]
	vehicle, prize := &p.Vehicles[own.Type], p.Prizes[customer]
	for i := len(vehicle.Started); i < len(own.Cuts); i++ {
		y := &own.Cuts[i]
		change := p.Inbound.At(customer, y.Node) + p.Distance.At(customer, y.Next) - y.Leg
		if w.exceeds(max(visit.Load.In-y.Room, 0), w.threshold+y.Slack+prize-vehicle.LegRate*change) {
			continue
		}
		route := own.Spans[i].Head
		p.Append(&route, visit)
		p.Append(&route, &own.Spans[i].Tail)
		if score, ok := w.difference(y.Route, &route); ok {
			if score -= prize; p.CargoWords() > 0 {
				score = w.withCargo(score, y, y, []int32{customer})
			}
			w.record(tensor.Candidate{Score: score, Key: tensor.NewKey(tensor.InsertOperator, customer, y.ID)}, row, y.ID)
		}
	}
}
