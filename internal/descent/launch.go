package descent

import (
	"math"

	"github.com/tensorvrp/tensorvrp/internal/cl"
)

// share bounds a launch for so many plans, with at most so many customers in all and in a route, and
// says how many groups are to price each.
func (d *Device) share(plans, served, longest int) (_ limits, groups int) {
	rowCells := 1 + served
	if edges := d.model.edges; edges != nil {
		rowCells = 1 + len(edges.Into.Nodes)/d.layout.nodes + longest/2
	}
	units := max(d.Device.ComputeUnits, 1)
	if d.shape != CPUShape {
		// A launch takes a tenth of a second or so on a small GPU. A commit walks its routes in one lane.
		const mostCells, mostStops, groupsPerUnit, teamItems = 1 << 26, 1 << 17, 32, 8
		groups = min(served*teamItems/int(d.shape), units*groupsPerUnit/plans) + 1
		return limits{TasksPerStep: int32(max(mostCells/plans/rowCells, 64)), CommitsPerStep: int32(max(mostStops/(longest+1), 64))}, groups
	}
	// A launch takes a few hundredths of a second, so that a descent can be cancelled. Waking a second
	// core is worth it for about so many cells.
	const mostCells, mostStops, cellsAlone, groupsPerUnit = 1 << 22, 1 << 21, 8_000, 4
	bounds := limits{
		TasksPerStep: int32(max(mostCells/rowCells, 64)), CommitsPerStep: int32(max(mostStops/(longest+1), 64)),
		RowsAlone: int32(cellsAlone / rowCells), RowsPerStep: int32(mostCells / 4 / rowCells),
	}
	if served <= int(bounds.RowsAlone) || (plans >= units && served <= int(bounds.RowsPerStep)) {
		bounds.RowsAlone = math.MaxInt32
		return bounds, 0
	}
	return bounds, (units*groupsPerUnit + plans - 1) / plans
}

// launches is what the launches of one descent have in common, and counts its steps.
type launches struct {
	stamp, steps int32
	plans        int
	stars        bool
}

// enqueueStep prices with so many groups for each plan, if any, and commits.
func (d *Device) enqueueStep(l *launches, groups int) (err error) {
	launch := func(kernel *cl.Kernel, groupsEach, argument int) {
		if kernel != nil && err == nil {
			kernel.SetInt32(stampArgument, l.stamp)
			kernel.SetInt32(stepArgument, l.steps)
			kernel.SetInt32(groupsArgument, int32(argument))
			err = d.Queue.Launch(kernel, l.plans*groupsEach*int(d.shape), int(d.shape))
		}
	}
	if launch(d.price, groups, groups); l.stars {
		launch(d.priceStars, groups, groups)
	}
	launch(d.commit, 1, -groups)
	l.steps++
	return err
}
