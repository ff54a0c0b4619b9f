package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/tensorvrp/tensorvrp/internal/atomicfile"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

// outputFlags say where a solution goes.
type outputFlags struct {
	Output string          `short:"o" placeholder:"OUT" help:"Write to this file, replacing it atomically, and not to standard output."`
	Format *vrpfile.Format `enum:"sol,json,csv,geojson" placeholder:"FORMAT" help:"sol, json, csv or geojson. The default follows the extension of OUT, and is otherwise sol."`
	Plot   string          `placeholder:"PICTURE" help:"Also draw the routes, in a .png or .svg file."`
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func isFile(path string) bool { return path != "" && path != stream && path != "/dev/stdout" }

// write sends content to the named file, or to standard output.
func (c *console) write(path string, fill func(io.Writer) error) error {
	if isFile(path) {
		return atomicfile.Write(path, fill)
	}
	return fill(c.stdout)
}

// probe finds out, before any long work, whether the outputs can be written
// without destroying the instance or one another.
func probe(instance string, outputs ...string) error {
	source, _ := os.Stat(instance)
	taken := map[string]bool{}
	for _, path := range outputs {
		if !isFile(path) {
			continue
		}
		if target, err := os.Stat(path); err == nil && target.Mode().IsRegular() && os.SameFile(source, target) {
			return fmt.Errorf("writing to %s would overwrite the instance", path)
		}
		if taken[filepath.Clean(path)] {
			return fmt.Errorf("two outputs would go to %s", path)
		}
		taken[filepath.Clean(path)] = true
		if err := atomicfile.Probe(path); err != nil {
			return err
		}
	}
	return nil
}

func pictureFormat(path string) (vrpplot.Format, error) {
	format := vrpplot.Format(extension(path))
	if format != vrpplot.PNG && format != vrpplot.SVG {
		return "", fmt.Errorf("the picture %s must be named .png or .svg", path)
	}
	return format, nil
}

func (flags *outputFlags) format() vrpfile.Format {
	if flags.Format != nil {
		return *flags.Format
	}
	switch format := vrpfile.Format(extension(flags.Output)); format {
	case vrpfile.JSON, vrpfile.CSV, vrpfile.GeoJSON:
		return format
	default:
		return vrpfile.Sol
	}
}

// prepare refuses what deliver could only refuse after the work is done.
func (flags *outputFlags) prepare(f *vrpfile.File, instance string, pictures ...string) error {
	pictures = append(pictures, flags.Plot)
	for _, path := range pictures {
		if _, err := pictureFormat(path); path != "" && err != nil {
			return err
		}
	}
	if err := vrpplot.Drawable(f.Instance); flags.Plot != "" && err != nil {
		return err
	}
	if flags.format() == vrpfile.GeoJSON && f.Instance.Metric != vrp.GreatCircle {
		return errors.New("GeoJSON needs an instance with latitudes and longitudes")
	}
	return probe(instance, append(pictures, flags.Output)...)
}

// deliver writes a solution. If its file fails after all, it goes to standard
// output, and failing that to standard error, so that it is not lost.
func (flags *outputFlags) deliver(con *console, f *vrpfile.File, sol vrp.Solution) error {
	fill := func(w io.Writer) error { return f.WriteSolution(w, sol, flags.format()) }
	err := con.write(flags.Output, fill)
	switch {
	case err == nil:
		return nil
	case isFile(flags.Output) && fill(con.stdout) == nil:
		return fmt.Errorf("%w; the solution went to standard output", err)
	case fill(con.stderr) == nil:
		return fmt.Errorf("%w; the solution went to standard error", err)
	}
	return err
}

func (flags *outputFlags) draw(f *vrpfile.File, sol vrp.Solution) error {
	return savePicture(flags.Plot, func(w io.Writer, opts vrpplot.Options) error {
		return vrpplot.Routes(w, f.Instance, sol, opts)
	})
}

// savePicture does nothing if path is empty.
func savePicture(path string, paint func(io.Writer, vrpplot.Options) error) error {
	if path == "" {
		return nil
	}
	format, err := pictureFormat(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return paint(w, vrpplot.Options{Format: format}) })
}

// figure shows a number to people, with six decimals at most.
func figure(value float64) string {
	return strconv.FormatFloat(math.Round(value*1e6)/1e6, 'f', -1, 64)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// describe names an instance and its rounding.
func describe(inst *vrp.Instance) string {
	distances := "rounding " + inst.Rounding.String()
	if inst.Distances != nil {
		distances = "distances as given (no rounding)"
	}
	return strings.TrimPrefix(fmt.Sprintf("%s: %s, %s", inst.Name, counted(inst.Customers(), "customer"), distances), ": ")
}

// verdict is nil for a feasible solution.
func verdict(report vrp.Report) error {
	if report.Feasible() {
		return nil
	}
	more := ""
	if n := len(report.Violations) - 1; n > 0 {
		more = " (and " + counted(n, "more violation") + ")"
	}
	return fmt.Errorf("%w: %s%s", errInfeasible, report.Violations[0], more)
}
