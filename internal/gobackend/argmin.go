package gobackend

import (
	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
)

// worker is one thread's search for the best move of the task in hand.
type worker struct {
	plan *tensor.Plan
	done <-chan struct{}
	help func() // runs the worker on a goroutine without allocating a closure each step

	job     *job
	state   *tensor.State
	problem *exact.Problem
	weights *exact.Weights
	// rate is the LegRate of all vehicles, unless there are MixedRates.
	rate                     int64
	perOverload, perLateness float64

	// threshold is the highest score still worth finding. Ties are, since they
	// may win on their key.
	threshold int64
	best      tensor.Candidate
	found     []found
	cargo     exact.Cargo // scratch

	_ [64]byte // keeps workers off each other's cache lines
}

type found struct {
	tensor.Found
	job *job
}

func (w *worker) enter(j *job) {
	w.job, w.state, w.problem, w.weights = j, j.State, j.State.Problem, &j.State.Weights
	w.rate = w.problem.Vehicles[0].LegRate
	w.perOverload, w.perLateness = perScore(w.weights.Of[exact.Overload], w.weights.Strict), perScore(w.weights.Of[exact.Lateness], w.weights.Strict)
}

func (w *worker) begin() {
	w.threshold, w.best = max(w.job.Floor, w.job.bound.Load()), tensor.None
}

func (w *worker) end(owner int32) {
	if w.best == tensor.None {
		return
	}
	w.found = append(w.found, found{tensor.Found{Candidate: w.best, Owner: owner}, w.job})
	for bound := w.job.bound.Load(); w.best.Score < bound; bound = w.job.bound.Load() {
		w.job.bound.CompareAndSwap(bound, w.best.Score)
	}
}

// offer takes the score of a variant at two cuts.
func (w *worker) offer(score int64, v *tensor.Variant, x, y int32) {
	row := int(x)
	if v.Mirrored {
		row += int(w.state.IDs())
	}
	w.record(tensor.Candidate{Score: score, Key: v.Key(x, y)}, row, y)
}

func (w *worker) record(c tensor.Candidate, row int, column int32) {
	if w.plan.Tensor != nil {
		w.plan.Tensor[row*int(w.state.IDs())+int(column)] = c.Score
	} else if c.Score <= w.threshold && c.Beats(w.best) {
		w.best, w.threshold = c, c.Score
	}
}
