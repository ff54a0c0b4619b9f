package vrpfile

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// vroomRequest is a request as it was written. Times are in seconds, and distances in metres.
type vroomRequest struct {
	jobs     []*vroomJob
	vehicles []*vroomVehicle
	matrices map[string]*vroomMatrices // by profile
	older    *vroomMatrices            // from the key "matrix"
	loads    loadCount

	// These are settled with the instance.
	byType [][]*vroomVehicle // the vehicles of each type in the fleet
	metres float64           // in the instance's unit of distance, or zero if it has no true distances
}

// vroomPlace is a place by coordinates, by index in the matrices, or both.
type vroomPlace struct {
	Location []float64 `json:"location,omitempty"`
	Index    *int      `json:"location_index,omitempty"`
}

func (p vroomPlace) given() bool { return p.Location != nil || p.Index != nil }

// vroomItem is what jobs and vehicles have in common.
type vroomItem struct {
	line            int
	id, description string
	skills          []string
	window          *vrp.Window
}

// stamped reports whether the item's window is in Unix time.
func (i *vroomItem) stamped() bool {
	return i.window != nil && looksLikeTimestamp(i.window.Earliest, false)
}

type vroomJob struct {
	vroomItem
	place                    vroomPlace
	service                  float64
	delivery, pickup, amount []float64
	priority                 int
}

type vroomVehicle struct {
	vroomItem
	profile               string
	start, end            vroomPlace
	capacity              []float64
	fixed, perHour, perKm float64
	maxTasks, maxDistance float64 // +Inf if absent
}

type vroomMatrices struct {
	line, costsLine      int
	durations, distances [][]float64
}

// isVROOM tells a request from our own JSON by its top-level keys.
func isVROOM(text string) bool {
	theirs := []string{"jobs", "shipments", "vehicles"}
	if !slices.ContainsFunc(theirs, func(key string) bool { return strings.Contains(text, `"`+key+`"`) }) {
		return false
	}
	keys := topKeys(text)
	has := func(key string) bool { return slices.Contains(keys, key) }
	return slices.ContainsFunc(theirs, has) && !slices.ContainsFunc([]string{"depots", "customers", "fleet", "routes"}, has)
}

// topKeys returns the keys of an object, as far as it is well formed.
func topKeys(text string) (keys []string) {
	decoder := json.NewDecoder(strings.NewReader(text))
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('{') {
		return nil
	}
	for {
		token, _ := decoder.Token()
		key, ok := token.(string)
		if !ok {
			return keys
		}
		if keys = append(keys, key); decoder.Decode(new(json.RawMessage)) != nil {
			return keys
		}
	}
}

type vroomReader struct {
	*jsonScanner
	*vroomRequest
}

func readVROOMRequest(text string) (*vroomRequest, error) {
	s, err := newJSONScanner(text)
	if err != nil {
		return nil, err
	}
	r := vroomReader{s, &vroomRequest{matrices: map[string]*vroomMatrices{}}}
	return r.vroomRequest, s.object("a VROOM request", members{
		"jobs":     func() error { return s.list("jobs", r.job) },
		"vehicles": func() error { return s.list("vehicles", r.vehicle) },
		"matrices": r.profiles,
		"matrix": func() error {
			r.older = &vroomMatrices{line: s.line()}
			return s.matrix("matrix", &r.older.durations)()
		},
		"shipments": r.nothing("shipments", pairedShipments),
		"options":   r.nothing("options", "route geometries and other options of VROOM's server"),
	})
}

func (r vroomReader) job() error {
	j := &vroomJob{}
	if len(r.jobs) == MaxNodes {
		return tooManyNodes(r.line())
	}
	r.jobs = append(r.jobs, j)
	return r.item("a job", &j.vroomItem, members{
		"location": r.location(&j.place), "location_index": r.index(&j.place),
		"service": r.natural(&j.service), "priority": r.priority(&j.priority),
		"delivery": r.amounts("delivery", &j.delivery), "pickup": r.amounts("pickup", &j.pickup), "amount": r.amounts("amount", &j.amount),
		"time_windows": func() error {
			return r.list("time_windows", func() error {
				if j.window != nil {
					return unsupported(r.line(), `the key "time_windows"`, severalWindows)
				}
				return r.timeWindow("each of time_windows", &j.window)()
			})
		},
		"setup":            r.nothing("setup", "setup times"),
		"setup_per_type":   r.nothing("setup_per_type", "setup times"),
		"service_per_type": r.refuse("service_per_type", "service times by vehicle type", isEmptyJSON),
	})
}

func (r vroomReader) vehicle() error {
	v := &vroomVehicle{profile: "car", perHour: 3600, maxTasks: math.Inf(1), maxDistance: math.Inf(1)}
	if len(r.vehicles) == MaxVehicles {
		return errorAt(r.line(), "the fleet is %w: the limit is %d vehicles", ErrTooLarge, MaxVehicles)
	}
	r.vehicles = append(r.vehicles, v)
	return r.item("a vehicle", &v.vroomItem, members{
		"profile": r.word(&v.profile), "type": r.word(new(string)),
		"start": r.location(&v.start), "start_index": r.index(&v.start), "end": r.location(&v.end), "end_index": r.index(&v.end),
		"capacity": r.amounts("capacity", &v.capacity), "time_window": r.timeWindow("time_window", &v.window),
		"max_tasks": r.natural(&v.maxTasks), "max_distance": r.natural(&v.maxDistance),
		"costs": func() error {
			return r.object("costs", members{
				"fixed": r.natural(&v.fixed), "per_hour": r.natural(&v.perHour), "per_km": r.natural(&v.perKm),
				"per_task_hour": r.nothing("per_task_hour", "costs of task time"),
			})
		},
		"breaks":          r.refuse("breaks", breaks, isEmptyJSON),
		"steps":           r.refuse("steps", "given routes", isEmptyJSON),
		"max_travel_time": r.refuse("max_travel_time", "limits on travel time", func(string) bool { return false }),
		"speed_factor": r.refuse("speed_factor", "speeds by vehicle", func(raw string) bool {
			factor, _ := parseNumber(raw)
			return factor == 1
		}),
	})
}

// item reads a job or a vehicle, given the keys that are its own.
func (r vroomReader) item(what string, item *vroomItem, keys members) error {
	item.line = r.line()
	keys["id"], keys["description"] = r.integerID(&item.id), r.word(&item.description)
	keys["skills"] = listOf(r.jsonScanner, "skills", &item.skills, r.integerID)
	if err := r.object(what, keys); err != nil {
		return err
	}
	if item.id == "" {
		return errorAt(item.line, "%s needs an id", what)
	}
	slices.Sort(item.skills)
	item.skills = slices.Compact(item.skills)
	return nil
}

func (r vroomReader) profiles() error {
	return r.eachKey("matrices", func(line int, profile string) error {
		m := &vroomMatrices{line: line}
		if r.matrices[profile] != nil {
			return errorAt(m.line, "the key %s is given twice", quote(profile))
		}
		r.matrices[profile] = m
		return r.object("the profile "+quote(profile), members{
			"durations": r.matrix("durations", &m.durations),
			"distances": r.matrix("distances", &m.distances),
			"costs": func() error {
				line := r.line()
				raw, err := r.raw()
				if !isEmptyJSON(raw) {
					m.costsLine = line
				}
				return err
			},
		})
	})
}

// refuse reads a key that we cannot honour, and accepts only a harmless value.
func (r vroomReader) refuse(key, constraint string, harmless func(raw string) bool) func() error {
	return func() error {
		line := r.line()
		raw, err := r.raw()
		if err == nil && !harmless(raw) {
			return unsupported(line, "the key "+quote(key), constraint)
		}
		return err
	}
}

// nothing is refuse for a key that is harmless when it is empty, zero or false, or holds only such values.
func (r vroomReader) nothing(key, constraint string) func() error {
	isNothing := func(raw string) bool {
		value, isNumber := parseNumber(raw)
		return isNumber && value == 0 || raw == "false" || isEmptyJSON(raw)
	}
	return r.refuse(key, constraint, func(raw string) bool {
		var values map[string]json.RawMessage
		if json.Unmarshal([]byte(raw), &values) != nil {
			return isNothing(raw)
		}
		for _, value := range values {
			if !isNothing(string(value)) {
				return false
			}
		}
		return true
	})
}

func isEmptyJSON(raw string) bool {
	return len(raw) >= 2 && (raw[0] == '[' || raw[0] == '{') && strings.TrimSpace(raw[1:len(raw)-1]) == ""
}

func (r vroomReader) word(into *string) func() error {
	return scalar(r.jsonScanner, into, "a string", unquote)
}

const wantNatural = "a whole number that is not negative"

// integerID keeps all 64 bits, which a float64 would not.
func (r vroomReader) integerID(into *string) func() error {
	return scalar(r.jsonScanner, into, wantNatural, func(raw string) (string, bool) {
		raw = strings.TrimSuffix(raw, ".0")
		_, err := strconv.ParseUint(raw, 10, 64)
		return raw, err == nil
	})
}

func (r vroomReader) natural(into *float64) func() error {
	return scalar(r.jsonScanner, into, wantNatural, func(raw string) (float64, bool) {
		value, ok := parseNumber(raw)
		return value, ok && value >= 0 && value == math.Trunc(value)
	})
}

func (r vroomReader) amounts(key string, into *[]float64) func() error {
	return func() error {
		line := r.line()
		if err := listOf(r.jsonScanner, key, into, r.natural)(); err != nil || len(*into) == 0 {
			return err
		}
		return r.loads.see(line, key, len(*into))
	}
}

// pair reads a list of two numbers.
func (r vroomReader) pair(what, shape string, item func(*float64) func() error) (pair []float64, err error) {
	line := r.line()
	if r.peek() == '[' {
		err = listOf(r.jsonScanner, what, &pair, item)()
	}
	if err == nil && len(pair) != 2 {
		err = errorAt(line, "%s must be %s", what, shape)
	}
	return pair, err
}

func (r vroomReader) timeWindow(what string, into **vrp.Window) func() error {
	return func() error {
		ends, err := r.pair(what, "[start, end]", r.natural)
		if err == nil {
			*into = &vrp.Window{Earliest: ends[0], Latest: ends[1]}
		}
		return err
	}
}

func (r vroomReader) location(into *vroomPlace) func() error {
	return func() (err error) {
		into.Location, err = r.pair("a location", "[lon, lat]", r.number)
		return err
	}
}

func (r vroomReader) index(into *vroomPlace) func() error {
	return func() error {
		into.Index = new(int)
		return r.whole(into.Index, 0, math.MaxInt32, wantNatural)()
	}
}

// uniqueIDs refuses two jobs, or two vehicles, with one id.
func uniqueIDs[T any](what string, items []T, common func(T) *vroomItem) error {
	lineOf := make(map[string]int, len(items))
	for _, each := range items {
		item := common(each)
		if other, taken := lineOf[item.id]; taken {
			return errorAt(item.line, "%s id %s was already given in line %d", what, item.id, other)
		}
		lineOf[item.id] = item.line
	}
	return nil
}
