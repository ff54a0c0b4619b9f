package main

import (
	"context"
	"math"

	"github.com/tensorvrp/tensorvrp/internal/anneal"
	"github.com/tensorvrp/tensorvrp/internal/descent"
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

// program gives the source and the build options of some kernels, in their GPU shape.
type program struct {
	name  string
	build func(p *exact.Problem) (source, options string)
}

// searchPrograms are those that searches run. The unfused ones only serve a benchmark.
var searchPrograms = []program{
	evaluating(kernels.Tiles), evaluating(kernels.Rows), evaluating(kernels.Extras),
	{"descent", func(p *exact.Problem) (string, string) { return descent.Program(p, descent.GPUShape) }},
	{"annealing", func(p *exact.Problem) (string, string) { return anneal.Program(p, anneal.GPUShape) }},
}

// evaluating shapes one of the evaluator's programs as for a device with 64 KiB of local memory.
func evaluating(k kernels.Program) program {
	return program{"evaluator", func(p *exact.Problem) (string, string) {
		return k.Source(), k.Options(p, kernels.GPUShape().Fit(p.Features, 32<<10))
	}}
}

func (tc toolchain) compileProgram(ctx context.Context, t target, program program, p *exact.Problem) ([]usage, error) {
	source, options := program.build(p)
	return tc.compile(ctx, t, source, options)
}
