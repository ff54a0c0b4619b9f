package gobackend

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/tensor"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// Package tga compares this back end with brute force.

func TestASteadyStepAllocatesNothing(t *testing.T) {
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: vrpgen.VRPTW, Customers: 300})
	require.NoError(t, err)
	p, err := exact.New(inst)
	require.NoError(t, err)
	sol := vrp.Solution{Routes: make([]vrp.Route, 20)}
	for i := range 300 {
		sol.Routes[i%20].Visits = append(sol.Routes[i%20].Visits, i+1)
	}
	states := []*tensor.State{tensor.NewState(p, 0, p.Weights(p.NaturalPenalties()))}
	states[0].Load(sol)
	engine := tensor.NewEngine(p, 1, New(1))
	step := func() {
		best, _ := engine.Best(context.Background(), states, 0x1ff<<tensor.WithinOffset|0x3ff, tensor.AnyScore)
		states[0].Apply(best[0].Key)
	}
	for range 100 {
		step()
	}
	require.Zero(t, testing.AllocsPerRun(100, step))
}
