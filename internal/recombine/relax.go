package recombine

import (
	"math"
	"slices"
)

// relaxation is the linear relaxation of choosing columns so that each of some
// customers is visited once. It is solved roughly, by Barahona and Anbil's volume algorithm.
type relaxation struct {
	customers []int32
	columns   []column // all within customers
	// prices holds the dual value of each customer, by node.
	prices []float64
}

// guessPrices gives each customer the least share of a route's cost that it has anywhere.
func (r *relaxation) guessPrices() {
	for _, c := range r.columns {
		share := c.cost / float64(len(c.Visits))
		for _, customer := range c.Visits {
			if price := &r.prices[customer]; *price == 0 || share < *price {
				*price = share
			}
		}
	}
}

// solve improves the prices in so many passes over all columns, and returns the
// promising columns with how much of each is chosen. Scale is about the optimal cost.
func (r *relaxation) solve(passes int, scale float64, over func() bool) (core []column, chosen []float64) {
	for range passes {
		if core = r.core(); over() {
			return nil, nil
		}
		chosen = r.ascend(core, scale, over)
	}
	return core, chosen
}

// core returns the columns of lowest reduced cost, and enough others to cover everyone several times.
func (r *relaxation) core() []column {
	const samples, perCustomer, leastCover = 2000, 10, 4
	reduced := make([]float64, len(r.columns))
	var sample []float64
	for j, c := range r.columns {
		reduced[j] = c.cost
		for _, customer := range c.Visits {
			reduced[j] -= r.prices[customer]
		}
		if j%(len(r.columns)/samples+1) == 0 {
			sample = append(sample, reduced[j])
		}
	}
	if len(r.columns) <= perCustomer*len(r.customers) {
		return r.columns
	}
	slices.Sort(sample)
	var core []column
	cover, low := make([]int, len(r.prices)), math.Inf(-1)
	lacking := func(customer int32) bool { return cover[customer] < leastCover }
	for rank, first := len(sample)*perCustomer*len(r.customers)/len(r.columns), true; low < math.Inf(1); rank, first = 4*rank+1, false {
		high := math.Inf(1)
		if rank < len(sample) {
			high = sample[rank]
		}
		for j, c := range r.columns {
			if reduced[j] > low && reduced[j] <= high && (first || slices.ContainsFunc(c.Visits, lacking)) {
				core = append(core, c)
				for _, customer := range c.Visits {
					cover[customer]++
				}
			}
		}
		if low = high; !slices.ContainsFunc(r.customers, lacking) {
			break
		}
	}
	return core
}

// ascend moves the prices along a moving average of subgradients. The same
// average of the Lagrangian solutions approaches the primal optimum.
func (r *relaxation) ascend(core []column, scale float64, over func() bool) []float64 {
	const steps = 250
	var visits []int32
	ends := make([]int32, len(core))
	for j, c := range core {
		visits = append(visits, c.Visits...)
		ends[j] = int32(len(visits))
	}
	chosen, trial := make([]float64, len(core)), slices.Clone(r.prices)
	slack, direction := make([]float64, len(trial)), make([]float64, len(trial))
	best, step, failures := math.Inf(-1), 4e-4*scale, 0
	// The core was chosen for these prices, and says little about others far from them.
	centre, reach := slices.Clone(r.prices), scale/5/float64(len(r.customers))
	weight, total := 1.0, 0.0
	for i := 0; i < steps && (i%16 != 15 || !over()); i++ {
		total += weight
		var bound float64
		for _, customer := range r.customers {
			slack[customer] = 1
			bound += trial[customer]
		}
		first := int32(0)
		for j, end := range ends {
			route, reduced := visits[first:end], core[j].cost
			for _, customer := range route {
				reduced -= trial[customer]
			}
			if first = end; reduced < 0 {
				bound += reduced
				chosen[j] += weight
				for _, customer := range route {
					slack[customer]--
				}
			}
		}
		agreement, length := 0.0, 1e-9
		for _, customer := range r.customers {
			agreement += float64(slack[customer] * direction[customer])
			direction[customer] += float64(weight / total * (slack[customer] - direction[customer]))
			length += float64(direction[customer] * direction[customer])
		}
		if failures++; bound > best {
			best, failures = bound, 0
			copy(r.prices, trial)
			if agreement >= 0 {
				step = min(step*1.1, scale/25)
			}
		} else if failures%10 == 0 {
			step *= 0.66
		}
		for _, customer := range r.customers {
			price := r.prices[customer] + float64(step/length*direction[customer])
			trial[customer] = min(max(price, centre[customer]-reach), centre[customer]+reach)
		}
		// The average looks ever further back.
		weight = total / (12 + float64(50*i/steps))
	}
	for j := range chosen {
		chosen[j] /= total
	}
	return chosen
}

// drop takes out the customers that are taken, and the columns that visit them.
func (r *relaxation) drop(taken []bool) {
	r.customers = slices.DeleteFunc(r.customers, func(customer int32) bool { return taken[customer] })
	r.columns = slices.DeleteFunc(r.columns, func(c column) bool { return touches(c.Visits, taken) })
}
