package main

import (
	"fmt"
	"runtime"
	"text/tabwriter"

	"github.com/tensorvrp/tensorvrp/tga"
)

// deviceFlags say where moves are evaluated. The parser calls Device.Validate.
type deviceFlags struct {
	Device  tga.Device `default:"auto" help:"auto, go, opencl or opencl:N. Only auto falls back to Go."`
	Threads int        `placeholder:"N" help:"Threads to use. The default is one for each core."`
}

type devicesCmd struct{}

func (*devicesCmd) Run(con *console) error {
	devices, err := tga.Devices()
	table := tabwriter.NewWriter(con.stdout, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "DEVICE\tKIND\tUNITS\tMEMORY\tNAME")
	_, _ = fmt.Fprintf(table, "%s\tCPU\t%d\t-\tpure Go, %s\n", tga.Go, runtime.GOMAXPROCS(0), runtime.Version())
	for _, d := range devices {
		_, _ = fmt.Fprintf(table, "%s\t%s\t%d\t%.1f GiB\t%s (%s, driver %s)\n",
			d.Device, d.Kind, d.ComputeUnits, float64(d.Memory)/(1<<30), d.Name, d.Platform, d.Driver)
	}
	if err != nil {
		defer con.sayf("note: %v", err)
	}
	return table.Flush()
}
