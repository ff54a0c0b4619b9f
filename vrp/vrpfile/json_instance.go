package vrpfile

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/tensorvrp/tensorvrp/vrp"
)

var (
	jsonMetrics = map[string]vrp.Metric{
		"euclidean": vrp.Euclidean, "manhattan": vrp.Manhattan, "chebyshev": vrp.Chebyshev,
		"att": vrp.PseudoEuclidean, "geo": vrp.Geographical,
	}
	jsonTimeUnits = map[string]time.Duration{"seconds": time.Second, "minutes": time.Minute, "hours": time.Hour}
)

// jsonNode and jsonVehicle hold what cannot be settled until every key is read.
type jsonNode struct {
	vrp.Node
	line             int
	plane, globe     int // how many coordinates of each kind it has
	delivery, pickup []float64
	skills           []string
	vehicleTypes     []reference
}

type jsonVehicle struct {
	vrp.VehicleType
	line             int
	depot, endDepot  string
	distanceCostLine int // zero if the key is absent
	capacity         []float64
	skills           []string
	started          []reference
}

type jsonReader struct {
	*jsonScanner
	file              *File
	depots, customers []*jsonNode
	fleet             []*jsonVehicle
	speed             float64
	clocks            []*float64 // times that were read from a clock, in seconds for now
	clockLine         int
	plainLine         int     // the first where an end of a window is a number other than zero
	stamp             float64 // the first end of a window that looks like a Unix time
	stampLine         int
	loadCount         loadCount
	matrixFollows     bool
}

// parseJSON lets places go without coordinates if a matrix follows from another file.
func parseJSON(text string, matrixFollows bool) (*File, error) {
	inst := &vrp.Instance{}
	r := &jsonReader{file: &File{Instance: inst, Format: JSON}, matrixFollows: matrixFollows}
	err := scanJSON(text, "an instance", func(s *jsonScanner) members {
		r.jsonScanner = s
		return members{
			"name":           s.id(&inst.Name),
			"comment":        s.skip,
			"metric":         oneOf(s, &inst.Metric, jsonMetrics),
			"rounding":       scalar(s, &inst.Rounding, "exact, nint, trunc1, floor, ceil or round3", parseRounding),
			"time_unit":      oneOf(s, &r.file.TimeUnit, jsonTimeUnits),
			"speed":          s.positive(&r.speed),
			"load_names":     listOf(s, "load_names", &inst.LoadNames, s.id),
			"allow_unserved": s.boolean(&inst.AllowUnserved),
			"depots":         r.nodes("depots", &r.depots),
			"customers":      r.nodes("customers", &r.customers),
			"fleet":          func() error { return s.list("fleet", r.vehicle) },
			"distances":      r.matrix("distances", &inst.Distances),
			"durations":      r.matrix("durations", &inst.Durations),
		}
	})
	for _, step := range []func() error{r.settlePlaces, r.settleTimes, r.settleNodes, r.settleFleet, r.settlePins} {
		if err == nil {
			err = step()
		}
	}
	return r.file, err
}

func parseRounding(raw string) (rounding vrp.Rounding, ok bool) {
	name, _ := unquote(raw)
	ok = rounding.UnmarshalText([]byte(name)) == nil
	return rounding, ok
}

func (r *jsonReader) nodes(what string, into *[]*jsonNode) func() error {
	return func() error {
		return r.list(what, func() error {
			n := &jsonNode{line: r.line()}
			if len(r.depots)+len(r.customers) == MaxNodes {
				return tooManyNodes(n.line)
			}
			*into = append(*into, n)
			coordinate := func(value *float64, count *int) func() error {
				return func() error {
					*count++
					return r.number(value)()
				}
			}
			return r.object("a depot or a customer", members{
				"id": r.id(&n.ID),
				"x":  coordinate(&n.X, &n.plane), "y": coordinate(&n.Y, &n.plane), "z": r.number(&n.Z),
				"lon": coordinate(&n.X, &n.globe), "lat": coordinate(&n.Y, &n.globe),
				"delivery": r.loads("delivery", &n.delivery), "pickup": r.loads("pickup", &n.pickup),
				"prize": func() error {
					err := r.number(&n.Prize)()
					n.Optional = n.Prize == 0
					return err
				},
				"priority": r.priority(&n.Priority), "skills": listOf(r.jsonScanner, "skills", &n.skills, r.id),
				"vehicle_types": listOf(r.jsonScanner, "vehicle_types", &n.vehicleTypes, r.reference),
				"service":       r.time(&n.Service), "window": r.window("window", &n.Window),
			})
		})
	}
}

func (r *jsonReader) vehicle() error {
	v := &jsonVehicle{line: r.line()}
	if len(r.fleet) == MaxVehicles {
		return errorAt(v.line, "the fleet is %w: the limit is %d types", ErrTooLarge, MaxVehicles)
	}
	r.fleet = append(r.fleet, v)
	return r.object("a vehicle type", members{
		"id":        r.id(&v.ID),
		"count":     r.whole(&v.Count, 1, math.MaxInt32, "a whole number from 1, or be left out for no limit"),
		"max_stops": r.whole(&v.MaxStops, 1, math.MaxInt32, "a whole number from 1, or be left out for no limit"),
		"capacity":  r.loads("capacity", &v.capacity), "fixed_cost": r.number(&v.FixedCost),
		"distance_cost": func() error {
			v.distanceCostLine = r.line()
			return r.number(&v.DistanceCost)()
		},
		"duration_cost": r.number(&v.DurationCost), "travel_cost": r.number(&v.TravelCost),
		"skills": listOf(r.jsonScanner, "skills", &v.skills, r.id), "started": listOf(r.jsonScanner, "started", &v.started, r.reference),
		"depot": r.id(&v.depot), "end_depot": r.id(&v.endDepot), "open": r.boolean(&v.Open),
		"shift":        r.window("shift", &v.Shift),
		"max_duration": r.limit(&v.MaxDuration), "max_work": r.limit(&v.MaxWork),
		"max_distance": r.positive(&v.MaxDistance),
	})
}

// settlePlaces makes sure that every leg has a distance.
func (r *jsonReader) settlePlaces() error {
	inst, nodes := r.file.Instance, slices.Concat(r.depots, r.customers)
	if len(r.depots) == 0 {
		return errorAt(0, "depots must list at least one depot")
	}
	first := nodes[0]
	for _, n := range nodes {
		if n.plane+n.globe != 0 && (n.plane*n.globe != 0 || n.plane+n.globe != 2) {
			return errorAt(n.line, "a place is either x and y, or lat and lon")
		}
		if n.plane != first.plane || n.globe != first.globe {
			return errorAt(n.line, "this place is not given like the one in line %d: all have x and y, all lat and lon, or all neither", first.line)
		}
	}
	switch {
	case first.globe > 0 && inst.Metric != vrp.Euclidean:
		return errorAt(first.line, "lat and lon give great-circle distances, so metric must be left out")
	case first.globe > 0:
		inst.Metric = vrp.GreatCircle
	case first.plane > 0 || inst.Distances != nil || r.matrixFollows:
	case inst.Durations == nil:
		return errorAt(first.line, "places need x and y, or lat and lon, unless there is a matrix of distances")
	}
	if inst.Distances == nil && inst.Durations != nil && !r.matrixFollows {
		if first.plane+first.globe > 0 {
			r.file.note("there are durations but no distances, so distances and costs come from the coordinates")
			return nil
		}
		inst.Distances = inst.Durations
		r.file.note("there are no distances, so durations stand for them")
	}
	return nil
}

func (r *jsonReader) settleNodes() error {
	inst := r.file.Instance
	var lineOf []int
	for _, n := range slices.Concat(r.depots, r.customers) {
		setNeeds(&n.Node, n.delivery, n.pickup, n.skills)
		inst.Nodes, lineOf = append(inst.Nodes, n.Node), append(lineOf, n.line)
	}
	if r.file.lineOf = lookUp(lineOf); len(r.depots) > 1 {
		inst.Depots = len(r.depots)
	}
	return nil
}

func (r *jsonReader) settleFleet() error {
	inst := r.file.Instance
	nodes := indexOf(nodeLabels(inst))
	find := func(v *jsonVehicle, id string) (int, error) {
		node, ok := nodes[id]
		if !ok || node >= len(r.depots) {
			return 0, errorAt(v.line, "there is no depot %s", quote(id))
		}
		return node, nil
	}
	var lineOf []int
	for _, v := range r.fleet {
		var err error
		if v.depot != "" {
			v.Depot, err = find(v, v.depot)
		} else if len(r.depots) > 1 {
			err = errorAt(v.line, "there are %d depots, so each vehicle type must name its depot", len(r.depots))
		}
		if err == nil && v.endDepot != "" {
			v.EndDepot = new(int)
			*v.EndDepot, err = find(v, v.endDepot)
		}
		if err = cmp.Or(err, v.settleCosts(), v.settleStarted(nodes, len(r.depots))); err != nil {
			return err
		}
		setEquipment(&v.VehicleType, v.capacity, r.loadCount.count, v.skills)
		inst.Fleet, lineOf = append(inst.Fleet, v.VehicleType), append(lineOf, v.line)
	}
	r.file.lineOfType = lookUp(lineOf)
	return nil
}
