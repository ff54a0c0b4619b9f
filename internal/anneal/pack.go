package anneal

import (
	"slices"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/internal/search"
)

// packed is a plan as plan.cl reads it.
type packed struct {
	kernels.Packer
	part *part
	echo []int32 // receives the results
	// These are offsets. The host reads back what lies from progress to the end of the log.
	progress, lastLinks, bestLinks, prices, log int32
	// plane is the room for one field of a route's edges, and scratch the ints that the job needs besides.
	plane   int32
	scratch int64
}

// The lengths of a Job and a Progress in ints, and the fields of the latter that the host reads.
const (
	jobInts      = 12 + 4*(int(exact.Rules)+1) + 50
	progressInts = 20

	stampField, tabulatedField, roundField, madeField, loggedField, nowField = 0, 1, 2, 3, 4, 8
)

const unclaimed = 1<<31 - 1

// pack lays a plan out, with scratch memory for so many proposals at once.
func (k *packed) pack(p *plan, stamp, proposals int32) {
	*k = packed{Packer: kernels.Packer{Features: p.problem.Features, Ints: k.Ints[:0]}, echo: k.echo, part: p.part, plane: roundUp(p.stride, vector)}
	k.Ints = append(k.Ints, make([]int32, jobInts)...)
	k.progress = k.ints([]int32{stamp, 0, 0, 0, 0, int32(len(p.spares)), int32(len(p.missing)), 0})
	k.longs([]int64{p.now.Penalty, p.now.Loss, p.now.Cost, p.now.Penalty, p.now.Loss, p.now.Cost})
	k.lastLinks, k.bestLinks, k.prices, k.log = k.ints(p.links), k.ints(p.links), k.longs(p.prices), k.room(nil, p.logRoom)
	routes := int32(len(p.routes))
	offsets := []int32{
		k.progress, k.lastLinks, k.bestLinks, k.prices, k.log,
		k.ints(p.nodes), k.stops(), k.longs(p.demands), k.longs(p.prizes), k.longs(p.ranks),
		k.ints(p.nearLists), k.ints(p.anchorLists), k.ints(p.orders), k.frames(),
		k.edges(p), k.routes(p), k.longs(p.rooms), k.places(p), k.longs(p.loads), k.room(p.spares, routes), k.room(p.missing, p.customers),
		k.ints(slices.Repeat([]int32{unclaimed}, len(p.claimed))), k.room(nil, p.width),
	}
	header := kernels.Packer{Ints: k.Ints[:0]}
	for _, value := range [...]int64{int64(p.job.Seed), p.job.Hot, p.job.Cold, p.job.Growth, p.leastWeight, p.leastRate} {
		header.Long(value)
	}
	header.Weights(p.job.Hard)
	header.Weights(p.job.Soft)
	header.Ints = append(header.Ints,
		p.customers, p.pitch, routes, p.stride, k.plane, p.width, p.iterations, p.longest, p.strings, p.logRoom, int32(len(p.orders)),
		count(p.job.UntilFeasible), count(p.job.Scatter), count(p.windows), count(p.spans), count(p.skills), count(p.restricted), count(p.judged), int32(p.distanceShift), int32(p.timeShift))
	header.Ints = append(append(header.Ints, offsets...), k.scratchOffsets(proposals)...)
}

// scratchOffsets places the tables and the proposals, as memory_of in proposal.cl reads them.
func (k *packed) scratchOffsets(proposals int32) []int32 {
	p := k.part
	separate, size := p.problem.Time != p.problem.Distance, roundUp(p.pitch*p.pitch, cacheLine)
	var offsets []int32
	var end int32
	for _, needed := range [...]bool{true, !p.problem.Symmetric, separate, separate && !p.problem.Symmetric} {
		offsets, end = append(offsets, end), end+count(needed)*size
	}
	each := roundUp(proposalInts(p.resources)+(4+mostOpen*k.planes())*k.plane+2*int32(len(p.vehicles)+1), cacheLine)
	k.scratch = int64(end) + int64(proposals)*int64(each)
	return append(offsets, end, each, 0)
}

// planes is the number of fields that the kernels keep of an edge.
func (k *packed) planes() int32 {
	return 5 + count(k.Timed()) + 2*count(k.Windows) + count(k.MaxDuration)
}

// start returns the offset of the next array.
func (k *packed) start() int32 {
	k.Align()
	return int32(len(k.Ints))
}

func (k *packed) ints(values []int32) int32 { return k.room(values, int32(len(values))) }

// room appends a list that may grow to a length.
func (k *packed) room(values []int32, length int32) int32 {
	offset := k.start()
	k.Ints = append(append(k.Ints, values...), make([]int32, int(length)-len(values))...)
	return offset
}

func (k *packed) longs(values []int64) int32 {
	offset := k.start()
	for _, value := range values {
		k.Long(value)
	}
	return offset
}

func (k *packed) stops() int32 {
	offset := k.start()
	for _, s := range k.part.stops {
		k.Ints = append(k.Ints, s.opens, s.closes, s.service, s.near, s.anchors)
		for i := 0; i < orderCount; i += 2 {
			k.Ints = append(k.Ints, int32(s.keys[i])|int32(s.keys[i+1])<<16)
		}
	}
	return offset
}

func (k *packed) frames() int32 {
	offset, problem := k.start(), k.part.problem.Problem
	cargoOf := func(customers []int32) exact.Cargo {
		cargo := make(exact.Cargo, problem.CargoWords())
		for _, customer := range customers {
			problem.AppendCargo(cargo, problem.CargoOf(customer))
		}
		return cargo
	}
	for i := range k.part.vehicles {
		v := &k.part.vehicles[i]
		k.longs([]int64{v.fixed, v.rate, v.timeRate, v.overloadWeight, v.mostTime})
		k.longs(v.capacities)
		k.ints([]int32{v.kind, count(v.frozen), v.start, v.end, v.ready, v.due, v.workBefore, v.workAfter, v.startCloses, v.endOpens, v.mostDuration, 0})
		start, end := v.ends(problem)
		k.Segment(&start, cargoOf(v.head))
		k.Segment(&end, cargoOf(v.tail))
	}
	return offset
}

func (k *packed) edges(p *plan) int32 {
	k.room(nil, roundUp(k.start(), cacheLine)-k.start())
	offset := k.room(nil, int32(len(p.routes))*k.planes()*k.plane)
	for index := range int32(len(p.routes)) {
		planes := k.Ints[offset+index*k.planes()*k.plane:]
		for i, e := range p.edges[index*p.stride:][:p.routes[index].size+1] {
			fields := [...]int32{e.from, e.to, e.length, e.next, e.prev, e.travel, e.ready, e.due, 0}
			if p.spans {
				fields[len(fields)-1] = p.worked[int(index*p.stride)+i]
			}
			for field, value := range fields[:k.planes()] {
				planes[field*int(k.plane)+i] = value
			}
		}
	}
	return offset
}

func (k *packed) routes(p *plan) int32 {
	offset := k.start()
	for _, r := range p.routes {
		k.longs([]int64{r.cost, r.penalty, r.hard, r.slack})
		k.ints([]int32{r.size, r.span.work, r.span.latestStart, r.span.earliestFinish})
	}
	return offset
}

func (k *packed) places(p *plan) int32 {
	offset := k.start()
	for _, at := range p.places {
		k.Ints = append(k.Ints, at.route, at.route*k.planes()*k.plane+at.edge%p.stride, at.reach, 0)
	}
	return offset
}

// results is the part of the job that the host reads back.
func (k *packed) results() []int32 { return k.Ints[k.progress : k.log+k.part.logRoom] }

func (k *packed) long(offset int32) int64 {
	return int64(uint32(k.Ints[offset])) | int64(k.Ints[offset+1])<<32
}

func (k *packed) field(field int32) int32 { return k.Ints[k.progress+field] }

func (k *packed) finished() bool {
	now := search.Grade{Penalty: k.long(k.progress + nowField), Loss: k.long(k.progress + nowField + 2)}
	return k.part.finishedAt(k.field(madeField), now)
}

func (k *packed) outcome() *outcome {
	links := len(k.part.links)
	o := &outcome{
		made: k.field(madeField), rounds: k.field(roundField), prices: make([]int64, k.part.customers),
		lastLinks: slices.Clone(k.Ints[k.lastLinks:][:links]), bestLinks: slices.Clone(k.Ints[k.bestLinks:][:links]),
		log: slices.Clone(k.Ints[k.log:][:min(max(k.field(loggedField), 0), k.part.logRoom)]),
	}
	for customer := range k.part.customers {
		o.prices[customer] = k.long(k.prices + 2*customer)
	}
	return o
}
