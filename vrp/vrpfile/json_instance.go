package vrpfile

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/internal/clock"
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
	line         int
	plane, globe int // how many coordinates of each kind it has
}

type jsonVehicle struct {
	vrp.VehicleType
	line            int
	depot, endDepot string
}

type jsonReader struct {
	*jsonScanner
	file              *File
	depots, customers []*jsonNode
	fleet             []*jsonVehicle
	speed             float64
	clocks            []*float64 // times that were read from a clock, in seconds for now
	clockLine         int
	plainLine         int // the first where an end of a window is a number other than zero
}

func parseJSON(text string) (*File, error) {
	inst := &vrp.Instance{}
	r := &jsonReader{file: &File{Instance: inst, Format: JSON}}
	err := scanJSON(text, "an instance", func(s *jsonScanner) members {
		r.jsonScanner = s
		return members{
			"name":      s.id(&inst.Name),
			"comment":   s.skip,
			"metric":    oneOf(s, &inst.Metric, jsonMetrics),
			"rounding":  scalar(s, &inst.Rounding, "exact, nint, trunc1, floor, ceil or round3", parseRounding),
			"time_unit": oneOf(s, &r.file.TimeUnit, jsonTimeUnits),
			"speed":     s.positive(&r.speed),
			"depots":    r.nodes("depots", &r.depots),
			"customers": r.nodes("customers", &r.customers),
			"fleet":     func() error { return s.list("fleet", r.vehicle) },
			"distances": r.matrix("distances", &inst.Distances),
			"durations": r.matrix("durations", &inst.Durations),
		}
	})
	for _, step := range []func() error{r.settlePlaces, r.settleTimes, r.settleNodes, r.settleFleet} {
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
				"delivery": r.number(&n.Delivery), "pickup": r.number(&n.Pickup),
				"service": r.time(&n.Service), "window": r.window("window", &n.Window),
			})
		})
	}
}

func (r *jsonReader) vehicle() error {
	v := &jsonVehicle{line: r.line(), VehicleType: vrp.VehicleType{Capacity: math.Inf(1)}}
	if len(r.fleet) == MaxVehicles {
		return errorAt(v.line, "the fleet is %w: the limit is %d types", ErrTooLarge, MaxVehicles)
	}
	r.fleet = append(r.fleet, v)
	return r.object("a vehicle type", members{
		"id": r.id(&v.ID),
		"count": scalar(r.jsonScanner, &v.Count, "a whole number from 1, or be left out for no limit", func(raw string) (int, bool) {
			value, _ := parseNumber(raw)
			return wholeIn(value, 1, math.MaxInt32)
		}),
		"capacity": r.number(&v.Capacity), "fixed_cost": r.number(&v.FixedCost), "distance_cost": r.positive(&v.DistanceCost),
		"depot": r.id(&v.depot), "end_depot": r.id(&v.endDepot), "open": r.boolean(&v.Open),
		"shift":        r.window("shift", &v.Shift),
		"max_duration": r.limit(&v.MaxDuration), "max_work": r.limit(&v.MaxWork),
		"max_distance": r.positive(&v.MaxDistance),
	})
}

// time reads a number or a clock time.
func (r *jsonReader) time(into *float64) func() error {
	return func() error {
		if r.peek() != '"' {
			return r.number(into)()
		}
		r.clocks, r.clockLine = append(r.clocks, into), cmp.Or(r.clockLine, r.line())
		return scalar(r.jsonScanner, into, `a number, or a time like "08:30"`, func(raw string) (float64, bool) {
			text, _ := unquote(raw)
			since, ok := clock.Parse(text)
			return since.Seconds(), ok
		})()
	}
}

// limit is time for a maximum, where the model would take zero for no limit.
func (r *jsonReader) limit(into *float64) func() error {
	return func() error {
		if err := r.time(into)(); err != nil || *into > 0 {
			return err
		}
		return valueError{formatNumber(*into), "positive, or be left out"}
	}
}

func (r *jsonReader) window(what string, into **vrp.Window) func() error {
	return func() error {
		*into = &vrp.Window{Latest: math.Inf(1)}
		ends, line := []*float64{&(*into).Earliest, &(*into).Latest}, r.line()
		misshapen := func() error { return errorAt(line, "%s must be [earliest, latest]", what) }
		err := r.each('[', what, "[earliest, latest]", func() error {
			if len(ends) == 0 {
				return misshapen()
			}
			end := ends[0]
			if ends = ends[1:]; r.peek() == 'n' {
				return r.skip()
			}
			plain := r.peek() != '"'
			err := r.time(end)()
			if plain && *end != 0 {
				r.plainLine = cmp.Or(r.plainLine, line)
			}
			return err
		})
		if err == nil && len(ends) > 0 {
			return misshapen()
		}
		return err
	}
}

func (r *jsonReader) matrix(what string, into *[][]float64) func() error {
	return func() error {
		*into = [][]float64{}
		return r.list(what, func() error {
			line, number := r.line(), len(*into)+1
			raw, err := r.raw()
			if err != nil {
				return err
			}
			if raw[0] != '[' {
				return errorAt(line, "%s must be a list of rows, each a list of numbers", what)
			}
			row := make([]float64, 0, strings.Count(raw, ",")+1)
			for cell := range strings.SplitSeq(raw[1:len(raw)-1], ",") {
				value, ok := math.Inf(1), true
				if cell = strings.TrimSpace(cell); cell != "null" {
					value, ok = parseNumber(cell)
				}
				if !ok || value < 0 && len(row) != len(*into) {
					return errorAt(line, "row %d of %s holds %s; an entry is a number that is not negative, or null for no road",
						number, what, quote(cell))
				}
				row = append(row, value)
			}
			if number > 1 && len(row) != len((*into)[0]) {
				return errorAt(line, "row %d of %s has %d entries, but row 1 has %d", number, what, len(row), len((*into)[0]))
			}
			*into = append(*into, row)
			return nil
		})
	}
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
	case first.plane > 0 || inst.Distances != nil:
	case inst.Durations == nil:
		return errorAt(first.line, "places need x and y, or lat and lon, unless there is a matrix of distances")
	}
	if inst.Distances == nil && inst.Durations != nil {
		if first.plane+first.globe > 0 {
			r.file.note("there are durations but no distances, so distances and costs come from the coordinates")
			return nil
		}
		inst.Distances = inst.Durations
		r.file.note("there are no distances, so durations stand for them")
	}
	return nil
}

func (r *jsonReader) settleTimes() error {
	f := r.file
	switch {
	case f.Instance.Durations != nil && r.speed != 0:
		return errorAt(0, "speed and durations both give travel times: remove one")
	case f.TimeUnit != 0:
	case f.Instance.Durations != nil && r.clocks != nil:
		return errorAt(r.clockLine, `clock times beside durations need a time_unit, such as "seconds"`)
	case f.Instance.Durations == nil && (r.clocks != nil || f.Instance.Metric == vrp.GreatCircle):
		if f.TimeUnit = time.Minute; r.plainLine != 0 {
			f.note("there is no time_unit, so the times in line %d and others like them are read as minutes", r.plainLine)
		}
	}
	for _, seconds := range r.clocks {
		*seconds /= f.TimeUnit.Seconds()
	}
	f.setSpeed(r.speed)
	return nil
}

func (r *jsonReader) settleNodes() error {
	inst := r.file.Instance
	var lineOf []int
	for _, n := range slices.Concat(r.depots, r.customers) {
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
		if err != nil {
			return err
		}
		inst.Fleet = append(inst.Fleet, v.VehicleType)
	}
	return nil
}
