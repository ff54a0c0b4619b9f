package anneal

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// model is what the jobs of one problem share. It never changes.
type model struct {
	problem *search.Grader
	tuning  tuning
	// distanceShift and timeShift drop the low bits of values that would not fit a filter.
	distanceShift, timeShift int
	// timed says that scans need travel times, and mixed that there is another vehicle type to change to.
	timed, reversible, mixed bool
	// resources counts the demands that add up along a route.
	resources int32
	// absence is the least price of leaving a required customer out.
	absence int64

	// These are by node. A ruin spreads along near, and an insertion looks beside anchors.
	near, anchors [][]int32
	keys          [][orderCount]uint16
	// orders lists each order as often as it is drawn.
	orders []int32
}

// An anchor is a customer, shifted by sideBits, with the sides of it to look at.
const (
	before = 1 << iota
	after
	sideBits = iota
)

// mostPrice keeps the sum of a queue's prices from overflowing.
const mostPrice = 1 << 54

func newModel(ctx context.Context, g *search.Grader, threads int) (*model, error) {
	const legBits, timeBits = 27, 28
	m := &model{
		problem: g, tuning: newTuning(g.Problem), timed: g.Timed(), reversible: g.Reversible(), mixed: len(g.Vehicles) > 1,
		distanceShift: max(bits.Len64(uint64(g.LongestLeg))-legBits, 0), timeShift: max(bits.Len64(uint64(g.Never()))-timeBits, 0),
		resources: int32(len(demandsOf(nil, g.Problem, g.First))),
	}
	if m.timed && g.Time == g.Distance {
		m.distanceShift = max(m.distanceShift, m.timeShift)
		m.timeShift = m.distanceShift
	}
	m.priceAbsence()
	m.rankCustomers()
	return m, m.findNeighbors(ctx, threads)
}

// priceAbsence makes serving a customer worth more than a vehicle of its own, and than several prizes.
func (m *model) priceAbsence() {
	const samples, trips = 100, 4
	p := m.problem
	dearest := max(slices.Max(p.Prizes), 1)
	for customer := p.First; customer < p.Nodes; customer += p.Nodes/samples + 1 {
		for kind := range int32(len(p.Vehicles)) {
			cost, _ := p.Judge(kind, []int32{customer})
			dearest = max(dearest, cost)
		}
	}
	m.absence = trips * min(dearest, mostPrice>>13)
}

// price returns what leaving a customer out costs a proposal. Only a few customers
// trade places in one, so a point of priority need outweigh no more than those.
func (m *model) price(customer int32) int64 {
	const perPriority = 16
	if !m.problem.Required(customer) {
		return min(m.problem.Prizes[customer], mostPrice)
	}
	return m.absence * (1 + perPriority*m.problem.Priority(customer))
}

func (m *model) findNeighbors(ctx context.Context, threads int) (err error) {
	p, width := m.problem, int(m.tuning.anchors)
	if m.near, err = p.Nearest(ctx, int(m.tuning.near), threads); err != nil {
		return err
	}
	if !p.Windows {
		m.anchors, err = p.Nearest(ctx, width, threads)
		for _, list := range m.anchors {
			for i := range list {
				list[i] = list[i]<<sideBits | before | after
			}
		}
		return err
	}
	// With windows, few of those who may precede a customer may also follow it, so an anchor has one side.
	predecessors, err := p.Neighbors(ctx, width, threads)
	m.anchors = make([][]int32, p.Nodes)
	for rank := 0; err == nil && rank < len(predecessors[p.First]); rank++ {
		for customer := p.First; customer < p.Nodes; customer++ {
			other := predecessors[customer][rank]
			if m.anchors[customer] = append(m.anchors[customer], other<<sideBits|after); len(m.anchors[other]) < rank+width {
				m.anchors[other] = append(m.anchors[other], customer<<sideBits|before)
			}
		}
	}
	return err
}

// The orders in which a proposal may place its customers.
const (
	atRandom = iota
	heavyFirst
	farFirst
	nearFirst
	narrowFirst
	earlyFirst
	lateFirst
	dearFirst
	orderCount
)

func (m *model) rankCustomers() {
	p := m.problem
	m.keys = make([][orderCount]uint16, p.Nodes)
	fromDepot := func(visit *exact.Segment) int64 {
		nearest := int64(math.MaxInt64)
		for depot := range p.First {
			nearest = min(nearest, p.Distance.At(depot, visit.First))
		}
		return nearest
	}
	m.orders = slices.Repeat([]int32{atRandom}, 4)
	m.addOrder(heavyFirst, 4, func(visit *exact.Segment) int64 { return -visit.Load.Peak })
	m.addOrder(farFirst, 2, func(visit *exact.Segment) int64 { return -fromDepot(visit) })
	m.addOrder(nearFirst, 1, fromDepot)
	if p.Windows {
		m.addOrder(narrowFirst, 3, func(visit *exact.Segment) int64 { return visit.Time.Latest - visit.Time.Earliest })
		m.addOrder(earlyFirst, 1, func(visit *exact.Segment) int64 { return visit.Time.Earliest })
		m.addOrder(lateFirst, 1, func(visit *exact.Segment) int64 { return -visit.Time.Latest })
	}
	if p.Optional || p.Instance.AllowUnserved {
		m.addOrder(dearFirst, 4, func(visit *exact.Segment) int64 { return -m.price(visit.First) })
	}
}

// addOrder keys each customer by the share of customers whose value is lower.
func (m *model) addOrder(order int32, times int, value func(visit *exact.Segment) int64) {
	type entry struct {
		value    int64
		customer int32
	}
	p := m.problem
	entries := make([]entry, 0, p.Customers())
	for customer := p.First; customer < p.Nodes; customer++ {
		entries = append(entries, entry{value(&p.Visits[customer]), customer})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
	lower := 0
	for i, e := range entries {
		if e.value != entries[lower].value {
			lower = i
		}
		m.keys[e.customer][order] = uint16(int64(lower) << 16 / int64(len(entries)))
	}
	m.orders = append(m.orders, slices.Repeat([]int32{order}, times)...)
}
