package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/tensorvrp/tensorvrp/bench"
	"github.com/tensorvrp/tensorvrp/tga"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

type benchCmd struct {
	Studies benchStudiesCmd `cmd:"" default:"withargs" help:"Draw the paper's curves and the solver's for your device, in about three minutes. This is the default."`
	Report  benchReportCmd  `cmd:"" help:"Check a device against Go, and print a short report of its speed to send us."`
	Targets benchTargetsCmd `cmd:"" help:"Measure the ratios that have targets."`
	Quality benchQualityCmd `cmd:"" help:"Measure a solver's gap to the best known solutions."`
	Sweep   benchSweepCmd   `cmd:"" help:"Time one sweep of the standard set on each back end and on the textbook baseline."`
}

// BeforeApply pins PoCL's threads, unless the user has chosen. In launches of a
// millisecond, Linux often leaves two of them on one core, which doubles the time at random.
func (*benchCmd) BeforeApply() error {
	const pin = "POCL_AFFINITY"
	if _, chosen := os.LookupEnv(pin); chosen {
		return nil
	}
	return os.Setenv(pin, "1")
}

// benchFlags say where and how often to measure.
type benchFlags struct {
	Device    tga.Device `default:"auto" placeholder:"DEVICE" help:"auto (the first OpenCL device, if there is one), go, opencl or opencl:N."`
	Shape     *string    `enum:"cpu,gpu" placeholder:"SHAPE" help:"Force the kernels' cpu or gpu shape."`
	Threads   count      `placeholder:"N" help:"Threads of the Go back end, which is also timed on one. The default is all."`
	Neighbors count      `placeholder:"K" help:"Neighbours of each customer in edge-based sweeps."`
	Repeats   count      `placeholder:"N" help:"Turns that each back end takes. The default is 5."`
}

func (flags *benchFlags) options() bench.Options {
	options := bench.Options{Device: flags.Device, Threads: int(flags.Threads), Neighbors: int(flags.Neighbors), Repeats: int(flags.Repeats)}
	if flags.Shape != nil {
		options.Shape = map[string]tga.Shape{"cpu": tga.CPUShape, "gpu": tga.GPUShape}[*flags.Shape]
	}
	return options
}

func loadCase(con *console, in *instanceFlags, instance, solution string) (bench.Case, error) {
	f, err := in.load(con, instance)
	if err != nil {
		return bench.Case{}, err
	}
	if f.Instance.Name == "" {
		f.Instance.Name = filepath.Base(instance)
	}
	if solution == "" {
		return bench.Case{Instance: f.Instance}, nil
	}
	plan, err := loadSolution(con, f, solution)
	return bench.Case{Instance: f.Instance, Solution: &plan.Solution}, err
}

type benchSweepCmd struct {
	File     string        `arg:"" help:"The instance."`
	Solution string        `placeholder:"SOL" help:"The solution whose moves are timed. The default is a local optimum."`
	JSON     bool          `help:"Print JSON."`
	Flags    benchFlags    `embed:""`
	In       instanceFlags `embed:""`
}

func (cmd *benchSweepCmd) Run(ctx context.Context, con *console) error {
	c, err := loadCase(con, &cmd.In, cmd.File, cmd.Solution)
	if err != nil {
		return err
	}
	timings, err := bench.Sweep(ctx, c, cmd.Flags.options())
	if err != nil {
		return err
	}
	if cmd.JSON {
		encoder := json.NewEncoder(con.stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(timings)
	}
	table := tabwriter.NewWriter(con.stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "back end\tthreads\tmoves\tms a sweep\tquartiles\tns a move\tspeed-up\tdevice")
	for _, t := range timings {
		fmt.Fprintf(table, "%s\t%d\t%d\t%.3f\t%.3f to %.3f\t%.2f\t%.1f\t%s\n", t.Backend, t.Threads, t.Moves,
			t.Nanoseconds/1e6, t.Low/1e6, t.High/1e6, t.Nanoseconds/float64(t.Moves), t.Speedup, t.Device)
	}
	return table.Flush()
}

// studyFlags are what the commands that run studies share.
type studyFlags struct {
	Files   []string       `arg:"" optional:"" name:"file" help:"Instances; a .sol beside one is its good solution. The default is to generate some."`
	Sizes   []count        `placeholder:"N" help:"Numbers of customers to generate, such as 100,1000,10000."`
	Picture vrpplot.Format `enum:"png,svg" default:"png" placeholder:"FORMAT" help:"Draw curves as png or svg."`
	Time    timeLimit      `short:"t" placeholder:"4s" help:"Time limit of each run in the solver study."`
	Flags   benchFlags     `embed:""`
}

type benchStudiesCmd struct {
	Study  []bench.Study `default:"size,operators,steps,batches,traffic,descent,scale,solver" placeholder:"NAME" help:"Any of ${default}."`
	Output string        `short:"o" default:"tga-bench" placeholder:"FOLDER" help:"Where each study's CSV and picture go. The default is ${default}."`
	Shared studyFlags    `embed:""`
}

func (cmd *benchStudiesCmd) Run(ctx context.Context, con *console) error {
	return cmd.Shared.run(ctx, con, cmd.Study, cmd.Output)
}

type benchTargetsCmd struct {
	Study  []bench.Study `default:"full-sweep,edge-sweep,cache,many-moves,update" placeholder:"NAME" help:"Any of ${default}."`
	Output string        `short:"o" placeholder:"FOLDER" help:"Also write each study's CSV and picture there."`
	Shared studyFlags    `embed:""`
}

func (cmd *benchTargetsCmd) Run(ctx context.Context, con *console) error {
	return cmd.Shared.run(ctx, con, cmd.Study, cmd.Output)
}

func (flags *studyFlags) run(ctx context.Context, con *console, studies []bench.Study, folder string) error {
	cases, err := flags.prepare(con, studies, folder)
	if err != nil {
		return err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	options := flags.Flags.options()
	options.TimeLimit = time.Duration(flags.Time)
	for _, size := range flags.Sizes {
		options.Sizes = append(options.Sizes, int(size))
	}
	optional := len(studies) > 1 && !strings.HasPrefix(string(options.Device), string(tga.OpenCL))
	for i := range studies {
		report, err := runStudy(ctx, con, studies, i, cases, options)
		if optional && errors.Is(err, tga.ErrNoOpenCL) {
			con.sayf("skipped, since it needs a device: %v", err)
			continue
		}
		if err := errors.Join(err, flags.deliver(con, report, folder)); err != nil {
			return err
		}
	}
	if folder != "" {
		con.sayf("tables and curves are in %s", folder)
	}
	return nil
}

// runStudy runs the ith of the studies, and shows its progress.
func runStudy(ctx context.Context, con *console, studies []bench.Study, i int, cases []bench.Case, options bench.Options) (bench.Report, error) {
	con.sayf("study %d of %d: %s", i+1, len(studies), studies[i])
	bar := newProgress(con)
	defer bar.close()
	options.Progress = bar.show
	return bench.Run(ctx, studies[i], cases, options)
}

// prepare reads the cases, and refuses before any long work what would fail after it.
func (flags *studyFlags) prepare(con *console, studies []bench.Study, folder string) ([]bench.Case, error) {
	if len(flags.Files) > 0 && len(flags.Sizes) > 0 {
		return nil, errors.New("give instances or --sizes, not both")
	}
	for _, study := range studies {
		if err := study.Validate(); err != nil {
			return nil, err
		}
	}
	var cases []bench.Case
	for _, path := range flags.Files {
		c, err := loadCase(con, &instanceFlags{}, path, solutionBeside(path))
		if err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	if folder == "" {
		return cases, nil
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	return cases, probe("", filepath.Join(folder, "size.csv"))
}

// deliver writes what a study measured, even if it was cut short.
func (flags *studyFlags) deliver(con *console, report bench.Report, folder string) error {
	if len(report.Measurements) == 0 {
		return nil
	}
	err := report.WriteText(con.stdout)
	fmt.Fprintln(con.stdout)
	if folder == "" {
		return err
	}
	stem := filepath.Join(folder, string(report.Study)) + "."
	if err = errors.Join(err, con.write(stem+"csv", report.WriteCSV)); !report.HasPicture() {
		return err
	}
	return errors.Join(err,
		con.write(stem+string(flags.Picture), func(w io.Writer) error { return report.WritePicture(w, flags.Picture) }))
}
