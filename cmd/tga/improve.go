package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp"
)

type improveCmd struct {
	File      string        `arg:"" help:"The instance, or - for standard input."`
	Solution  fileName      `arg:"" name:"sol" help:"The solution to start from, as .sol or JSON."`
	Time      timeLimit     `short:"t" placeholder:"30s" help:"Stop after this time even if moves remain."`
	Neighbors int           `placeholder:"K" help:"Try only moves that join one of a customer's K nearest neighbours. The default is every move."`
	On        deviceFlags   `embed:""`
	Out       outputFlags   `embed:""`
	In        instanceFlags `embed:""`
}

func (*improveCmd) Help() string {
	return "A feasible solution stays feasible. An infeasible one descends under penalties, and may stay infeasible."
}

func (c *improveCmd) Run(ctx context.Context, con *console) error {
	return c.Out.answerFailure(con, c.improve(ctx, con), c.File, string(c.Solution))
}

func (c *improveCmd) improve(ctx context.Context, con *console) error {
	f, plan, err := c.In.loadWithSolution(con, c.File, c.Solution)
	if err != nil {
		return err
	}
	if err := c.Out.prepare(f, c.File, &c.In.Matrices); err != nil {
		return err
	}
	before, err := vrp.Check(f.Instance, plan.Solution)
	if err != nil {
		return err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	opts := tga.Options{Device: c.On.Device, Threads: c.On.Threads, Neighbors: c.Neighbors, OpenInBackground: true}
	if c.Time != 0 {
		opts.Deadline = con.started.Add(time.Duration(c.Time))
		ctx, stop = context.WithDeadline(ctx, opts.Deadline)
		defer stop()
	}
	ev, err := tga.New(f.Instance, opts)
	if err != nil {
		return err
	}
	defer func() { _ = ev.Close() }()
	if err := ev.Load(plan.Solution); errors.Is(err, vrp.ErrInvalidSolution) {
		return fmt.Errorf("%w; tga solve --initial can repair it", err)
	} else if err != nil {
		return err
	}
	con.sayf("%s\nstart: %s", describe(f.Instance), standing(before.Cost, before.Vehicles, before.Feasible()))

	moves, fault := descend(ctx, ev, before.Feasible())
	reason, fault := descentEnd(fault)
	after, err := vrp.Check(f.Instance, ev.Solution())
	if err != nil {
		return err
	}
	err = c.Out.deliver(con, f, ev.Solution())
	after = c.Out.reportAsWritten(f, ev.Solution(), after)
	con.note(ev.Solution().Notes(f.Instance))
	summarise(con, f, ev.Backend(), reason+": "+counted(moves, "move"), after)
	return cmp.Or(fault, err, c.Out.draw(f, ev.Solution()), verdict(after))
}

// descend keeps a feasible start feasible. Any other descends under the usual
// penalties and then, if it must, under the highest.
func descend(ctx context.Context, ev *tga.Evaluator, feasible bool) (moves int, err error) {
	highest := math.Inf(1)
	stages := []tga.Penalties{ev.Penalties(), {
		Overload: highest, Lateness: highest, Overtime: highest, Overrun: highest, ExtraStops: highest, Mismatch: highest,
	}}
	if feasible {
		stages = []tga.Penalties{{FeasibleOnly: true}}
	}
	for _, penalties := range stages {
		if err := ev.SetPenalties(penalties); err != nil {
			return moves, err
		}
		stats, err := ev.Descend(ctx, tga.Descent{ManyMoves: true})
		if moves += stats.Moves; err != nil || ev.Status().Feasible() {
			return moves, err
		}
	}
	return moves, nil
}

// descentEnd puts into words why a descent ended, and keeps only a real failure.
func descentEnd(err error) (string, error) {
	switch {
	case err == nil:
		return "local optimum", nil
	case errors.Is(err, context.DeadlineExceeded):
		return "time is up", nil
	case errors.Is(err, context.Canceled):
		return "interrupted", nil
	}
	return "stopped by a fault", err
}
