package exact

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// linker makes neighbour lists leave dense groups, such as tower blocks and villages.
//
// A group is a set of customers joined by legs that are short for both of their
// ends. Each large group is linked to the nearest few, and the linked groups
// are merged. As in Borůvka's algorithm, that repeats until one is left: blocks
// join into estates, and estates into towns.
type linker struct {
	*ranking
	// parent is a union-find forest of the groups. A root has its group's lowest former number.
	parent []int32
	// groupOf names a node's group by its root, as it was when the level began.
	groupOf []int32
	// large holds the members of each group that can fill the head of a list by itself.
	large map[int32][]int32
	// links counts the entries at the end of each list that are links, and most bounds it.
	links []int32
	most  int
	found selection
}

// crossing is the shortest leg that was found between two groups.
type crossing struct {
	from, to int32
	length   int64
}

func (r *ranking) linkGroups(ctx context.Context) {
	nodes := r.p.Nodes
	l := linker{ranking: r, parent: make([]int32, nodes), groupOf: make([]int32, nodes), links: make([]int32, nodes)}
	l.found = newSelection(r.numbering)
	l.findGroups()
	outliers := slices.DeleteFunc(slices.Clone(r.customers), func(node int32) bool { return l.large[l.groupOf[node]] != nil })
	// Each level may take one more entry, so that the lower ones never use up a list.
	for l.most = max(r.k/4, 1); len(l.large) > 1 && ctx.Err() == nil; l.most++ {
		crossings, before := l.findCrossings(ctx), len(l.large)
		for _, c := range crossings {
			if ctx.Err() == nil && l.linkAcross(c) {
				l.union(c.from, c.to)
			}
		}
		if l.listGroups(); len(crossings) == 0 || len(l.large) == before && l.most >= r.tail() {
			break // the groups that are left have no road between them, or no room for a link
		}
	}
	// An outlier lists the groups beside it, but they may not list the outlier.
	for _, node := range outliers {
		for _, other := range r.list(node)[:min(r.head(), 2)] {
			if r.apart(other, node) <= 2*r.apart(node, other) {
				l.link(other, node, max(r.k/4, 1))
			}
		}
	}
	for _, node := range r.customers {
		if l.links[node] > 0 {
			l.sortTail(node)
		}
	}
}

func (l *linker) findGroups() {
	for node := range l.parent {
		l.parent[node] = int32(node)
	}
	for _, node := range l.customers {
		root := l.find(node)
		for _, other := range l.list(node)[:l.head()] {
			if l.find(other) != root && l.apart(node, other)/2 <= l.radius[other] && l.hasRoad(node, other) {
				l.union(node, other)
				root = l.find(node)
			}
		}
	}
	l.listGroups()
}

// hasRoad reports whether the leg for which other would be in node's list exists.
func (l *linker) hasRoad(node, other int32) bool {
	return l.p.Inbound.At(node, other) < l.p.LongestLeg || l.apart(node, other) < l.p.LongestLeg
}

func (l *linker) find(node int32) int32 {
	for l.parent[node] != node {
		l.parent[node] = l.parent[l.parent[node]]
		node = l.parent[node]
	}
	return node
}

func (l *linker) union(a, b int32) {
	if a, b = l.find(a), l.find(b); l.former[a] < l.former[b] {
		a, b = b, a
	}
	l.parent[a] = b
}

func (l *linker) listGroups() {
	sizes := make([]int32, len(l.parent))
	for _, node := range l.customers {
		l.groupOf[node] = l.find(node)
		sizes[l.groupOf[node]]++
	}
	l.large = map[int32][]int32{}
	for _, node := range l.customers {
		if group := l.groupOf[node]; int(sizes[group]) > l.head() {
			l.large[group] = append(l.large[group], node)
		} else {
			l.groupOf[node] = 0 // a depot, and so the root of no group
		}
	}
	if l.tree != nil && len(l.large) > 1 {
		l.tree.setGroups(l.groupOf)
	}
}

// findCrossings returns a crossing from each large group to each of the nearest few, shortest first.
func (l *linker) findCrossings(ctx context.Context) []crossing {
	const nearbyGroups, widestRatio = 5, 8
	var crossings []crossing
	known := map[[2]int32]bool{}
	for _, group := range l.present {
		met, shortest := []int32{0, group}, l.p.LongestLeg
		// One member speaks for the group, unless no road leads out from it.
		for members := l.large[group]; len(members) > 0 && len(met) == 2 && ctx.Err() == nil; members = members[1:] {
			for range min(nearbyGroups, len(l.large)-1) {
				nearest := l.nearest(members[0], 1, l.customers, func(other int32) bool { return !slices.Contains(met, other) })
				if len(nearest) == 0 {
					break
				}
				length := l.p.shorterWay(members[0], nearest[0])
				if shortest = min(shortest, length); length/widestRatio > shortest {
					break // it belongs to a later level
				}
				other := l.groupOf[nearest[0]]
				met = append(met, other)
				if pair := [2]int32{min(group, other), max(group, other)}; !known[pair] {
					known[pair] = true
					from := l.nearestIn(group, nearest[0], 1)[0]
					to := l.nearestIn(other, from, 1)[0]
					crossings = append(crossings, crossing{from, to, l.p.shorterWay(from, to)})
				}
			}
		}
	}
	slices.SortStableFunc(crossings, func(a, b crossing) int { return cmp.Compare(a.length, b.length) })
	return crossings
}

// nearest returns up to count customers of the wanted groups that have a road to or
// from origin, nearest first. All of those groups' members are among the candidates.
func (l *linker) nearest(origin int32, count int, candidates []int32, wanted func(group int32) bool) []int32 {
	l.found.reset(origin, count)
	if l.tree != nil && len(candidates) > 256+8*count {
		l.tree.search(&l.found, wanted)
		return l.found.sorted(nil)
	}
	for _, other := range candidates {
		if leg := l.p.shorterWay(origin, other); leg < l.p.LongestLeg && l.found.admits(float64(leg)) && wanted(l.groupOf[other]) {
			l.found.offer(other, float64(leg))
		}
	}
	return l.found.sorted(nil)
}

func (l *linker) nearestIn(group, origin int32, count int) []int32 {
	return l.nearest(origin, count, l.large[group], func(other int32) bool { return other == group })
}

// linkAcross links the members on each side of a crossing to those on the other,
// as far as their legs are at most twice the best. That is every member of a
// tight group, and only the rim of a loose one. It reports whether any had room.
func (l *linker) linkAcross(c crossing) (joined bool) {
	const mostPerTarget, mostPerSide = 4, 1024
	a, b := l.groupOf[c.from], l.groupOf[c.to]
	count := min(mostPerTarget*min(len(l.large[a]), len(l.large[b])), mostPerSide)
	sides := [2][]int32{l.nearestIn(a, c.to, count), l.nearestIn(b, c.from, count)}
	var targets [2][]int32
	best := int64(math.MaxInt64)
	for side, members := range sides {
		for i, node := range members {
			target, apart := l.pickTarget(node, sides[1-side], i)
			targets[side], best = append(targets[side], target), min(best, apart)
		}
	}
	for side, members := range sides {
		linked, most := 0, l.most
		for i, node := range members {
			if target := targets[side][i]; (linked < l.head() || l.p.shorterWay(node, target)/2 <= best) && l.link(node, target, most) {
				// A list's last free entry is kept for a crossing that has no link yet.
				linked, most, joined = linked+1, min(most, max(l.tail()-1, 1)), true
			}
		}
	}
	return joined
}

// pickTarget returns the closest of a few targets, starting at the given turn, so that links are spread over all.
func (l *linker) pickTarget(node int32, targets []int32, turn int) (target int32, apart int64) {
	const choices = 4
	apart = math.MaxInt64
	for i := range choices {
		other := targets[(turn+i)%len(targets)]
		if a := l.apart(node, other); a < apart {
			target, apart = other, a
		}
	}
	return target, apart
}

// link puts other in node's list for good, in place of the farthest entry, and reports whether it is there.
func (l *linker) link(node, other int32, most int) bool {
	list, links := l.list(node), int(l.links[node])
	free := len(list) - links
	at := slices.Index(list, other)
	switch {
	case !l.hasRoad(node, other):
		return false
	case at >= free || at >= 0 && at < l.head():
		return true
	case links >= min(most, l.tail()):
		return false
	case at >= 0:
		copy(list[at:free], list[at+1:free])
	}
	list[free-1] = other
	l.links[node]++
	return true
}

func (l *linker) sortTail(node int32) {
	tail := l.list(node)[l.head():]
	l.found.reset(node, len(tail))
	for _, other := range tail {
		l.found.offer(other, float64(l.apart(node, other)))
	}
	l.found.sorted(tail[:0])
}
