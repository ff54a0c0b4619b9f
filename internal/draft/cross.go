package draft

import "slices"

// CrossTails reconnects two routes crosswise where RemoveStrings has just cut
// them, and reports whether it did. It declines if that would break a limit,
// or cost all that the removal saved.
func (d *Draft) CrossTails() bool {
	if len(d.gaps) < 2 {
		return false
	}
	i := d.below(len(d.gaps))
	a, b := d.gaps[i], d.gaps[(i+1+d.below(len(d.gaps)-1))%len(d.gaps)]
	one, two := &d.routes[a.route], &d.routes[b.route]
	if len(one.visits) == 0 || len(two.visits) == 0 {
		return false
	}
	var first, second []int32
	// Head to head and tail to tail is the other way to reconnect.
	if d.p.Reversible() && len(d.vehicle(two).Started) == 0 && d.Chance(0.5) {
		first, second = d.join(0, one.visits[:a.index], two.visits[:b.index]), d.join(1, one.visits[a.index:], two.visits[b.index:])
		slices.Reverse(first[a.index:])
		slices.Reverse(second[:len(one.visits)-int(a.index)])
	} else {
		first, second = d.join(0, one.visits[:a.index], two.visits[b.index:]), d.join(1, two.visits[:b.index], one.visits[a.index:])
	}
	firstCost, firstExcess := d.p.Judge(one.kind, first)
	if !within(firstExcess, d.unavoidable[one.kind]) {
		return false
	}
	secondCost, secondExcess := d.p.Judge(two.kind, second)
	// The prizes that the removal lost will be won again.
	change := d.Change() - d.missedPrizes() + firstCost + secondCost - one.cost - two.cost
	if change >= 0 || !within(secondExcess, d.unavoidable[two.kind]) {
		return false
	}
	d.rewrite(a.route, one.kind, first)
	d.rewrite(b.route, two.kind, second)
	d.gaps = d.gaps[:0]
	return true
}

// missedPrizes returns by how much the prizes of the unserved have risen since the last commit.
func (d *Draft) missedPrizes() int64 { return d.prizes(d.unserved) - d.prizes(d.oldUnserved) }

func (d *Draft) prizes(customers []int32) (sum int64) {
	for i := 0; d.p.Optional && i < len(customers); i++ {
		sum += d.p.Prizes[customers[i]]
	}
	return sum
}

// SplitRoute hands what follows a cut of RemoveStrings to a spare vehicle of
// the same type, and reports whether it did.
func (d *Draft) SplitRoute() bool {
	if len(d.gaps) == 0 {
		return false
	}
	at := d.gaps[d.below(len(d.gaps))]
	kind, visits := d.routes[at.route].kind, d.join(0, d.routes[at.route].visits)
	head, tail := visits[:at.index], visits[at.index:]
	if d.spare[kind] == 0 || len(head) == 0 || len(tail) == 0 || !d.admits(kind, head) || !d.admits(kind, tail) {
		return false
	}
	d.rewrite(at.route, kind, head)
	d.rewrite(d.vacantRoute(), kind, tail)
	d.gaps = d.gaps[:0]
	return true
}
