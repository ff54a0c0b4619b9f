package draft

import (
	"cmp"
	"math"
	"slices"
)

// Unlimited is a limit on the change that never stops Recreate.
const Unlimited = math.MaxInt64

// Recreate inserts the unserved customers one by one, each at its cheapest
// position, overlooking a share blink of the positions. It reports whether all
// were placed with a Change of at most limit, and gives up once that is unlikely.
//
// With a limit it looks mostly nearby. Without one it looks everywhere before
// it leaves a customer unserved, and carries on with the next.
func (d *Draft) Recreate(blink float64, limit int64) bool {
	d.sortUnserved()
	const everywhereShare, manyCustomers = 0.001, 100
	where := nearby
	switch draw := d.uniform(); {
	case draw < everywhereShare && len(d.unserved) < manyCustomers:
		where = everywhere
	case draw < d.endsShare || limit == Unlimited:
		where = routeEnds
	}
	// A change of vehicle may yet pay for what the insertions cost.
	refund := d.mostRefund()
	left := d.unserved[:0]
	for i, customer := range d.unserved {
		s := d.newSearch(customer, blink)
		if limit != Unlimited {
			s.cost = limit - d.Change() + refund + 1
		}
		d.find(&s, where)
		if !s.found() && limit == Unlimited {
			s.blink = 0
			d.find(&s, everywhere)
		}
		switch {
		case s.found():
			d.place(&s)
		case limit == Unlimited:
			left = append(left, customer)
		default:
			d.unserved = append(left, d.unserved[i:]...)
			return false
		}
	}
	d.unserved, d.gaps = left, d.gaps[:0]
	d.refit()
	return len(left) == 0 && d.Change() <= limit
}

// Insert puts an unserved customer at its cheapest position, and reports whether there is one.
func (d *Draft) Insert(customer int32) bool {
	s := d.newSearch(customer, 0)
	if d.find(&s, everywhere); s.found() {
		d.place(&s)
		at := slices.Index(d.unserved, customer)
		d.unserved = slices.Delete(d.unserved, at, at+1)
	}
	return s.found()
}

// sortUnserved puts the unserved customers in one of the orders, drawn at random.
func (d *Draft) sortUnserved() {
	list := d.unserved
	for i := 1; i < len(list); i++ {
		j := d.below(i + 1)
		list[i], list[j] = list[j], list[i]
	}
	keys := d.orders[d.below(len(d.orders))]
	if keys == nil {
		return
	}
	const short = 40
	if len(list) > short {
		slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
		return
	}
	for i := 1; i < len(list); i++ {
		customer, j := list[i], i
		for key := keys[customer]; j > 0 && keys[list[j-1]] > key; j-- {
			list[j] = list[j-1]
		}
		list[j] = customer
	}
}
