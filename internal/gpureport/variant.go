package main

import (
	"context"
	"math"

	"github.com/tensorvrp/tensorvrp/internal/exact"
	"github.com/tensorvrp/tensorvrp/internal/kernels"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

// variant is a kind of instance, for which the kernels are specialised.
type variant struct {
	name    string
	problem vrpgen.Problem
	edit    func(*vrp.Instance)
}

var variants = []variant{
	{"CVRP", vrpgen.CVRP, func(*vrp.Instance) {}},
	{"VRPTW", vrpgen.VRPTW, func(*vrp.Instance) {}},
	{"VRPSPDTW", vrpgen.VRPSPDTW, func(*vrp.Instance) {}},
	{"everything", vrpgen.VRPSPDTW, addEverything},
}

// addEverything turns on each attribute and each 64-bit type, which needs the most registers.
func addEverything(inst *vrp.Instance) {
	var distances, durations [][]float64
	for from := range inst.Nodes {
		distances, durations = append(distances, nil), append(durations, nil)
		for to := range inst.Nodes {
			distances[from] = append(distances[from], math.Round(1e9*inst.Distance(from, to))+float64(from))
			durations[from] = append(durations[from], inst.Duration(from, to))
		}
	}
	inst.Distances, inst.Durations = distances, durations
	_, day := inst.Nodes[0].Window.Bounds()
	limited := inst.Fleet[0]
	limited.Open, limited.DistanceCost = true, 2
	limited.MaxDuration, limited.MaxWork, limited.MaxDistance = day/2, day/3, 1e12
	inst.Fleet = append(inst.Fleet, limited)
}

func (v variant) scaled() (*exact.Problem, error) {
	inst, err := vrpgen.Generate(vrpgen.Options{Problem: v.problem, Customers: 1000, Seed: 1})
	if err != nil {
		return nil, err
	}
	v.edit(inst)
	return exact.New(inst)
}

// searchPrograms are those that searches run. The unfused ones only serve a benchmark.
var searchPrograms = []kernels.Program{kernels.Tiles, kernels.Rows, kernels.Extras}

// compileProgram compiles the GPU shape as it is for a device with 64 KiB of local memory.
func (tc toolchain) compileProgram(ctx context.Context, t target, program kernels.Program, p *exact.Problem) ([]usage, error) {
	shape := kernels.GPUShape().Fit(p.Features, 32<<10)
	return tc.compile(ctx, t, program.Source(), program.Options(p, shape))
}
