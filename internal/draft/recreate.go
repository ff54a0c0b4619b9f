package draft

import (
	"cmp"
	"math"
	"slices"
)

// Unlimited is a limit on the change that never stops Recreate.
const Unlimited = math.MaxInt64

// Recreate inserts the unserved customers one by one, each at its cheapest
// position, overlooking a share blink of the positions. An optional one is
// inserted only for less than its prize. It reports whether the draft is then
// complete with a Change of at most limit, and gives up once that is unlikely.
//
// With a limit it looks mostly nearby. Without one it looks everywhere before
// it leaves a required customer unserved, and carries on with the next.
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
	// A change of vehicle, and the prizes still to win, may yet pay for the insertions.
	refund, excused := d.mostRefund()+d.prizes(d.unserved), d.excused()
	left := d.unserved[:0]
	for i, customer := range d.unserved {
		var served bool
		switch {
		case !d.p.Required(customer):
			served = d.serve(customer, blink, d.p.Prizes[customer], where)
		case limit == Unlimited:
			served = d.serve(customer, blink, Unlimited, where) || d.serve(customer, 0, Unlimited, everywhere)
		default:
			served = d.serve(customer, blink, limit-d.Change()+refund+1, where)
		}
		if served {
			continue
		}
		if left = append(left, customer); !d.p.Required(customer) {
			continue
		}
		if excused--; excused < 0 && limit != Unlimited {
			d.unserved = append(left, d.unserved[i+1:]...)
			return false
		}
	}
	d.unserved, d.gaps = left, d.gaps[:0]
	d.refit()
	return excused >= 0 && d.Change() <= limit && (!d.weights.Strict || within(d.Excess, d.committed.Excess))
}

// excused returns how many required customers a complete draft may leave out:
// where the instance allows any, as many as at the last commit.
func (d *Draft) excused() (count int) {
	for i := 0; d.p.Instance.AllowUnserved && i < len(d.oldUnserved); i++ {
		if d.p.Required(d.oldUnserved[i]) {
			count++
		}
	}
	return count
}

// Insert puts an unserved customer at its cheapest position, whatever its prize, and reports whether there is one.
func (d *Draft) Insert(customer int32) bool {
	served := d.serve(customer, 0, Unlimited, everywhere)
	if at := slices.Index(d.unserved, customer); served {
		d.unserved = slices.Delete(d.unserved, at, at+1)
	}
	return served
}

// sortUnserved puts the unserved customers in order of rank, and then in one of the orders, drawn at random.
func (d *Draft) sortUnserved() {
	list := d.unserved
	for i := 1; i < len(list); i++ {
		j := d.below(i + 1)
		list[i], list[j] = list[j], list[i]
	}
	for _, keys := range [...][]int64{d.orders[d.below(len(d.orders))], d.ranks} {
		if keys != nil {
			slices.SortStableFunc(list, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
		}
	}
}
