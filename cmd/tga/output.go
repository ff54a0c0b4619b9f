package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/tensorvrp/tensorvrp/internal/atomicfile"
	"github.com/tensorvrp/tensorvrp/vrp"
	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

// outputFlags say where a solution goes.
type outputFlags struct {
	Output string          `short:"o" placeholder:"OUT" help:"Write to this file, replacing it atomically, and not to standard output."`
	Format *vrpfile.Format `enum:"sol,text,json,csv,xlsx,geojson,vroom" placeholder:"FORMAT" help:"sol, text, json, csv, xlsx, geojson, or vroom for a VROOM request. The default follows the extension of OUT, and is otherwise sol."`
	Plot   string          `placeholder:"PICTURE" help:"Also draw the routes, in a .png or .svg file."`

	delivered bool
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
	taken := map[string]bool{}
	for _, path := range outputs {
		if !isFile(path) {
			continue
		}
		if overwrites(path, instance) {
			return misuse("writing to %s would overwrite the instance", path)
		}
		whole, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if taken[whole] {
			return misuse("two outputs would go to %s", path)
		}
		taken[whole] = true
		if err := atomicfile.Probe(path); err != nil {
			return err
		}
	}
	return nil
}

func overwrites(output, input string) bool {
	source, _ := os.Stat(input)
	if input == stream {
		source, _ = os.Stdin.Stat()
	}
	target, err := os.Stat(output)
	return err == nil && target.Mode().IsRegular() && os.SameFile(source, target)
}

func pictureFormat(path string) (vrpplot.Format, error) {
	format := vrpplot.Format(extension(path))
	if format != vrpplot.PNG && format != vrpplot.SVG {
		return "", misuse("the picture %s must be named .png or .svg", path)
	}
	return format, nil
}

// checkTextName refuses a name that promises something other than the text that would be written.
func checkTextName(path string) error {
	switch kind := extension(path); {
	case kind == "png" || kind == "svg":
		return misuse("-o writes text, not a picture: draw %s with --plot or tga plot", path)
	case slices.Contains([]string{"gz", "zip", "xls", "xlsx", "ods", "pdf", "jpg", "jpeg"}, kind):
		return misuse("-o writes text, not a .%s file", kind)
	}
	return nil
}

func (flags *outputFlags) format() vrpfile.Format {
	if flags.Format != nil {
		return *flags.Format
	}
	switch format := vrpfile.Format(extension(flags.Output)); format {
	case vrpfile.JSON, vrpfile.CSV, vrpfile.XLSX, vrpfile.GeoJSON:
		return format
	default:
		return vrpfile.Sol
	}
}

// prepare refuses what deliver could only refuse after the work is done.
func (flags *outputFlags) prepare(f *vrpfile.File, instance string, matrices *matrixFlags, pictures ...string) error {
	workbook := flags.format() == vrpfile.XLSX
	if err := checkTextName(flags.Output); err != nil && (!workbook || extension(flags.Output) != "xlsx") {
		return err
	}
	if workbook && !isFile(flags.Output) && term.IsTerminal(int(os.Stdout.Fd())) {
		return misuse("a workbook is no text for a terminal: name a file with -o routes.xlsx")
	}
	pictures = append(pictures, flags.Plot)
	for _, path := range pictures {
		if _, err := pictureFormat(path); path != "" && err != nil {
			return err
		}
	}
	if err := vrpplot.Drawable(f.Instance); flags.Plot != "" && err != nil {
		return err
	}
	if flags.format() == vrpfile.VROOM && f.Format != vrpfile.VROOM {
		return misuse("--format vroom answers a VROOM request, and this file is none: a request has the keys jobs and vehicles")
	}
	if flags.format() == vrpfile.GeoJSON && f.Instance.Metric != vrp.GreatCircle {
		return errors.New("GeoJSON needs an instance with latitudes and longitudes")
	}
	if overwrites(flags.Output, string(matrices.Distances)) || overwrites(flags.Output, string(matrices.Durations)) {
		return misuse("writing to %s would overwrite a matrix", flags.Output)
	}
	return probe(instance, append(pictures, flags.Output)...)
}

// deliver writes a solution. If its file fails after all, it goes to standard
// output, and failing that to standard error, so that it is not lost.
func (flags *outputFlags) deliver(con *console, f *vrpfile.File, sol vrp.Solution) error {
	format := flags.format()
	fill := func(w io.Writer) error { return f.WriteSolution(w, sol, format) }
	err := con.write(flags.Output, fill)
	if format == vrpfile.XLSX {
		format = vrpfile.CSV // the same rows, as text
	}
	switch {
	case err == nil:
		flags.delivered = true
		return nil
	case isFile(flags.Output) && fill(con.stdout) == nil:
		flags.delivered = true
		return fmt.Errorf("%w; the solution went to standard output", err)
	case fill(con.stderr) == nil:
		return fmt.Errorf("%w; the solution went to standard error", err)
	}
	return err
}

// reportAsWritten returns report with the routes numbered as the output numbers
// them: .sol leaves out empty routes, and gives each vehicle of a mixed fleet its own line.
func (flags *outputFlags) reportAsWritten(f *vrpfile.File, sol vrp.Solution, report vrp.Report) vrp.Report {
	var text bytes.Buffer
	if report.Feasible() || flags.format() != vrpfile.Sol || f.WriteSolution(&text, sol, vrpfile.Sol) != nil {
		return report
	}
	plan, err := f.ReadSolution(&text)
	if err != nil {
		return report
	}
	if renumbered, err := vrp.Check(f.Instance, plan.Solution); err == nil {
		return renumbered
	}
	return report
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
