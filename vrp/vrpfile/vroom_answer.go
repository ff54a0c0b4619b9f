package vrpfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"

	"github.com/tensorvrp/tensorvrp/vrp"
)

// VROOM's status codes.
const (
	vroomInternalError = 1
	vroomInputError    = 2
)

// WriteVROOMError answers with err in VROOM's form. Its code is 2 if the input
// is at fault, and otherwise 1.
func WriteVROOMError(w io.Writer, err error) error {
	code := vroomInternalError
	if errors.As(err, new(*ParseError)) || errors.As(err, new(*fs.PathError)) || errors.Is(err, ErrUnsupported) ||
		errors.Is(err, vrp.ErrInvalidInstance) || errors.Is(err, vrp.ErrInvalidSolution) {
		code = vroomInputError
	}
	return writeJSON(w, struct {
		Code  int    `json:"code"`
		Error string `json:"error"`
	}{code, fmt.Sprint(err)})
}

// vroomAnswer has VROOM's keys and no others, since clients may refuse what they do not know.
type vroomAnswer struct {
	Code    int `json:"code"`
	Summary struct {
		Routes     int `json:"routes"`
		Unassigned int `json:"unassigned"`
		vroomTotals
	} `json:"summary"`
	Unassigned []vroomTask  `json:"unassigned"`
	Routes     []vroomRoute `json:"routes"`
}

type vroomTotals struct {
	Cost        int64            `json:"cost"`
	Delivery    []int64          `json:"delivery,omitempty"`
	Amount      []int64          `json:"amount,omitempty"` // the older word for Delivery
	Pickup      []int64          `json:"pickup,omitempty"`
	Setup       int64            `json:"setup"`
	Service     int64            `json:"service"`
	Duration    int64            `json:"duration"`
	WaitingTime int64            `json:"waiting_time"`
	Priority    int              `json:"priority"`
	Distance    *int64           `json:"distance,omitempty"`
	Violations  []vroomViolation `json:"violations"`
}

type vroomRoute struct {
	Vehicle     json.Number `json:"vehicle"`
	Description string      `json:"description,omitempty"`
	vroomTotals
	Steps []vroomStep `json:"steps"`
}

type vroomTask struct {
	Type        string      `json:"type"`
	ID          json.Number `json:"id,omitempty"`
	Description string      `json:"description,omitempty"`
	vroomPlace
}

type vroomStep struct {
	vroomTask
	Job         json.Number      `json:"job,omitempty"` // the older word for ID
	Setup       int64            `json:"setup"`
	Service     int64            `json:"service"`
	WaitingTime int64            `json:"waiting_time"`
	Load        []int64          `json:"load,omitempty"`
	Arrival     int64            `json:"arrival"`
	Duration    int64            `json:"duration"`
	Distance    *int64           `json:"distance,omitempty"`
	Violations  []vroomViolation `json:"violations"`
}

type vroomViolation struct {
	Cause    string `json:"cause"`
	Duration int64  `json:"duration,omitempty"`
}

// vroomCauses lacks the rules that VROOM has no word for. Lateness is worked out afresh, without time warp.
var vroomCauses = map[vrp.Rule]string{
	vrp.RuleCapacity: "load", vrp.RuleStops: "max_tasks", vrp.RuleSkill: "skills", vrp.RuleDistance: "max_distance",
}

func rounded(value float64) int64 { return int64(math.Round(value)) }

// vroomWriter answers one request.
type vroomWriter struct {
	*vroomRequest
	inst *vrp.Instance
}

func (f *File) vroomWriter() (vroomWriter, error) {
	switch inst := f.Instance; {
	case f.vroom == nil:
		return vroomWriter{}, fmt.Errorf("VROOM's form is %w for an instance that is not a VROOM request", ErrUnsupported)
	case inst.Customers() != len(f.vroom.jobs) || len(inst.Fleet) != len(f.vroom.byType) || inst.Loads() != max(f.vroom.loads.count, 1):
		return vroomWriter{}, fmt.Errorf("VROOM's form is %w once the request's jobs or vehicles have been replaced", ErrUnsupported)
	}
	return vroomWriter{f.vroom, f.Instance}, nil
}

func (f *File) writeVROOM(out io.Writer, sol vrp.Solution, report vrp.Report) error {
	w, err := f.vroomWriter()
	if err != nil {
		return err
	}
	broken := make([][]vrp.Violation, len(sol.Routes))
	for _, v := range report.Violations {
		if v.Rule == vrp.RuleRoad {
			return fmt.Errorf("VROOM's form cannot state this: %s", v.Message)
		} else if v.Route >= 0 {
			broken[v.Route] = append(broken[v.Route], v)
		}
	}
	answer := vroomAnswer{Unassigned: []vroomTask{}, Routes: []vroomRoute{}}
	answer.Summary.vroomTotals = w.newTotals()
	idle, routeOf := slices.Clone(w.byType), map[*vroomVehicle]vroomRoute{}
	for i, route := range sol.Routes {
		if len(route.Visits) == 0 {
			continue
		}
		if len(idle[route.Type]) == 0 {
			return fmt.Errorf("%w: the request has no vehicle left for route %d", vrp.ErrInvalidSolution, i+1)
		}
		v := idle[route.Type][0]
		idle[route.Type], routeOf[v] = idle[route.Type][1:], w.route(v, w.inst.Fleet[route.Type], report.Routes[i], broken[i])
	}
	for _, v := range w.vehicles {
		if route, used := routeOf[v]; used {
			answer.Routes = append(answer.Routes, route)
			answer.Summary.add(route.vroomTotals)
		}
	}
	for _, left := range report.Unserved {
		answer.Unassigned = append(answer.Unassigned, w.task(left.Node))
	}
	answer.Summary.Routes, answer.Summary.Unassigned = len(answer.Routes), len(answer.Unassigned)
	return writeJSON(out, answer)
}

func (w vroomWriter) task(node int) vroomTask {
	j := w.jobs[node-w.inst.FirstCustomer()]
	return vroomTask{Type: "job", ID: json.Number(j.id), Description: j.description, vroomPlace: j.place}
}

func (w vroomWriter) newTotals() vroomTotals {
	t := vroomTotals{Delivery: make([]int64, w.loads.count), Pickup: make([]int64, w.loads.count), Violations: []vroomViolation{}}
	t.Amount, t.Distance = t.Delivery, w.inMetres(0)
	return t
}

// inMetres returns nil if the request has no distances.
func (w vroomWriter) inMetres(distance float64) *int64 {
	if w.metres == 0 {
		return nil
	}
	metres := rounded(distance * w.metres)
	return &metres
}

func (t *vroomTotals) add(other vroomTotals) {
	t.Cost += other.Cost
	t.Service += other.Service
	t.Duration += other.Duration
	t.WaitingTime += other.WaitingTime
	t.Priority += other.Priority
	for load := range other.Delivery {
		t.Delivery[load] += other.Delivery[load]
		t.Pickup[load] += other.Pickup[load]
	}
	if other.Distance != nil {
		*t.Distance += *other.Distance
	}
	t.note(other.Violations...)
}

// note lists each cause once, with its durations summed.
func (t *vroomTotals) note(violations ...vroomViolation) {
	for _, v := range violations {
		if i := slices.IndexFunc(t.Violations, func(known vroomViolation) bool { return known.Cause == v.Cause }); i >= 0 {
			t.Violations[i].Duration += v.Duration
		} else {
			t.Violations = append(t.Violations, v)
		}
	}
}

// route drives a route as VROOM schedules it: it ends as early as it can, and
// starts as late as that allows.
func (w vroomWriter) route(v *vroomVehicle, kind vrp.VehicleType, driven vrp.RouteReport, broken []vrp.Violation) vroomRoute {
	inst := w.inst
	r := vroomRoute{Vehicle: json.Number(v.id), Description: v.description, vroomTotals: w.newTotals()}
	clock, at := latestUsefulStart(inst, driven.Stops), kind.Depot
	var travel, distance float64
	for i, stop := range driven.Stops {
		node, leg := inst.Nodes[stop.Node], inst.Duration(at, stop.Node)
		clock, travel, distance, at = clock+leg, travel+leg, distance+inst.Distance(at, stop.Node), stop.Node
		opens, closes := node.Window.Bounds()
		step := vroomStep{
			Service: rounded(node.Service), Arrival: rounded(clock), WaitingTime: rounded(max(opens, clock)) - rounded(clock),
			Duration: rounded(travel), Distance: w.inMetres(distance), Load: w.load(driven, i),
			Violations: stepViolations(broken, stop.Node),
		}
		switch {
		case i == 0:
			step.vroomTask = vroomTask{Type: "start", vroomPlace: v.start}
		case stop.Node < inst.FirstCustomer():
			step.vroomTask = vroomTask{Type: "end", vroomPlace: v.end}
			step.Violations = step.Violations[:0] // any at this depot were the start's
			_, closes = kind.Shift.Bounds()
		default:
			step.vroomTask = w.task(stop.Node)
			step.Job = step.ID
			r.add(w.jobTotals(node, step))
		}
		step.Violations = append(step.Violations, delay(clock, closes)...)
		r.note(step.Violations...)
		clock = max(opens, clock) + node.Service
		if i > 0 || v.start.given() {
			r.Steps = append(r.Steps, step)
		}
	}
	if _, ends := kind.Shift.Bounds(); kind.Open {
		r.note(delay(clock, ends)...)
	}
	r.note(stepViolations(broken, -1)...)
	r.Duration, r.Distance = rounded(travel), w.inMetres(distance)
	r.Cost = rounded(v.fixed + travel*v.perHour/3600 + distance*w.metres*v.perKm/1000)
	return r
}

// latestUsefulStart puts off the start of a schedule for as long as that only saves waiting.
func latestUsefulStart(inst *vrp.Instance, stops []vrp.Stop) float64 {
	waited, slack := 0.0, math.Inf(1)
	for _, stop := range stops {
		_, closes := inst.Nodes[stop.Node].Window.Bounds()
		slack = min(slack, waited+max(closes-stop.Arrival, 0))
		waited += stop.Wait
	}
	return stops[0].Arrival + min(waited, slack)
}

func (w vroomWriter) jobTotals(node vrp.Node, step vroomStep) vroomTotals {
	t := w.newTotals()
	t.Service, t.WaitingTime, t.Priority = step.Service, step.WaitingTime, node.Priority
	for load := range t.Delivery {
		delivery, pickup := node.Load(load)
		t.Delivery[load], t.Pickup[load] = rounded(delivery), rounded(pickup)
	}
	return t
}

func (w vroomWriter) load(driven vrp.RouteReport, stop int) (loads []int64) {
	carried := []float64{driven.Stops[stop].Load}
	if driven.Loads != nil {
		carried = driven.Loads[stop]
	}
	for _, amount := range carried[:w.loads.count] {
		loads = append(loads, rounded(amount))
	}
	return loads
}

func delay(clock, closes float64) []vroomViolation {
	if late := rounded(max(clock-closes, 0)); late > 0 {
		return []vroomViolation{{Cause: "delay", Duration: late}}
	}
	return nil
}

// stepViolations returns those at a node, or for -1 those of the route as a whole.
func stepViolations(broken []vrp.Violation, node int) []vroomViolation {
	violations := []vroomViolation{}
	for _, v := range broken {
		if found := (vroomViolation{Cause: vroomCauses[v.Rule]}); v.Node == node && found.Cause != "" && !slices.Contains(violations, found) {
			violations = append(violations, found)
		}
	}
	return violations
}
