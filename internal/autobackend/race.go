package autobackend

import "time"

const (
	// trials is the number of runs that the device gets at each size before it is judged.
	trials = 3
	// The slower side runs again once the faster has run for so many times what that would lose.
	retrialShare = 50
)

// race compares the two sides on work of one size.
type race struct {
	inGo, onDevice pace
	totalUnits     float64
	// streak is the time that the faster side has run since the slower one did.
	streak time.Duration
	// tooLarge says that the device has no room for such work.
	tooLarge bool
}

// pace is the time that a side takes for a unit of work, with recent runs counting most.
type pace struct {
	nanoseconds, units float64
	runs               int
}

func (p *pace) perUnit() float64 { return p.nanoseconds / p.units }

func (p *pace) add(elapsed time.Duration, units int64) {
	const decay = 7.0 / 8
	run := pace{float64(elapsed), float64(max(units, 1)), p.runs + 1}
	switch {
	case p.runs >= trials:
		run.nanoseconds, run.units = run.nanoseconds+decay*p.nanoseconds, run.units+decay*p.units
	case p.runs > 0 && p.perUnit() < run.perUnit():
		// The first runs may allocate or compile, so of the trials the best counts.
		run.nanoseconds, run.units = p.nanoseconds, p.units
	}
	*p = run
}

func (r *race) standings() (faster, slower *pace) {
	if r.onDevice.perUnit() < r.inGo.perUnit() {
		return &r.onDevice, &r.inGo
	}
	return &r.inGo, &r.onDevice
}

// next returns the side that should run.
func (r *race) next() *pace {
	switch {
	case r.tooLarge:
		return &r.inGo
	case r.onDevice.runs < trials:
		return &r.onDevice
	case r.inGo.runs == 0:
		return &r.inGo
	}
	faster, slower := r.standings()
	if loss := (slower.perUnit() - faster.perUnit()) * r.unitsOfARun(); float64(r.streak) > retrialShare*loss {
		return slower
	}
	return faster
}

func (r *race) unitsOfARun() float64 { return r.totalUnits / float64(r.inGo.runs+r.onDevice.runs) }

func (r *race) add(side *pace, elapsed time.Duration, units int64) {
	if faster, _ := r.standings(); side == faster {
		r.streak += elapsed
	} else {
		r.streak = 0
	}
	r.totalUnits += float64(units)
	side.add(elapsed, units)
}
