package main

import (
	"io"

	"github.com/tensorvrp/tensorvrp/vrp/vrpplot"
)

type plotCmd struct {
	File     string        `arg:"" help:"The instance, or - for standard input."`
	Solution fileName      `arg:"" optional:"" name:"sol" help:"The solution, as .sol or JSON."`
	Output   string        `short:"o" placeholder:"PICTURE" help:"A .png or .svg file. The default is SVG on standard output."`
	Width    count         `placeholder:"PIXELS" help:"Width of a PNG. The default is 1200."`
	Title    string        `placeholder:"TEXT" help:"Replace the title."`
	In       instanceFlags `embed:""`
}

func (c *plotCmd) Run(con *console) error {
	c.In.Fleet.placesOnly = c.Solution == ""
	f, plan, err := c.In.loadWithSolution(con, c.File, c.Solution)
	if err != nil {
		return err
	}
	if err := vrpplot.Drawable(f.Instance); err != nil {
		return err
	}
	opts := vrpplot.Options{Format: vrpplot.SVG, Width: int(c.Width), Title: c.Title}
	if isFile(c.Output) {
		if opts.Format, err = pictureFormat(c.Output); err != nil {
			return err
		}
	}
	return con.write(c.Output, func(w io.Writer) error { return vrpplot.Routes(w, f.Instance, plan.Solution, opts) })
}
