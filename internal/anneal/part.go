package anneal

import (
	"cmp"
	"math"
	"slices"
)

// mostCustomers bounds the customers that a job moves, and so its tables. Of
// routes with more, each job frees another stretch and freezes the rest.
const mostCustomers = 1536

// MostLanes bounds the width of a round.
const MostLanes = 256

// part is a job in numbers of its own, as both back ends read it. Customers are
// numbered in route order, so that a route's distances share cache lines.
type part struct {
	*model
	filters
	job *Job
	// nodes holds the problem's node for each customer, and then for each start and end.
	nodes            []int32
	customers, pitch int32
	// bystanders are unserved customers for whom the job has no room.
	bystanders []int32

	stops                      []stop
	demands                    []int64
	firstPrices, prizes, ranks []int64
	nearLists, anchorLists     []int32
	// vehicles has the routes, empty ones included, and links their visits.
	vehicles []vehicle
	links    []int32

	// stride is the most edges of a route during this job, and width the lanes of a round.
	stride, width, iterations int32
	// longest is the longest string, and strings 256 times the most of them.
	longest, strings int32
	logRoom          int32
	// leastRate is the least that any vehicle pays for a step of distance.
	leastRate int64
}

func (p *part) demandsOf(customer int32) []int64 {
	return p.demands[customer*p.resources:][:p.resources]
}

func (p *part) nearOf(customer int32) []int32 {
	return p.nearLists[p.stops[customer].near:p.stops[customer+1].near]
}

func (p *part) anchorsOf(customer int32) []int32 {
	return p.anchorLists[p.stops[customer].anchors:p.stops[customer+1].anchors]
}

// newPart borrows numbers, which has none for every node and the sink.
func (m *model) newPart(job *Job, numbers []int32) *part {
	p := &part{model: m, filters: m.filtersFor(job), job: job, iterations: int32(min(job.Iterations, 1<<30))}
	free := p.chooseCustomers()
	p.addSpares()
	for customer, node := range p.nodes {
		numbers[node] = int32(customer)
	}
	p.describeCustomers(numbers)
	p.links = slices.Repeat([]int32{none}, int(p.customers)+len(p.vehicles))
	longest, served := 0, 0
	for index, visits := range free {
		link := p.customers + int32(index)
		for _, node := range visits {
			p.links[link], link = numbers[node], numbers[node]
		}
		longest, served = max(longest, len(visits)), served+len(visits)
	}
	for index := range p.vehicles {
		v := &p.vehicles[index]
		v.start, v.end = p.number(v.start, numbers), p.number(v.end, numbers)
	}
	for _, node := range p.nodes {
		numbers[node] = none
	}
	p.measure(int32(longest), int32(served/max(len(free), 1)))
	return p
}

func (p *part) number(node int32, numbers []int32) int32 {
	if numbers[node] == none {
		numbers[node], p.nodes = int32(len(p.nodes)), append(p.nodes, node)
	}
	return numbers[node]
}

// chooseCustomers adds the routes and the customers who may move, and returns those by route.
func (p *part) chooseCustomers() (free [][]int32) {
	job, total := p.job, p.job.Size()
	share := func(count int) int { return min(count, int(int64(count)*mostCustomers/int64(total))+1) }
	centre := p.centre()
	for _, route := range job.Routes {
		first := len(p.problem.Vehicles[route.Type].Started)
		length := share(len(route.Visits) - first)
		if last := len(route.Visits) - length; first < last {
			nearest := slices.Index(route.Visits, slices.MinFunc(route.Visits, p.byDistanceFrom(centre)))
			first = min(max(nearest-length/2, first), last)
		}
		free = append(free, route.Visits[first:][:length])
		p.nodes = append(p.nodes, free[len(free)-1]...)
		p.vehicles = append(p.vehicles, p.vehicleOf(route.Type, route.Visits[:first], route.Visits[first+length:]))
	}
	unserved, count := job.Unserved, share(len(job.Unserved))
	if count < len(unserved) {
		unserved = slices.Clone(unserved)
		slices.SortStableFunc(unserved, p.byDistanceFrom(centre))
	}
	p.nodes, p.bystanders = append(p.nodes, unserved[:count]...), unserved[count:]
	p.customers = int32(len(p.nodes))
	return free
}

// centre picks the customer around whom a job that is too large works.
func (p *part) centre() int32 {
	job, r := p.job, newRandom(p.job.Seed, none, none)
	at := int(r.below(int32(job.Size())))
	for _, route := range job.Routes {
		if at < len(route.Visits) {
			return route.Visits[at]
		}
		at -= len(route.Visits)
	}
	return job.Unserved[at]
}

func (p *part) byDistanceFrom(centre int32) func(a, b int32) int {
	legs := p.problem.Distance
	return func(a, b int32) int { return cmp.Compare(legs.At(centre, a), legs.At(centre, b)) }
}

// addSpares adds a few empty routes of each type, and more if required customers wait.
func (p *part) addSpares() {
	wanted := 2 + int(p.customers)/128
	for _, customer := range p.job.Unserved {
		wanted += int(min(p.problem.Rank(customer), 1))
	}
	for kind, spare := range p.job.Spare {
		if count := min(spare, wanted, int(p.customers), 128); count > 0 {
			p.vehicles = append(p.vehicles, slices.Repeat([]vehicle{p.vehicleOf(int32(kind), nil, nil)}, count)...)
		}
	}
}

func (p *part) describeCustomers(numbers []int32) {
	count := int(p.customers)
	p.stops, p.demands = make([]stop, count+1), make([]int64, 0, count*int(p.resources))
	p.firstPrices, p.prizes, p.ranks = make([]int64, count), make([]int64, count), make([]int64, count)
	near, anchors := make([]int32, 0, count*int(1+p.tuning.near)), make([]int32, 0, count*int(p.tuning.anchors))
	for customer, node := range p.nodes {
		s := p.stopOf(node)
		s.near, s.anchors = int32(len(near)), int32(len(anchors))
		p.stops[customer], p.demands = s, demandsOf(p.demands, p.problem.Problem, node)
		p.firstPrices[customer], p.prizes[customer], p.ranks[customer] = p.price(node), p.problem.Prizes[node], p.problem.Rank(node)
		if p.job.KeepServed && p.ranks[customer] > 0 {
			p.firstPrices[customer] = mostPrice
		} else if p.job.Surcharges != nil {
			p.firstPrices[customer] = min(p.firstPrices[customer]+p.job.Surcharges[node], mostPrice)
		}
		near = append(near, int32(customer))
		for _, other := range p.near[node] {
			if numbers[other] != none {
				near = append(near, numbers[other])
			}
		}
		for _, anchor := range p.anchors[node] {
			if other := numbers[anchor>>sideBits]; other != none {
				anchors = append(anchors, other<<sideBits|anchor&(before|after))
			}
		}
	}
	p.stops[count].near, p.stops[count].anchors = int32(len(near)), int32(len(anchors))
	p.nearLists, p.anchorLists = near, anchors
}

// measure sets the sizes, from those of the longest and the mean route. A route
// may double in one job, or take all who wait.
func (p *part) measure(longestRoute, meanRoute int32) {
	const fewestLanes, logPerCustomer = 8, 100
	p.pitch, p.leastRate = int32(len(p.nodes)), math.MaxInt64
	for kind := range p.problem.Vehicles {
		p.leastRate = min(p.leastRate, p.problem.Vehicles[kind].LegRate<<p.distanceShift)
	}
	p.stride = min(2*longestRoute+int32(len(p.job.Unserved))+mostQueued, p.customers+1) + 1
	p.width = int32(min(max(p.job.Width, fewestLanes), MostLanes))
	p.longest = max(min(p.tuning.longest, meanRoute), 1)
	if len(p.job.Routes) == 0 {
		p.longest = p.tuning.longest
	}
	p.strings = 4*p.tuning.removed<<8/(1+p.longest) - 1<<8
	if p.customers == 0 {
		p.iterations = 0
	}
	if p.job.Collect {
		p.logRoom = logPerCustomer * p.customers
	}
}
