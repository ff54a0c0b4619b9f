package vrpfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// vroomBuilder turns a request into an instance. Each place where vehicles start
// or end becomes a depot, and vehicles that are alike become one type.
type vroomBuilder struct {
	*vroomRequest
	file    *File
	inst    *vrp.Instance
	given   *vroomMatrices // nil if the request has only coordinates
	places  []vroomPlace   // by node; empty for the depot of vehicles that start at their first job
	lineOf  []int
	depotAt map[string]int
}

func parseVROOM(text string) (*File, error) {
	request, err := readVROOMRequest(text)
	if err != nil {
		return nil, err
	}
	inst := &vrp.Instance{AllowUnserved: true}
	b := &vroomBuilder{
		vroomRequest: request, inst: inst, depotAt: map[string]int{},
		file: &File{Instance: inst, Format: VROOM, TimeUnit: time.Second, vroom: request},
	}
	for _, step := range []func() error{b.checkItems, b.chooseMatrices, b.checkPlaces, b.chooseDistances, b.addFleet, b.addJobs, b.addLegs} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	b.file.lineOf = lookUp(b.lineOf)
	if slices.ContainsFunc(b.jobs, (*vroomJob).stamped) || slices.ContainsFunc(b.vehicles, (*vroomVehicle).stamped) {
		b.file.Origin = unixEpoch()
	}
	return b.file, nil
}

func (b *vroomBuilder) checkItems() error {
	if len(b.vehicles) == 0 {
		return errorAt(0, "vehicles must list at least one vehicle")
	}
	for _, v := range b.vehicles {
		switch first := b.vehicles[0]; {
		case v.profile != first.profile:
			return unsupported(v.line, fmt.Sprintf("the profile %s beside %s", quote(v.profile), quote(first.profile)), "several profiles")
		case !v.start.given() && !v.end.given():
			return errorAt(v.line, "vehicle %s needs a start or an end", v.id)
		case len(v.capacity) != b.loads.count:
			return errorAt(v.line, "vehicle %s has no capacity, but there is a %s in line %d", v.id, b.loads.key, b.loads.line)
		}
	}
	for _, j := range b.jobs {
		if len(j.delivery)+len(j.pickup) == 0 {
			j.delivery = j.amount
		} else if !slices.Equal(j.amount, j.delivery) && slices.ContainsFunc(j.amount, func(a float64) bool { return a > 0 }) {
			return errorAt(j.line, "job %s has an amount, the older word for delivery, beside a different delivery or a pickup", j.id)
		}
	}
	return cmp.Or(
		uniqueIDs("job", b.jobs, func(j *vroomJob) *vroomItem { return &j.vroomItem }),
		uniqueIDs("vehicle", b.vehicles, func(v *vroomVehicle) *vroomItem { return &v.vroomItem }),
	)
}

// chooseMatrices picks those of the vehicles' profile. Those of others ask for nothing.
func (b *vroomBuilder) chooseMatrices() error {
	first := b.vehicles[0]
	m := cmp.Or(b.matrices[first.profile], b.older)
	switch {
	case b.older != nil && m != b.older:
		return errorAt(b.older.line, "matrix and matrices both give travel times: remove one")
	case m == nil && len(b.matrices) > 0:
		return errorAt(first.line, "vehicle %s has the profile %s, for which matrices has no entry", first.id, quote(first.profile))
	case m == nil:
		return nil
	case m.costsLine != 0:
		return unsupported(m.costsLine, `the key "costs"`, "matrices of costs")
	case len(m.durations) == 0:
		return errorAt(m.line, "the profile %s has no durations", quote(first.profile))
	}
	if len(m.distances) == 0 {
		m.distances = nil
	}
	if size := len(m.durations); len(m.durations[0]) != size {
		return errorAt(m.line, "durations has %d rows of %d entries, and must be square", size, len(m.durations[0]))
	} else if m.distances != nil && (len(m.distances) != size || len(m.distances[0]) != size) {
		return errorAt(m.line, "distances has %d rows of %d entries, but durations has %d of each", len(m.distances), len(m.distances[0]), size)
	}
	b.given = m
	return nil
}

// checkPlaces makes sure that every leg has a length, and puts the instance on
// the globe if all places are there.
func (b *vroomBuilder) checkPlaces() error {
	b.inst.Metric = vrp.GreatCircle
	check := func(line int, owner, key string, p vroomPlace) error {
		switch {
		case b.given == nil && p.Location == nil:
			return errorAt(line, "%s needs a %s, since there are no matrices", owner, key)
		case b.given == nil:
		case p.Index == nil:
			return errorAt(line, "%s needs a %s_index, since there are matrices", owner, key)
		case *p.Index >= len(b.given.durations):
			return errorAt(line, "%s has %s_index %d, but the rows of durations are 0 to %d", owner, key, *p.Index, len(b.given.durations)-1)
		case p.Location == nil || math.Abs(p.Location[0]) > 180 || math.Abs(p.Location[1]) > 90:
			b.inst.Metric = vrp.Euclidean
		}
		return nil
	}
	var err error
	for _, v := range b.vehicles {
		if v.start.given() {
			err = cmp.Or(err, check(v.line, "vehicle "+v.id, "start", v.start))
		}
		if v.end.given() {
			err = cmp.Or(err, check(v.line, "vehicle "+v.id, "end", v.end))
		}
	}
	for _, j := range b.jobs {
		err = cmp.Or(err, check(j.line, "job "+j.id, "location", j.place))
	}
	return err
}

// chooseDistances settles where distances come from, and so their unit.
func (b *vroomBuilder) chooseDistances() error {
	const kilometre = 1000
	needy := slices.IndexFunc(b.vehicles, func(v *vroomVehicle) bool { return v.perKm > 0 || v.maxDistance < vrp.NoRoad })
	switch {
	case b.given == nil:
		b.metres = kilometre
		b.file.note("the request has no matrices, so distances are great circles, not roads")
	case b.given.distances != nil:
		b.metres = 1
	case needy < 0:
		b.file.note("there are no distances, so durations stand for them")
	case b.inst.Metric == vrp.GreatCircle:
		b.metres = kilometre
		b.file.note("the request has no distances, so per_km and max_distance apply to great circles, not roads")
	default:
		v := b.vehicles[needy]
		return errorAt(v.line, "vehicle %s has a per_km or a max_distance, which needs a matrix of distances, or coordinates for every place", v.id)
	}
	return nil
}

func (b *vroomBuilder) addFleet() error {
	types := map[string]int{}
	var lineOf []int
	for _, v := range b.vehicles {
		if v.maxTasks == 0 {
			continue
		}
		kind := b.vehicleType(v)
		key := fmt.Sprint(kind.Depot, kind.End(), kind.Open, v.window, v.capacity, v.skills, v.fixed, v.perHour, v.perKm, v.maxTasks, v.maxDistance)
		index, known := types[key]
		if !known {
			index, types[key] = len(b.byType), len(b.byType)
			b.inst.Fleet, b.byType, lineOf = append(b.inst.Fleet, kind), append(b.byType, nil), append(lineOf, v.line)
		}
		b.byType[index], b.file.vehicles = append(b.byType[index], v), append(b.file.vehicles, index)
	}
	if len(b.byType) == 0 {
		return errorAt(b.vehicles[0].line, "every vehicle has a max_tasks of 0")
	}
	for i, alike := range b.byType {
		b.inst.Fleet[i].ID, b.inst.Fleet[i].Count = vroomTypeID(alike), len(alike)
	}
	b.inst.Depots, b.file.lineOfType = len(b.inst.Nodes), lookUp(lineOf)
	return nil
}

// vroomTypeID names a type by its first few vehicles.
func vroomTypeID(alike []*vroomVehicle) string {
	const most = 4
	var ids []string
	for _, v := range alike[:min(len(alike), most)] {
		ids = append(ids, v.id)
	}
	if len(alike) > most {
		ids = append(ids, "...")
	}
	return strings.Join(ids, "/")
}

func (b *vroomBuilder) vehicleType(v *vroomVehicle) vrp.VehicleType {
	// The model takes a zero for its default, so these stand for nothing.
	const leastRate, millimetre = 1e-6, 1e-3
	kind := vrp.VehicleType{
		FixedCost: v.fixed, TravelCost: v.perHour / 3600, DistanceCost: v.perKm * b.metres / 1000,
		Depot: b.depot(v, v.start), Open: !v.end.given(), Shift: v.window,
	}
	if v.perHour+v.perKm == 0 {
		kind.TravelCost = leastRate
	}
	if !kind.Open {
		if end := b.depot(v, v.end); end != kind.Depot {
			kind.EndDepot = &end
		}
	}
	if v.maxTasks < float64(len(b.jobs)) {
		kind.MaxStops = int(v.maxTasks)
	}
	if v.maxDistance < vrp.NoRoad {
		kind.MaxDistance = max(v.maxDistance, millimetre) / b.metres
	}
	setEquipment(&kind, v.capacity, 1, v.skills)
	return kind
}

// depot returns the depot at a place, which it adds if it is the first there.
func (b *vroomBuilder) depot(v *vroomVehicle, p vroomPlace) int {
	id, drawnAt := "anywhere", v.end
	switch {
	case !p.given():
	case b.given != nil:
		id, drawnAt = fmt.Sprintf("index %d", *p.Index), p
	default:
		id, drawnAt = fmt.Sprint(p.Location), p
	}
	if _, known := b.depotAt[id]; !known {
		b.depotAt[id] = len(b.inst.Nodes)
		b.addNode(vrp.Node{ID: id}, v.line, p, drawnAt.Location)
	}
	return b.depotAt[id]
}

func (b *vroomBuilder) addNode(node vrp.Node, line int, p vroomPlace, location []float64) {
	if b.inst.Metric == vrp.GreatCircle {
		node.X, node.Y = location[0], location[1]
	}
	b.inst.Nodes, b.places, b.lineOf = append(b.inst.Nodes, node), append(b.places, p), append(b.lineOf, line)
}

func (b *vroomBuilder) addJobs() error {
	if len(b.inst.Nodes)+len(b.jobs) > MaxNodes {
		return tooManyNodes(0)
	}
	for _, j := range b.jobs {
		node := vrp.Node{ID: j.id, Service: j.service, Window: j.window, Priority: j.priority}
		setNeeds(&node, j.delivery, j.pickup, j.skills)
		b.addNode(node, j.line, j.place, j.place.Location)
	}
	return nil
}

// addLegs gives the instance matrices, unless coordinates say all.
func (b *vroomBuilder) addLegs() (err error) {
	inst := b.inst
	byIndex := func(matrix [][]float64) ([][]float64, error) {
		return b.legs(func(from, to int) float64 { return max(matrix[*b.places[from].Index][*b.places[to].Index], 0) })
	}
	if b.given != nil {
		if inst.Durations, err = byIndex(b.given.durations); err != nil {
			return err
		}
	}
	switch _, anywhere := b.depotAt["anywhere"]; {
	case b.metres == 0:
		inst.Distances = inst.Durations
	case b.given != nil && b.given.distances != nil:
		inst.Distances, err = byIndex(b.given.distances)
	case anywhere:
		inst.Distances, err = b.legs((&vrp.Instance{Nodes: inst.Nodes, Metric: vrp.GreatCircle}).Distance)
	}
	return err
}

// legs tabulates a length over the nodes. Legs from "anywhere" are free.
func (b *vroomBuilder) legs(length func(from, to int) float64) ([][]float64, error) {
	// Many jobs may share a few rows of the request's matrix, so its size is no bound.
	const mostNodes = 11_585 // whose matrix takes MaxBytes
	if len(b.places) > mostNodes {
		return nil, errorAt(0, "%w: with matrices, or a vehicle that has no start, the limit is %d jobs and depots", ErrTooLarge, mostNodes)
	}
	matrix := make([][]float64, len(b.places))
	for from, origin := range b.places {
		matrix[from] = make([]float64, len(b.places))
		for to, destination := range b.places {
			if from != to && origin.given() && destination.given() {
				matrix[from][to] = length(from, to)
			}
		}
	}
	return matrix, nil
}
