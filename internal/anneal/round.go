package anneal

import "github.com/tensorvrp/tensorvrp/internal/search"

// finishedAt reports whether the job has made its iterations or reached its aim.
func (p *part) finishedAt(made int32, now search.Grade) bool {
	return made >= p.iterations || p.job.UntilFeasible && now.Feasible()
}

// runRound makes a proposal in each lane against the same plan, and then commits,
// in lane order, those that are accepted and change nothing that an earlier one
// has claimed. A lane whose ruin meets a claimed route can never win, so it is
// cut short here and counts as no iteration.
func (p *plan) runRound() {
	p.temperature = p.job.Hot - (p.job.Hot-p.job.Cold)*(int64(p.made)<<8/int64(p.iterations))>>8
	winners, made := 0, int32(0)
	for lane := range min(p.width, p.iterations-p.made) {
		w := p.proposals[winners]
		if !w.choose(w.begin(lane)) {
			continue
		}
		made++
		if w.ruin(); w.recreate() && p.unclaimed(w) && w.accepted() {
			p.claim(w)
			if winners++; winners == len(p.proposals) {
				p.proposals = append(p.proposals, p.newProposal())
			}
		}
	}
	if winners > 0 {
		p.commit(p.proposals[:winners])
	}
	for _, customer := range p.missing {
		p.prices[customer] = min(p.prices[customer]+p.job.Growth*int64(made), mostPrice)
	}
	p.rounds, p.made = p.rounds+1, p.made+made
}

// unclaimed reports whether a proposal changes nothing that an earlier winner has.
func (p *plan) unclaimed(w *proposal) bool {
	customers := p.claimed[len(p.routes)+1:]
	for i := range w.routes[:w.opened] {
		if w.routes[i].changed && p.claimed[w.routes[i].index] {
			return false
		}
	}
	for _, customer := range w.served {
		if customers[customer] {
			return false
		}
	}
	return true
}

func (p *plan) claim(w *proposal) {
	for i := range w.routes[:w.opened] {
		if w.routes[i].changed {
			p.claimed[w.routes[i].index] = true
		}
	}
	for _, customer := range w.served {
		p.claimed[len(p.routes)+1+int(customer)] = true
	}
}

func (p *plan) commit(winners []*proposal) {
	spares, missing := false, false
	for _, w := range winners {
		for i := range w.routes[:w.opened] {
			if r := &w.routes[i]; r.changed {
				old := &p.routes[r.index]
				p.now.Cost, p.now.Penalty = p.now.Cost+r.cost-old.cost, p.now.Penalty+r.penalty-old.penalty
				spares = spares || r.size == 0 || old.size == 0
				p.install(r)
				p.record(r)
			}
		}
		for _, customer := range w.served {
			missing = p.countAbsence(customer, -1) || missing
		}
		for _, customer := range w.dropped {
			missing = p.countAbsence(customer, 1) || missing
			p.places[customer].route = int32(len(p.routes))
		}
	}
	if clear(p.claimed); spares {
		p.listSpares()
	}
	if missing {
		p.listMissing()
	}
	if p.now.Beats(p.best) {
		p.best = p.now
		copy(p.bestLinks, p.lastLinks)
	}
}
