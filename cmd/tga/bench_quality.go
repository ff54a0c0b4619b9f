package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tensorvrp/tensorvrp/bench"
	"github.com/tensorvrp/tensorvrp/solve"
	"github.com/tensorvrp/tensorvrp/tga"
)

type benchQualityCmd struct {
	Paths            []string        `arg:"" name:"path" help:"Folders of instances with a .sol beside each, or single instances."`
	Time             timeLimit       `short:"t" placeholder:"30s" help:"Time limit of each run. With no limit, a run stops when it suits the size."`
	Iterations       count           `placeholder:"N" help:"Limit on steps of ruin and recreate, or on generations."`
	Seed             uint64          `default:"1" placeholder:"N" help:"The first seed. The default is ${default}."`
	Seeds            count           `placeholder:"N" help:"Runs of each instance. The default is one."`
	Algorithm        solve.Algorithm `enum:"annealing,memetic" default:"annealing" help:"annealing, or the paper's memetic."`
	Variants         bool            `help:"Compare the paper's MA-N, MA-E, MA-NTGA and MA-ETGA instead. It needs an OpenCL device."`
	Population       count           `placeholder:"N" help:"Size of the memetic population."`
	Neighbors        count           `placeholder:"K" help:"Neighbours of each customer in the evaluator."`
	FullNeighborhood bool            `help:"Make memetic search every pair of positions, as the paper does."`
	Output           string          `short:"o" placeholder:"CSV" help:"Also write the runs to this file."`
	On               deviceFlags     `embed:""`
	In               instanceFlags   `embed:""`
}

func (cmd *benchQualityCmd) Run(ctx context.Context, con *console) error {
	solvers, err := cmd.solvers()
	if err != nil {
		return err
	}
	cases, err := cmd.cases(con)
	if err != nil {
		return err
	}
	if err := probe("", cmd.Output); err != nil {
		return err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	bar := newProgress(con)
	report, err := bench.Quality(ctx, cases, bench.QualityOptions{Solvers: solvers, Seeds: int(cmd.Seeds), Progress: bar.show})
	bar.close()
	if len(report.Runs) == 0 {
		return err
	}
	err = errors.Join(err, report.WriteText(con.stdout))
	if cmd.Output != "" {
		err = errors.Join(err, con.write(cmd.Output, report.WriteCSV))
	}
	if err == nil && slices.ContainsFunc(report.Runs, func(run bench.QualityRun) bool { return !run.Feasible }) {
		return errors.New("some runs found no feasible solution")
	}
	return err
}

func (cmd *benchQualityCmd) solvers() ([]bench.QualitySolver, error) {
	options := solve.Options{
		Algorithm: cmd.Algorithm, TimeLimit: time.Duration(cmd.Time), Iterations: int(cmd.Iterations), Population: int(cmd.Population),
		Seed: cmd.Seed, Threads: cmd.On.Threads, Device: cmd.On.Device, Neighbors: int(cmd.Neighbors), FullNeighborhood: cmd.FullNeighborhood,
	}
	if !cmd.Variants {
		return []bench.QualitySolver{{Name: string(cmd.Algorithm), Options: options}}, nil
	}
	_, err := tga.Devices()
	return bench.MemeticVariants(options), err
}

func (cmd *benchQualityCmd) cases(con *console) ([]bench.Case, error) {
	var cases []bench.Case
	for _, path := range cmd.Paths {
		files, err := solvedInstances(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			c, err := loadCase(con, &cmd.In, file, solutionBeside(file))
			if err != nil {
				return nil, err
			}
			cases = append(cases, c)
		}
	}
	return cases, nil
}

// solvedInstances returns a file itself, or the files of a folder that have a solution beside them.
func solvedInstances(path string) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, err
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var files []string
	for _, entry := range entries {
		file := filepath.Join(path, entry.Name())
		if solution := solutionBeside(file); !entry.IsDir() && solution != "" && solution != file {
			files = append(files, file)
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no instance with a .sol of the same name", path)
	}
	return files, nil
}

// solutionBeside returns the .sol with an instance's name, or "" if there is none.
func solutionBeside(instance string) string {
	instance = strings.TrimSuffix(instance, ".gz")
	solution := strings.TrimSuffix(instance, filepath.Ext(instance)) + ".sol"
	if _, err := os.Stat(solution); err != nil {
		return ""
	}
	return solution
}
