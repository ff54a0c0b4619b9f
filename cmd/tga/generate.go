package main

import (
	"io"

	"github.com/tensorvrp/tensorvrp/vrp/vrpfile"
	"github.com/tensorvrp/tensorvrp/vrp/vrpgen"
)

type generateCmd struct {
	Problem       vrpgen.Problem  `enum:"cvrp,vrptw,vrpspdtw" default:"cvrp" help:"cvrp, vrptw or vrpspdtw."`
	Customers     int             `short:"n" default:"100" help:"Number of customers."`
	Seed          uint64          `default:"1" help:"The same seed gives the same file on every machine."`
	RouteLength   count           `default:"10" help:"How many average customers fill a vehicle."`
	Clusters      int             `default:"0" help:"Number of towns that customers gather in; 0 spreads them evenly."`
	WindowPercent count           `default:"20" help:"Mean width of a window, as a percentage of the day."`
	Output        string          `short:"o" placeholder:"OUT" help:"Write to this file and not to standard output."`
	Format        *vrpfile.Format `enum:"vrplib,json" placeholder:"FORMAT" help:"vrplib or json. The default follows the extension of OUT, and is otherwise vrplib."`
}

func (c *generateCmd) Run(con *console) error {
	if err := checkTextName(c.Output); err != nil {
		return err
	}
	inst, err := vrpgen.Generate(vrpgen.Options{
		Problem: c.Problem, Customers: c.Customers, Seed: c.Seed,
		RouteLength: int(c.RouteLength), Clusters: c.Clusters, WindowPercent: int(c.WindowPercent),
	})
	if err != nil {
		return err
	}
	format := vrpfile.VRPLIB
	if c.Format != nil {
		format = *c.Format
	} else if extension(c.Output) == "json" {
		format = vrpfile.JSON
	}
	f := &vrpfile.File{Instance: inst}
	return con.write(c.Output, func(w io.Writer) error { return f.WriteInstance(w, format) })
}
